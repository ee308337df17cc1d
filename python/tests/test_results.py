import copy
import json
import pickle
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from hedgerow import solve, sweep


def test_the_repr_is_short(village):
    assert repr(solve(village)) == "<Result optimal: objective 17, 3 nodes, 2 edges>"


def test_the_graph_has_the_attributes_of_the_input(village):
    tree = solve(village, root="quarry", gamma_edges=0.5).to_networkx()
    assert nx.is_tree(tree)
    assert tree.nodes["quarry"]["owner"] == "Ann"
    assert tree.edges["mill", "farm"]["surface"] == "gravel"
    assert tree.edges["farm", "school"] == {"cost": 3, "cost_high": 12, "worst_case_deviation": 4.5}


def test_parallel_edges_are_told_apart():
    graph = nx.MultiGraph([("a", "b", "road", {"weight": 3}), ("a", "b", "duct", {"weight": 1})])
    result = solve(graph, 5)
    assert result.edge_indices.tolist() == [1]
    assert list(result.to_networkx().edges) == [("a", "b", "duct")]


def test_frames_keep_the_rows_of_the_input():
    edges = pd.DataFrame({"from": list("abb"), "to": list("bcd"), "weight": [2, 9, 3]}, index=list("xyz"))
    result = solve(edges, pd.DataFrame({"prize": [7, 8], "kind": ["farm", "mill"]}, index=["d", "a"]))
    pd.testing.assert_frame_equal(result.edge_frame()[edges.columns], edges.loc[["x", "z"]])
    nodes = result.node_frame().fillna({"kind": ""})
    assert nodes[["node", "prize", "kind"]].to_numpy().tolist() == [["a", 8, "mill"], ["b", 0, ""], ["d", 7, "farm"]]


def test_the_picture_has_labels_as_text(village):
    picture = solve(nx.relabel_nodes(village, {"mill": "<mill & co>"}))._repr_svg_()
    assert "<mill & co>" in "".join(ElementTree.fromstring(picture).itertext())


def test_it_saves_as_the_command_does(village, tmp_path):
    result = solve(village)
    for extension in ("json", "graphml"):
        result.save(tmp_path / f"tree.{extension}")
    assert json.loads((tmp_path / "tree.json").read_text())["objective"] == 17
    assert nx.read_graphml(tmp_path / "tree.graphml").number_of_edges() == 2
    with pytest.raises(ValueError, match=r"can be saved as \.json"):
        result.save(tmp_path / "tree.pdf")


def test_it_pickles(village):
    result = solve(village, gamma_edges=1)
    for other in (pickle.loads(pickle.dumps(copy.deepcopy(result))), pickle.loads(pickle.dumps(result, 2))):
        assert other.to_dict() == result.to_dict()
        assert (other._repr_svg_(), other.summary()) == (result._repr_svg_(), result.summary())
        assert nx.utils.graphs_equal(other.to_networkx(), result.to_networkx())
    assert pickle.loads(pickle.dumps(sweep(village, gamma_edges=[0, 1])))[1].objective == 25


def test_a_pickle_does_not_hold_a_large_graph():
    pickled = pickle.dumps(solve(np.column_stack([range(9999), range(1, 10000)]), {0: 5, 1: 5}, 1))
    assert len(pickled) < 5000
    assert pickle.loads(pickled)._repr_svg_() is None
