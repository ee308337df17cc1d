import pickle

import networkx as nx
import numpy as np
import pytest

from hedgerow import InputWarning, evaluate, explain, solve, sweep


def test_a_plan_of_any_kind_is_priced(village, tmp_path):
    cheapest = solve(village)
    cheapest.save(tmp_path / "plan.csv")
    kinds = [cheapest.to_dict(), cheapest.edges, cheapest.to_networkx(), cheapest.edge_frame(), tmp_path / "plan.csv"]
    for plan in [cheapest, *kinds]:
        result = evaluate(village, plan, gamma_edges=1)
        assert (result.status, result.objective, result.optimum, result.excess) == ("feasible", 26, 25, 1)
        assert result.deviating_edges == [{"edge": ("farm", "school"), "deviation": 9}]
    assert evaluate(village, cheapest).status == "optimal"
    assert evaluate(village, cheapest, gamma_edges=1, budget=20).status == "infeasible"


def test_a_plan_keeps_the_labels_and_the_parallel_edges_of_the_graph():
    assert evaluate([[0, 1], [1, 2]], np.array([[1, 0]]), [5, 5, 5], [1, 2]).edges == [(0, 1)]
    graph = nx.MultiGraph([((0, 0), "b", {"cost": (1, 9)}), ((0, 0), "b", {"cost": 3})])
    assert evaluate(graph, solve(graph, 20, gamma_edges=1), 20).objective == 3
    with pytest.warns(InputWarning, match="the cheapest is taken"):
        assert evaluate(graph, [((0, 0), "b")], 20).objective == 1


def test_a_plan_that_is_no_tree_is_refused(village):
    with pytest.raises(ValueError, match="cycle farm - mill - school - farm"):
        evaluate(village, [("mill", "farm"), ("farm", "school"), ("school", "mill")])
    with pytest.raises(ValueError, match="loose piece farm, quarry"):
        evaluate(village, [("mill", "school"), ("farm", "quarry")])
    with pytest.raises(ValueError, match="castle"):
        evaluate(village, [("mill", "castle")])
    with pytest.raises(TypeError, match="pair of nodes"):
        evaluate(village, ["mill", "farm"])


def test_a_simulation_has_the_risk_of_the_plan(village):
    simulation = solve(village, samples=4000, seed=1, draw="chance:0.25").simulation
    assert simulation["exceeds_bound"] == pytest.approx(0.25)
    assert simulation["exceeds"] == pytest.approx(0.25, abs=0.03)
    assert (simulation["p50"], simulation["max"]) == (17, 26)
    assert evaluate(village, solve(village), samples=4000, seed=1, draw="chance:0.25").simulation == simulation


def test_a_sweep_names_the_least_protection(village):
    results = sweep(village, gamma_edges=[0, 0.5, 1], risk="5%")
    assert [result.gamma_edges for result in results.least_protection] == [1]
    assert results.tree_objectives == [[17, 25], [21.5, 25], [26, 25]]
    assert results.to_frame()["exceeds"].tolist() == pytest.approx([1, 0.5, 0], abs=0.03)


def test_a_sweep_ranges_over_what_tunes_a_module(village):
    frame = sweep(village, prize_scale=[0.1, 1, 2]).to_frame()
    assert frame[["prize_scale", "nodes"]].to_numpy().tolist() == [[0.1, 1], [1, 3], [2, 4]]
    assert sweep(village, size=range(1, 4)).to_frame()["nodes"].tolist() == [1, 2, 3]
    assert [result.tree_count for result in sweep(village, tree_cost=[1, 8, 99])] == [4, 2, 0]


def test_margins_are_exact_or_say_why_not(village):
    result = explain(village, root="mill")
    assert {row["edge"]: row["margin"] for row in result.edge_margins} == {("mill", "farm"): 1, ("farm", "school"): 8}
    margins = {row["node"]: (row["margin"], row["status"]) for row in result.customer_margins}
    assert margins["mill"] == (None, "no-alternative")
    assert (margins["quarry"], margins["school"]) == ((2, "exact"), (17, "exact"))
    assert result.edge_frame()["margin"].tolist() == [1, 8]
    assert pickle.loads(pickle.dumps(result)).edge_margins == result.edge_margins


def test_near_solutions_and_alternatives_have_the_callers_labels(village):
    result = explain(nx.relabel_nodes(village, {"school": 7}), within="10%", alternatives=2)
    assert (result.essential_edges, result.excluded_customers) == ([("farm", 7)], ["quarry"])
    assert [alternative["excess"] for alternative in result.alternatives] == [1, 2]
    assert evaluate(nx.relabel_nodes(village, {"school": 7}), result.alternatives[0]).excess == 1
