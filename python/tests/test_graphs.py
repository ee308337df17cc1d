"""Every kind of graph, and every way to give its numbers."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from instances import optimum, small
from scipy import sparse

import hedgerow
from hedgerow import InputWarning, solve

EDGES, PRIZES, COSTS = np.array([[0, 1], [1, 2], [1, 3]]), np.array([9.0, 0, 8, 1]), np.array([2.0, 3, 4])


def test_all_kinds_of_graph_give_the_optimum(tmp_path):
    for seed in range(40):
        edges, prizes, costs = instance = small(seed)
        graph = nx.MultiGraph()
        graph.add_nodes_from((node, {"prize": prize}) for node, prize in enumerate(prizes))
        graph.add_weighted_edges_from(zip(*edges.T, costs))
        frames = pd.DataFrame({"from": edges[:, 0], "to": edges[:, 1], "Cost (EUR)": costs})
        frames = frames, pd.DataFrame({"revenue": prizes, "isolated": True})
        cheapest = {tuple(sorted(edges[edge])): costs[edge] for edge in np.argsort(-costs)}
        rows, columns = np.array(list(cheapest), int).reshape(-1, 2).T
        matrix = sparse.coo_array((list(cheapest.values()), (rows, columns)), shape=(len(prizes),) * 2)
        values = [solve(*given).objective for given in (instance, [graph], frames, (matrix, prizes))]
        assert values == pytest.approx([optimum(instance)] * 4), seed


def test_frames_read_as_their_files_do(data):
    paths = data / "town-edges.csv", data / "town-nodes.csv"
    results = [solve(*given, gamma_edges=3, gamma_nodes=2) for given in (paths, map(pd.read_csv, paths))]
    assert [result.objective for result in results] == [135460] * 2
    assert results[0].edges == results[1].edges


def test_labels_come_back_as_the_objects_that_went_in():
    class Site:
        def __repr__(self):
            return "site"

    labels = [1, "1", (1, 2), frozenset([3]), Site(), Site(), -2.5, "", "--root", "a\n<b>"]
    graph = nx.path_graph(labels)
    for root in labels:
        result = solve(graph, (5, 6) * np.ones((10, 1)), [(1, 2)] * 9, gamma_edges=1, root=root)
        assert all(ours is theirs for ours, theirs in zip(result.nodes, labels))
        assert (result.edges, result.roots) == (list(graph.edges), [root])
        assert result.deviating_edges[0]["edge"] in result.edges


@pytest.mark.parametrize("kind", ["int32", "Int64", "float64", "string", "category", "datetime64[s]"])
def test_frames_may_have_labels_of_any_type(kind):
    edges = pd.DataFrame(EDGES, columns=["u", "v"]).astype(kind).assign(weight=pd.array([2, 3, 4], "Int16"))
    labels = pd.Series(range(4)).astype(kind)
    assert solve(edges, pd.DataFrame({"id": labels, "prize": PRIZES})).nodes == labels[:3].tolist()
    assert solve(edges, pd.Series(PRIZES, index=labels)[::-1]).objective == 6


def test_labels_may_be_in_the_index_as_osmnx_has_them():
    index = pd.MultiIndex.from_arrays([EDGES[:, 0] + 70, EDGES[:, 1] + 70, [0] * 3], names=["u", "v", "key"])
    nodes = pd.DataFrame({"prize": PRIZES, "name": list("abcd")}, index=pd.Index(range(70, 74), name="osmid"))
    result = solve(pd.DataFrame({"length": COSTS}, index=index), nodes)
    assert result.edge_frame().index.tolist() == [(70, 71, 0), (71, 72, 0)]
    assert result.node_frame()["name"].tolist() == ["a", "b", "c"]


def test_row_numbers_do_not_pass_for_labels():
    nodes = pd.DataFrame({"node": [3, 2, 0], "prize": [1, 8, 9]})
    assert solve(EDGES, nodes, COSTS).nodes == [0, 1, 2]


@pytest.mark.parametrize("kind", [sparse.csr_matrix, sparse.csc_array, sparse.lil_array, sparse.dok_array])
def test_a_matrix_may_be_symmetric_or_a_triangle(kind):
    upper = sparse.coo_array((COSTS, tuple(EDGES.T)), shape=(4, 4))
    for matrix in (upper, upper.T, upper + upper.T):
        assert solve(kind(matrix), PRIZES).objective == 6
        assert (
            solve(kind(matrix), PRIZES, edge_columns={"cost_high": kind(1.5 * matrix)}, gamma_edges=1).objective == 7.5
        )


def test_intervals_in_every_form(village):
    assert solve(village).objective == 17
    assert solve(village, gamma_edges=1).objective == 25
    pairs = {("farm", "mill"): 10, ("school", "farm"): (3, 12), ("mill", "school"): 11, ("farm", "quarry"): 6}
    plain = nx.Graph(list(pairs))
    prizes = dict(village.nodes(data="prize"))
    assert solve(plain, prizes, pairs, gamma_edges=1).objective == 25
    assert solve(village, edge_columns={"deviation": {("farm", "school"): 2}}, gamma_edges=1).objective == 19
    nx.set_edge_attributes(plain, pairs, "price")
    assert solve(plain, prizes, "price", gamma_edges=1).objective == 25
    assert solve(village, edge_columns={"cost_high": None}, alpha=0.1, gamma_edges=1).objective == 18


def test_a_column_that_goes_with_the_named_one_is_found():
    edges = pd.DataFrame({"a": [0], "b": [1], "price_min": [1], "price_max": [3]})
    roles = {"source": "a", "target": "b", "cost": "price_min"}
    assert solve(edges, [9, 9], edge_columns=roles, gamma_edges=1).objective == 3


def test_headers_may_be_numbers():
    edges, ends = pd.DataFrame(np.column_stack([EDGES, COSTS])), {"source": 0, "target": 1}
    assert solve(edges, PRIZES, edge_columns={**ends, "cost": 2}).objective == 6
    assert solve(edges, PRIZES, 1, edge_columns=ends).objective == 3


def test_features_named_x_are_no_positions(village):
    nx.set_node_attributes(village, [0.1, 0.2, 0.3], "x")
    assert solve(village).objective == 17


def test_confidences_make_edges_cheap():
    edges = pd.DataFrame({"protein1": ["a"], "protein2": ["b"], "combined_score": [750]})
    assert solve(edges, {"a": 1, "b": 1}).objective == 0.25


def test_the_input_is_left_as_it_was(village):
    before, required = village.copy(), np.zeros(4)
    solve(village, terminals=["quarry"], node_columns={"required": required}).to_networkx().nodes["mill"]["prize"] = 0
    assert nx.utils.graphs_equal(village, before)
    assert not required.any()


def test_what_is_passed_over_is_said(village):
    with pytest.warns(InputWarning, match="no nodes are passed over .1, as 'mil'") as caught:
        solve(village, {"mil": 3, "farm": 2})
    assert caught[0].filename == __file__
    with pytest.warns(InputWarning, match="^gamma_nodes has no effect"):
        solve(village, gamma_nodes=1)


FRAME = pd.DataFrame({"source": [0, 1, 1], "target": [1, 2, 3], "cost": COSTS})


@pytest.mark.parametrize(
    ("change", "kind", "cause"),
    [
        ({"costs": [2, np.nan, 4]}, ValueError, "cost of edge 1: NaN"),
        ({"costs": [2, -3, 4]}, ValueError, "the cost -3 is negative"),
        ({"costs": [2, 3]}, ValueError, "3 edges, but the costs are 2"),
        ({"costs": [(2, 1), 3, 4]}, ValueError, "low value 2 is above"),
        ({"costs": np.ones((3, 3))}, ValueError, "one number for each edge"),
        ({"costs": ["2", "3", "4"]}, TypeError, "real numbers"),
        ({"costs": {(0, 1): 2}}, ValueError, "from 1 to 2 has no cost"),
        ({"costs": {(0, 3): 2}}, ValueError, r"\(0, 3\), which is not an edge"),
        ({"costs": None}, ValueError, "no cost among"),
        ({"costs": "length"}, ValueError, "no 'length' for the cost"),
        ({"prizes": None}, ValueError, "no prize among"),
        ({"prizes": [9, np.nan, 8, 1]}, ValueError, "prize of node 1: NaN"),
        ({"prizes": [9, 0, 8]}, ValueError, "index 3 is out of range"),
        ({"prizes": {"0": 9}}, ValueError, "names no node of the graph: it has '0', and a node is 0"),
        ({"prizes": pd.DataFrame({"node": [0, 0], "prize": [1, 2]})}, ValueError, "has 0 twice"),
        ({"prizes": pd.DataFrame({"node": [0, 9], "required": [0, 1]})}, ValueError, "required: 9 is not a node"),
        ({"node_columns": {"required": {0, 9}}}, ValueError, "required: 9 is not a node"),
        ({"node_columns": {"required": [0, 2, 0, 0]}}, ValueError, "true or false"),
        ({"node_columns": {"prise": 1}}, ValueError, "^node_columns knows no role"),
        ({"node_columns": {"prize": 1}}, ValueError, "given twice"),
        ({"graph": [[0, 10**12]], "prizes": {0: 1}}, ValueError, "out of range"),
        ({"graph": [], "prizes": [], "costs": []}, ValueError, "no nodes"),
        ({"graph": {0: [1]}}, TypeError, "must be a networkx graph"),
        ({"graph": FRAME.assign(target=[1, None, 3])}, ValueError, "edge 1 has nan for one of its ends"),
        ({"graph": FRAME.rename(columns={"source": "a"})}, ValueError, "no column for the source"),
        ({"graph": FRAME.assign(Costs=1), "costs": None}, ValueError, 'both "cost" and "Costs" could be the cost'),
        ({"graph": FRAME.assign(cost=pd.array([2, None, 4])), "costs": None}, ValueError, "edge 1: NaN"),
        ({"graph": FRAME, "costs": FRAME["cost"][::-1]}, ValueError, "index of the edges"),
        ({"graph": sparse.eye_array(3, 4)}, ValueError, "square"),
        ({"graph": sparse.csr_array([[0, 1], [2, 0]])}, ValueError, "differs at .* directed=True"),
        ({"root": 4}, ValueError, "root: 4 is not a node"),
        ({"gamma_edges": -1}, ValueError, "^gamma_edges cannot be -1: expected a finite number"),
        ({"gamma_edges": np.nan}, ValueError, "^gamma_edges cannot be nan"),
        ({"gamma_edges": [1, 2]}, TypeError, "gamma_edges must be a number"),
        ({"gama_edges": 1}, TypeError, "did you mean 'gamma_edges'"),
        ({"budget": 3, "quota": 3}, ValueError, "^budget and quota cannot be combined"),
        ({"method": "best"}, ValueError, "the choices are auto, lemma"),
        ({"threads": 0}, ValueError, "^threads cannot be 0"),
        ({"period_budget": 3}, ValueError, "^periods must be given too"),
        ({"progress": True}, TypeError, "must be a function"),
    ],
)
def test_bad_input_names_its_cause(change, kind, cause):
    with pytest.raises(kind, match=cause):
        hedgerow.solve(**{"graph": EDGES, "prizes": PRIZES, "costs": COSTS, **change})


def test_a_bad_file_names_its_line(tmp_path):
    with pytest.raises(FileNotFoundError):
        solve(tmp_path / "edges.csv")
    (tmp_path / "edges.csv").write_text("source,target,cost\na,b,1\nb,c,-2\n")
    with pytest.raises(ValueError, match=r"edges\.csv:3: the cost -2 is negative"):
        solve(tmp_path / "edges.csv")
