"""A dict of frames stands for a folder of tables."""

import networkx as nx
import pandas as pd
import pytest

from hedgerow import solve


def frames(folder):
    return {name: pd.read_csv(f"{folder}/{name}.csv") for name in ("edges", "nodes")}


@pytest.mark.parametrize(("model", "folder"), [("regret", "data/pipeline"), ("two-level", "data/campus")])
def test_frames_give_the_answer_of_their_folder(model, folder):
    of_frames, of_folder = solve(frames(folder), model=model), solve(folder, model=model)
    assert of_frames.status == "optimal"
    assert (of_frames.objective, of_frames.edges) == (of_folder.objective, of_folder.edges)


def test_labels_come_back_as_they_were_given():
    edges = pd.DataFrame({"source": [7, 8], "target": [8, "#9"], "secondary": 1.125, "primary": 2.125, "late_1": 5})
    nodes = pd.DataFrame({"root": [True, False, False], "primary_1": [0, 1, None]}, pd.Index([7, 8, "#9"], name="node"))
    result = solve({"edges": edges, "nodes": nodes}, model="two-level")
    assert (result.objective, result.nodes, result.early_edges) == (3.25, [7, 8, "#9"], [(7, 8)])


def test_a_fault_names_its_table():
    tables = frames("data/campus")
    tables["edges"].loc[1, "late_2"] = -1
    with pytest.raises(ValueError, match='3: sheet "edges": late_2 cannot be negative'):
        solve(tables, model="two-level")
    with pytest.raises(TypeError, match="must be a pandas frame"):
        solve({"edges": [1, 2]}, model="two-level")


def test_a_graph_without_prizes_is_spanned_with_least_regret():
    graph = nx.Graph()
    for source, target, low, high in [("a", "b", 0, 8), ("b", "c", 1, 2), ("a", "c", 4, 5)]:
        graph.add_edge(source, target, cost=low, cost_high=high)
    result = solve(graph, model="regret")
    assert (result.objective, result.rival_edges) == (4, [("a", "c"), ("b", "c")])
