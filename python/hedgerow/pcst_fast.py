"""An exact drop-in for the package pcst_fast: `from hedgerow.pcst_fast import pcst_fast`."""

from __future__ import annotations

import math
import numbers
import threading
import warnings

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arrays import Indices, as_floats, as_pairs, as_whole
from ._warnings import EffortLimitWarning

__all__ = ["pcst_fast", "pcst_fast_many"]

_PRUNINGS = ("none", "simple", "gw", "strong")
_MOST_THREADS = 4096
# Taken by the first warning, and never released.
_has_warned = threading.Lock()


def pcst_fast(
    edges: ArrayLike,
    prizes: ArrayLike,
    costs: ArrayLike,
    root: int = -1,
    num_clusters: int = 1,
    pruning: str = "gw",
    verbosity: int = 0,
    *,
    effort: float | None = 1.0,
) -> tuple[Indices, Indices]:
    """Finds the trees with the least cost plus lost prize, and returns the indices of their nodes and edges.

    Args:
        edges: A pair of node indices, from 0, for each undirected edge.
        prizes: One for each node, at least 0.
        costs: One for each edge, at least 0.
        root: A node that the tree must hold, or -1.
        num_clusters: The number of trees. With a root it must be 1.
        pruning: "none", "simple", "gw" or "strong". All give the same answer.
        verbosity: Above 0, one line about the answer is printed.
        effort: A factor on the limit on work, or None for no limit. The first time that the limit ends a proof,
            an `EffortLimitWarning` says so.
    """
    ends, prizes, costs = as_pairs(edges, "edges"), as_floats(prizes, "prizes"), as_floats(costs, "costs")
    if prizes.ndim != 1:
        raise ValueError(f"prizes must be one list of numbers, not an array of the shape {prizes.shape}")
    if costs.shape != (len(ends),):
        raise ValueError(f"there are {len(ends)} edges, but costs has the shape {costs.shape}")
    if not isinstance(pruning, str):
        raise TypeError(f"pruning must be a string, not {type(pruning).__name__}")
    if pruning.lower() not in _PRUNINGS:
        raise ValueError(f"pruning must be one of {', '.join(_PRUNINGS)}, not {pruning!r}")
    settings, is_verbose = _settings(root, num_clusters, effort, len(prizes)), as_whole(verbosity, "verbosity") > 0
    found = _native.solve_ordinary(ends.tobytes(), prizes.tobytes(), costs.tobytes(), settings)
    nodes, chosen = np.frombuffer(found[0], np.int64), np.frombuffer(found[1], np.int64)
    if is_verbose:
        objective, proof = costs[chosen].sum() + np.delete(prizes, nodes).sum(), "optimal" if found[2] else "not proved"
        print(f"{len(nodes)} nodes, {len(chosen)} edges, objective {objective:.12g}, {proof}")
    if not found[2]:
        _warn_once()
    return nodes, chosen


def pcst_fast_many(
    edges: ArrayLike,
    prizes: ArrayLike,
    costs: ArrayLike,
    root: int = -1,
    num_clusters: int = 1,
    *,
    effort: float | None = 1.0,
    threads: int | None = None,
) -> list[tuple[Indices, Indices]]:
    """Gives what `pcst_fast` gives for each row of `prizes`, using all cores or so many `threads`.

    `costs` is one list for all rows, or has as many rows as `prizes`.
    """
    ends, prizes, costs = as_pairs(edges, "edges"), as_floats(prizes, "prizes"), as_floats(costs, "costs")
    if prizes.shape == (0,):
        return []
    if prizes.ndim != 2:
        raise ValueError(f"prizes must have a row for each problem, not the shape {prizes.shape}")
    if costs.shape not in ((len(ends),), (len(prizes), len(ends))):
        raise ValueError(
            f"there are {len(prizes)} problems and {len(ends)} edges, but costs has the shape {costs.shape}"
        )
    if threads is not None and not 1 <= as_whole(threads, "threads") <= _MOST_THREADS:
        raise ValueError(f"threads must be between 1 and {_MOST_THREADS}, not {threads}")
    settings = _settings(root, num_clusters, effort, prizes.shape[1])
    found = _native.solve_ordinary_many(
        ends.tobytes(), prizes.tobytes(), costs.tobytes(), settings, len(prizes), threads
    )
    if not all(is_proved for _, _, is_proved in found):
        _warn_once()
    return [(np.frombuffer(nodes, np.int64), np.frombuffer(chosen, np.int64)) for nodes, chosen, _ in found]


def _settings(root: int, trees: int, effort: float | None, node_count: int) -> tuple[int | None, int, float | None]:
    root, trees = as_whole(root, "root"), as_whole(trees, "num_clusters")
    if not -1 <= root < node_count:
        raise ValueError(f"the root {root} is out of range, as there are {node_count} nodes; -1 stands for none")
    if trees < 0:
        raise ValueError(f"num_clusters cannot be negative, but is {trees}")
    if root >= 0 and trees != 1:
        raise ValueError(f"with a root there is one tree, but num_clusters is {trees}")
    if effort is not None and not isinstance(effort, (float, numbers.Real)):
        raise TypeError(f"effort must be a number or None, not {type(effort).__name__}")
    if effort is not None and not effort >= 0:
        raise ValueError(f"effort must be at least 0, not {effort}")
    return None if root == -1 else root, min(trees, node_count), None if effort == math.inf else effort


def _warn_once() -> None:
    if _has_warned.acquire(blocking=False):
        message = (
            "the limit on effort ended the proof, so a better answer may exist; "
            "effort=10 allows ten times the work, and effort=None lifts the limit (this is said only once)"
        )
        warnings.warn(message, EffortLimitWarning, stacklevel=3)
