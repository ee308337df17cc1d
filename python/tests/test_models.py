"""Variants, shapes, sweeps and the other families."""

import json
import subprocess
import sys

import networkx as nx
import pandas as pd
import pytest

from hedgerow import Scenario, solve, sweep


def command(*words):
    done = subprocess.run(
        [sys.executable, "-m", "hedgerow", *map(str, words), "--json"], capture_output=True, check=True
    )
    return json.loads(done.stdout)


def as_json(fields):
    return json.loads(
        json.dumps({key: value for key, value in fields.items() if key not in ("seconds", "parallelism")})
    )


@pytest.mark.parametrize(
    ("name", "keywords"),
    [
        ("town.stp", {"gamma_edges": 3, "gamma_nodes": 1.5}),
        ("town.stp", {"budget": "50%", "method": "mip-compact"}),
        ("town.stp", {"periods": 2, "period_budget": 90000}),
        ("town.stp", {"trees": 2, "max_size": 9}),
        ("grid.stp", {"alpha": 0.1, "gamma_edges": 2, "root": 3}),
        ("module.stp", {}),
        ("estate.stp", {}),
    ],
)
def test_the_result_is_the_answer_of_the_command(data, name, keywords):
    flags = [f"--{key.replace('_', '-')}={value}" for key, value in keywords.items()]
    assert as_json(solve(data / name, **keywords).to_dict()) == as_json(command("solve", data / name, *flags))


@pytest.mark.parametrize(
    ("keywords", "objective", "nodes"),
    [
        ({"objective": "net-worth"}, 62, "farm mill school"),
        ({"budget": 9}, 30, "farm quarry school"),
        ({"quota": 24}, 10, "farm mill"),
        ({"root": "quarry"}, 19, "farm mill quarry school"),
        ({"prizes": 0, "terminals": ["quarry", "school"]}, 9, "farm quarry school"),
        (
            {
                "prizes": {"mill": 5, "farm": -2, "quarry": 4, "school": -1},
                "costs": 0,
                "edge_columns": {"cost_high": None},
            },
            7,
            "farm mill quarry",
        ),
        ({"trees": 2}, 7, "farm mill school"),
        ({"tree_cost": 5}, 17, "farm mill school"),
        ({"source": ["mill", "quarry"]}, 9, "farm mill quarry school"),
        ({"node_columns": {"is_source": {"mill", "quarry"}}}, 9, "farm mill quarry school"),
        ({"size": 2}, 34, "farm mill"),
        ({"objective": "prize", "max_size": 2}, 55, "farm mill"),
        ({"node_columns": {"node_cost": {"farm": 50}}}, 40, "mill school"),
        ({"hub_penalty": 1}, 24, "farm mill school"),
        ({"forbid_node": "farm"}, 40, "mill school"),
        ({"node_columns": {"forbidden": {"farm"}}}, 40, "mill school"),
        ({"forbid_edge": ("school", "farm")}, 25, "farm mill school"),
        ({"edge_columns": {"forbidden": {("school", "farm")}}}, 25, "farm mill school"),
        ({"require_edge": [("farm", "quarry"), ("mill", "school")]}, 20, "farm mill quarry school"),
        ({"edge_columns": {"required": [False, False, False, True]}}, 19, "farm mill quarry school"),
    ],
)
def test_variants_and_shapes(village, keywords, objective, nodes):
    result = solve(village, **keywords)
    assert (result.status, result.objective, sorted(result.nodes)) == ("optimal", objective, nodes.split())


def test_a_directed_graph_has_arcs():
    graph, prizes = nx.DiGraph([(-1, 2), (3, 2)]), {-1: 9, 2: 5, 3: 8}
    result = solve(graph, prizes, 1)
    assert (result.objective, result.edges) == (9, [(-1, 2)])
    assert result.to_networkx().is_directed()
    assert solve(graph, prizes, 1, directed=False).objective == 2
    assert solve(graph, prizes, 1, forbid_edge=(-1, 2)).forbidden_edges == [(-1, 2)]
    frame = nx.to_pandas_edgelist(graph)
    assert solve(frame, prizes, 1, directed=True).objective == 9
    assert solve(frame.assign(directed=["D", "U"]), prizes, 1).objective == 2
    assert solve(nx.to_scipy_sparse_array(graph), [9, 5, 8], directed=True).objective == 9


def test_no_solution_is_a_status():
    result = solve([(0, 1), (2, 3)], costs=1, terminals=[0, 3])
    assert (result.status, result.objective, result.nodes) == ("infeasible", None, [])
    assert repr(result) == f"<Result infeasible: {result.reason}>"
    assert result.edge_frame().empty
    assert len(result.to_networkx()) == 0


def test_scenarios():
    futures = [Scenario(0.9, [(1,)], 2), Scenario(0.1, [(2,)], [2, 2])]
    result = solve(nx.Graph([((0,), (1,)), ((0,), (2,))]), costs=1, root=(0,), scenarios=futures)
    assert (result.objective, result.edges) == (pytest.approx(1.2), [((0,), (1,))])
    assert [scenario["edges"] for scenario in result.scenarios] == [[], [((0,), (2,))]]


def test_periods():
    edges = pd.DataFrame({"source": [0, 1], "target": [1, 2], "cost_1": [4, 4], "cost_2": [4, 1]})
    result = solve(edges, [0, 9, 2], root=0, periods=2)
    assert (result.objective, [period["edges"] for period in result.periods]) == (7, [[(0, 1)], [(1, 2)]])
    assert solve(edges, [0, 9, 2], root=0, periods=2, period_budget=[0, 5]).objective == 16


def test_a_sweep_gives_what_single_solves_give(village):
    results = sweep(village, gamma_edges=range(2), budget=[13, "100%"])
    settings = [(budget, gamma) for budget in (13, "100%") for gamma in (0, 1)]
    singles = [solve(village, gamma_edges=gamma, budget=budget) for budget, gamma in settings]
    assert [(result.objective, result.limit) for result in results] == [(one.objective, one.limit) for one in singles]
    assert repr(results).startswith("<Sweep: 4 settings, 4 optimal")
    assert "<svg" in results._repr_svg_()


def test_a_sweep_has_prices_and_takes_shapes(village):
    frame = sweep(village, gamma_edges="0..1").to_frame()
    assert frame["price_percent"].tolist() == pytest.approx([0, 100 * 8 / 17])
    assert frame["tree"].tolist() == [1, 2]
    assert [result.objective for result in sweep(village, gamma_edges=[0, 1], trees=2)] == [7, 14]
