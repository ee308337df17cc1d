"""Threads, signals, workers, other solvers and the command. A time-out here only ends a test that hangs."""

import multiprocessing
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from instances import hypercube

from hedgerow import solve, sweep
from hedgerow.pcst_fast import pcst_fast, pcst_fast_many

HANGS = 300


def run(code):
    start = "import os, signal, sys, threading, hedgerow, instances\nfrom hedgerow.pcst_fast import *\n"
    command = [sys.executable, "-c", start + code]
    return subprocess.run(
        command, cwd=Path(__file__).parent, capture_output=True, text=True, timeout=HANGS, check=False
    )


def everything(scale):
    """Each call that starts threads, and one that needs HiGHS."""
    edges, prizes, costs = hypercube(4)
    prizes *= scale
    return (
        solve(edges, prizes, costs, method="mip-compact").objective,
        solve(edges, prizes, costs, alpha=0.3, gamma_edges=2, budget="50%").objective,
        [result.objective for result in sweep(edges, prizes, costs, alpha=0.3, gamma_edges=range(4))],
        pcst_fast(edges, prizes, costs)[1].tolist(),
        pcst_fast_many(edges, [prizes] * 3, costs)[2][1].tolist(),
    )


def test_threads_give_the_same_answers():
    scales = [0.7, 1, 2, 3] * 2
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(everything, scales)) == list(map(everything, scales))


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
@pytest.mark.parametrize("method", multiprocessing.get_all_start_methods())
def test_workers_give_the_same_answers_after_the_parent_has_solved(method, village):
    expected = [everything(1), everything(2)]
    with multiprocessing.get_context(method).Pool(2) as pool:
        assert pool.map_async(everything, [1, 2]).get(HANGS) == expected
        assert pool.apply_async(solve, [village]).get(HANGS).objective == 17


def test_progress_comes_on_the_calling_thread_and_can_stop_the_solve():
    seen = []

    def follow(now):
        seen.append((threading.current_thread(), now))
        if now.objective is not None:
            raise StopIteration

    result = solve(*hypercube(9), progress=follow, time_limit=HANGS)
    assert result.status == "interrupted"
    assert {thread for thread, _ in seen} == {threading.current_thread()}
    assert seen[-1][1].bound <= result.objective <= seen[-1][1].objective


def test_an_error_in_the_callback_ends_the_solve():
    with pytest.raises(ZeroDivisionError):
        solve(*hypercube(9), progress=lambda _: 1 / 0, time_limit=HANGS)


@pytest.mark.parametrize(
    "call",
    [
        "hedgerow.solve(edges, prizes, costs)",
        "hedgerow.sweep(edges, prizes, costs, alpha=0.1, gamma_edges=[0, 1])",
        "pcst_fast(edges, prizes, costs, effort=None)",
        "pcst_fast_many(edges, [prizes] * 500, costs, effort=None)",
    ],
)
def test_ctrl_c_stops_a_solve(call):
    """The thread that sends it can only run if the solve has released the interpreter's lock."""
    done = run(f"""
signal.signal(signal.SIGINT, signal.default_int_handler)
edges, prizes, costs = instances.hypercube(10)
try:
    threading.Timer(0.5, signal.raise_signal, [signal.SIGINT]).start()
    {call}
except KeyboardInterrupt:
    print(hedgerow.solve([(0, 1)], [5, 5], [1]).objective)
""")
    assert (done.stdout, done.stderr) == ("1.0\n", "")


def test_the_interpreter_ends_while_a_daemon_thread_solves():
    done = run("""
started = threading.Event()
keywords = {"progress": lambda _: started.set(), "method": "mip-compact"}
threading.Thread(target=hedgerow.solve, args=instances.hypercube(8), kwargs=keywords, daemon=True).start()
started.wait()
""")
    assert (done.returncode, done.stderr) == (0, "")


OURS = """
for method in ("mip-compact", "mip-flow"):
    print(round(hedgerow.solve(*instances.hypercube(3), method=method, threads=1).objective))
"""
THEIRS = """
import highspy, scipy.optimize
model = highspy.Highs()
model.silent()
model.setOptionValue("threads", 2)
x = model.addIntegral(0, 3.5)
model.maximize(x)
print(round(model.val(x)), round(scipy.optimize.milp([-1], integrality=[1], bounds=(0, 4.5)).x[0]))
"""


@pytest.mark.parametrize("order", [(OURS, THEIRS, OURS), (THEIRS, OURS, THEIRS)], ids=["first", "second"])
def test_it_runs_beside_highspy_and_scipy(order):
    ours = f"{round(solve(*hypercube(3)).objective)}\n" * 2
    code = f"import sys; sys.path.insert(0, {str(Path(__file__).parent)!r})\n"
    code += "".join("import hedgerow, instances" + part if part is OURS else part for part in order)
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, timeout=HANGS, check=False)
    assert (done.stdout, done.stderr) == ("".join(ours if part is OURS else "3 4\n" for part in order), "")


def test_only_numpy_is_needed():
    code = """
import sys
sys.modules.update(dict.fromkeys(["geopandas", "networkx", "pandas", "scipy", "typing_extensions"]))
import hedgerow.__main__
assert "numpy" not in sys.modules
print(hedgerow.solve([(0, 1)], [5, 5], [1]), hedgerow.pcst_fast.pcst_fast([(0, 1)], [5, 5], [1])[1])
"""
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=False)
    assert (done.stdout, done.stderr) == ("<Result optimal: objective 1, 2 nodes, 1 edge> [0]\n", "")


def test_the_command_is_installed(data):
    command = [Path(sys.executable).with_name("hedgerow"), "solve", data / "town.stp"]
    done = subprocess.run([*command, "--gamma-edges", "3", "--gamma-nodes", "2"], capture_output=True, check=True)
    assert b"135460" in done.stdout
    assert subprocess.run([*command, "--budget", "x"], capture_output=True, check=False).returncode == 2
