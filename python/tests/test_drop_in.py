import threading

import numpy as np
import pytest
from instances import hypercube, knowledge_graph, objective, optimum, small

import hedgerow
import hedgerow.pcst_fast
from hedgerow.pcst_fast import pcst_fast, pcst_fast_many

EDGES, PRIZES, COSTS = np.array([[0, 1], [1, 2], [1, 3]]), np.array([9.0, 0, 8, 1]), np.array([2.0, 3, 4])
BEST = [[0, 1, 2], [0, 1]]


@pytest.fixture
def unwarned(monkeypatch):
    monkeypatch.setattr(hedgerow.pcst_fast, "_has_warned", threading.Lock())


def lists(answer):
    return [part.tolist() for part in answer]


@pytest.mark.parametrize(("root", "trees"), [(-1, 1), (0, 1), (-1, 2), (-1, 3)])
def test_the_answer_is_optimal(root, trees):
    for seed in range(120):
        instance = small(seed)
        nodes, edges = pcst_fast(*instance, root, trees, "gw", 0)
        count = min(trees, len(instance[1]))
        assert root in (-1, *nodes)
        assert objective(instance, nodes, edges, count) == pytest.approx(optimum(instance, root, count)), seed


@pytest.mark.filterwarnings("ignore::hedgerow.EffortLimitWarning")
@pytest.mark.parametrize(("root", "trees"), [(-1, 1), (0, 1), (-1, 2), (-1, 4)])
def test_with_no_effort_the_answer_is_within_twice_the_optimum(root, trees):
    for seed in range(120):
        instance = small(seed)
        count = min(trees, len(instance[1]))
        value = objective(instance, *pcst_fast(*instance, root, trees, effort=0), count)
        assert value <= 2 * optimum(instance, root, count) + 1e-9, seed


def test_it_agrees_with_the_general_solver_where_customers_are_few():
    for seed in range(30):
        random = np.random.default_rng(seed)
        edges, prizes = knowledge_graph(random, 300), np.zeros(300)
        prizes[random.choice(300, 20, replace=False)] = random.uniform(0, 2 + seed, 20)
        instance = edges, prizes, np.ones(len(edges)) if seed % 2 else random.uniform(0, 2, len(edges))
        root = seed if seed % 3 == 0 else None
        answer = pcst_fast(*instance, -1 if root is None else root)
        assert objective(instance, *answer) == pytest.approx(hedgerow.solve(*instance, root=root).objective), seed


@pytest.mark.parametrize("pruning", ["none", "simple", "gw", "strong", "Strong"])
def test_every_pruning_gives_writable_arrays_of_the_best_answer(pruning):
    answer = pcst_fast(EDGES, PRIZES, COSTS, -1, 1, pruning, 0)
    assert lists(answer) == BEST
    assert all(part.dtype == np.int64 and part.flags.writeable for part in answer)


@pytest.mark.parametrize("kind", ["i1", "u2", "i4", "u8", ">i8", "f2", "f4", ">f8", np.longdouble, object])
def test_any_width_works(kind):
    assert lists(pcst_fast(EDGES.astype(kind), PRIZES.astype(kind), COSTS.astype(kind), np.int32(-1))) == BEST


def test_lists_and_strided_arrays_work():
    assert lists(pcst_fast([(0, 1), (1, 2), (1, 3)], [9, 0, 8, 1], (2, 3, 4))) == BEST
    assert lists(pcst_fast(np.asfortranarray(EDGES), np.repeat(PRIZES, 2)[::2], COSTS[::-1].copy()[::-1])) == BEST


def test_nothing_to_join():
    assert lists(pcst_fast([], [1, 5], [])) == [[1], []]
    assert lists(pcst_fast([], [], [])) == [[], []]
    assert lists(pcst_fast(EDGES, PRIZES, COSTS, -1, 0)) == [[], []]


def test_only_verbosity_prints(capfd):
    pcst_fast(EDGES, PRIZES, COSTS)
    assert capfd.readouterr() == ("", "")
    pcst_fast(EDGES, PRIZES, COSTS, -1, 1, "gw", 1)
    assert capfd.readouterr().out == "3 nodes, 2 edges, objective 6, optimal\n"


@pytest.mark.usefixtures("unwarned")
@pytest.mark.parametrize("trees", [1, 3])
def test_the_limit_warns_once_and_always_stops_at_the_same_answer(trees):
    instance = hypercube(8)
    with pytest.warns(hedgerow.EffortLimitWarning, match="effort=None") as caught:
        answers = [pcst_fast(*instance, -1, trees) for _ in range(2)]
    assert [warning.filename for warning in caught] == [__file__]
    assert lists(answers[0]) == lists(answers[1])
    assert objective(instance, *answers[0], trees) < instance[1].sum()


@pytest.mark.usefixtures("unwarned")
def test_the_keyword_lifts_the_limit():
    instance = hypercube(5)
    proved = objective(instance, *pcst_fast(*instance, effort=None))
    assert proved == pytest.approx(hedgerow.solve(*instance).objective)
    with pytest.warns(hedgerow.EffortLimitWarning):
        assert proved <= objective(instance, *pcst_fast(*instance, effort=0)) <= 1.1 * proved


@pytest.mark.filterwarnings("ignore::hedgerow.EffortLimitWarning")
@pytest.mark.parametrize("threads", [1, 3, None])
def test_many_gives_what_single_calls_give(threads):
    random, (edges, prizes, costs) = np.random.default_rng(1), hypercube(7)
    rows, cost_rows = prizes * random.uniform(0.8, 2, (5, 1)), costs * random.uniform(1, 1.1, (5, len(costs)))
    for given in (costs, cost_rows):
        each = [pcst_fast(edges, *row, 0, effort=0.1) for row in zip(rows, np.broadcast_to(given, cost_rows.shape))]
        assert list(map(lists, pcst_fast_many(edges, rows, given, 0, effort=0.1, threads=threads))) == list(
            map(lists, each)
        )


@pytest.mark.parametrize(
    ("change", "kind", "cause"),
    [
        ({"costs": [2, np.nan, 4]}, ValueError, "cost of edge 1: NaN"),
        ({"costs": [2, 3, -4]}, ValueError, "edge 2: the cost -4 is negative"),
        ({"costs": [2, 3, np.inf]}, ValueError, "edge 2: inf"),
        ({"costs": [2, 3]}, ValueError, "3 edges, but costs"),
        ({"costs": ["2", "3", "4"]}, TypeError, "real numbers"),
        ({"costs": [2, None, 4]}, TypeError, "one is None"),
        ({"costs": COSTS + 1j}, TypeError, "complex"),
        ({"costs": np.ma.masked_equal(COSTS, 3)}, ValueError, "masked"),
        ({"prizes": [9, np.nan, 8, 1]}, ValueError, "prize of node 1: NaN"),
        ({"prizes": [9, -1, 8, 1]}, ValueError, "-1 of node 1 is negative"),
        ({"prizes": [9, 10**400, 8, 1]}, ValueError, "too large"),
        ({"prizes": [PRIZES]}, ValueError, "one list"),
        ({"prizes": [9, 0, 8]}, ValueError, "index 3 is out of range"),
        ({"edges": [[0, 1], [1, 2], [1, -1]]}, ValueError, "index -1 is out of range"),
        ({"edges": [[0, 1], [1, 2], [1, 2**32 + 3]]}, ValueError, "out of range"),
        ({"edges": [[0, 1], [1, 2], [1, 2**70]]}, ValueError, "out of range"),
        ({"edges": [[0, 1], [1, 2], [1, 2.5]]}, ValueError, "2.5, which is no whole number"),
        ({"edges": [[0, 1], [1, 2], [1]]}, ValueError, "rows of one length"),
        ({"edges": EDGES.T}, ValueError, "transpose"),
        ({"edges": None}, TypeError, "pairs of node indices"),
        ({"root": 4}, ValueError, "root 4 is out of range"),
        ({"root": 1.0}, TypeError, "root must be an integer"),
        ({"root": 0, "num_clusters": 2}, ValueError, "one tree"),
        ({"num_clusters": -1}, ValueError, "negative"),
        ({"pruning": "weak"}, ValueError, "one of none"),
        ({"effort": np.nan}, ValueError, "at least 0"),
        ({"effort": "all"}, TypeError, "number or None"),
    ],
)
def test_bad_input_names_its_cause(change, kind, cause):
    with pytest.raises(kind, match=cause):
        pcst_fast(**{"edges": EDGES, "prizes": PRIZES, "costs": COSTS, **change})


def test_many_names_the_bad_row():
    with pytest.raises(ValueError, match="problem 1: the prize of node 0: NaN"):
        pcst_fast_many(EDGES, [PRIZES, PRIZES * np.nan], COSTS)
    with pytest.raises(ValueError, match="2 problems and 3 edges"):
        pcst_fast_many(EDGES, [PRIZES] * 2, [COSTS] * 3)
