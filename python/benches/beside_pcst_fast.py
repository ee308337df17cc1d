"""The drop-in beside pcst_fast, on STP files. `docs/python.md` has the method.

Exits with 1 if an answer is worse than that of pcst_fast with strong pruning.
"""

from __future__ import annotations

import argparse
import contextlib
import gzip
import io
import statistics
import sys
import time
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import networkx as nx
import numpy as np
import pcst_fast as peer

from hedgerow import EffortLimitWarning
from hedgerow.pcst_fast import pcst_fast


class Instance(NamedTuple):
    edges: Any
    prizes: Any
    costs: Any
    root: int


def read(path: Path) -> Instance:
    text = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
    lines: dict[str, list[list[str]]] = {"Nodes": [], "E": [], "TP": [], "RootP": [], "T": []}
    for word, *values in filter(None, map(str.split, text.decode(errors="replace").splitlines())):
        lines.get(word, []).append(values)
    roots = lines["RootP"] + lines["T"]
    if len(roots) > 1:
        sys.exit(f"{path}: pcst_fast takes at most one required node")
    edges, prizes = np.array(lines["E"], float), np.zeros(int(lines["Nodes"][0][0]))
    for node, prize in lines["TP"]:
        prizes[int(node) - 1] = float(prize)
    return Instance(
        edges[:, :2].astype(np.int64) - 1, prizes, edges[:, 2].copy(), int(roots[0][0]) - 1 if roots else -1
    )


def objective(instance: Instance, nodes: Any, edges: Any) -> float:
    tree: nx.MultiGraph[int] = nx.MultiGraph(instance.edges[edges].tolist())
    tree.add_nodes_from(nodes.tolist())
    if not nx.is_tree(tree) or len(tree) != len(nodes) or instance.root not in (-1, *nodes):
        sys.exit("an answer is not a tree; pcst_fast needs numpy below 2")
    return float(instance.costs[edges].sum() + np.delete(instance.prizes, nodes).sum())


def median_times(calls: list[Callable[[], object]], seconds: float) -> list[float]:
    """The calls take turns, so that both meet the same load."""
    times: list[list[float]] = [[] for _ in calls]
    while len(times[0]) < 5 or sum(map(sum, times)) < seconds:
        for call, own in zip(calls, times):
            start = time.process_time()
            call()
            own.append(time.process_time() - start)
    return [statistics.median(own) for own in times]


def milliseconds(seconds: float) -> str:
    return f"{1e3 * seconds:.3g}" if seconds < 0.1 else f"{1e3 * seconds:.0f}"


def compare(path: Path, seconds: float) -> bool:
    instance = read(path)
    with contextlib.redirect_stdout(io.StringIO()) as said:
        ours = objective(instance, *pcst_fast(*instance, 1, "gw", 1))
    gw, strong = (objective(instance, *peer.pcst_fast(*instance, 1, pruning, 0)) for pruning in ("gw", "strong"))
    calls: list[Callable[[], object]] = [lambda: pcst_fast(*instance), lambda: peer.pcst_fast(*instance, 1, "gw", 0)]
    own_time, peer_time = median_times(calls, seconds)
    name = path.parent.name if path.stem == "ordinary" else path.name.split(".stp")[0]
    proved = "yes" if said.getvalue().endswith("optimal\n") else "no"
    values = [f"{ours:.8g}", proved, f"{strong:.8g}", f"{gw:.8g}", milliseconds(own_time), milliseconds(peer_time)]
    print("|", " | ".join([name, *values, f"{own_time / peer_time:.2f}"]), "|", flush=True)
    return ours <= strong * (1 + 1e-9)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--seconds", type=float, default=2, help="the least time spent on each file")
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", EffortLimitWarning)
    print("| instance | objective | proved | `strong` | `gw` | ms | pcst_fast, ms | ratio |")
    print("|---|---:|---|---:|---:|---:|---:|---:|")
    worse = [str(path) for path in arguments.files if not compare(path, arguments.seconds)]
    sys.exit(f"worse than strong pruning: {', '.join(worse)}" if worse else 0)


if __name__ == "__main__":
    main()
