"""The calls that solve a graph."""

from __future__ import annotations

import json
import os
import warnings
from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import Any, NamedTuple, Union

from . import _native
from ._flags import words
from ._graphs import Graph, Scenario
from ._instance import Data, in_memory, of_file, of_frames
from ._maps import is_map
from ._result import Result, Sweep
from ._sheets import are_sheets
from ._warnings import InputWarning

# One value, several, or a list as the command takes it, such as "0..50:5".
_Values = Union[float, str, Iterable[Union[float, str]]]


class Progress(NamedTuple):
    """A snapshot of a running solve."""

    objective: float | None
    """That of the best solution so far."""
    bound: float
    subproblems: int
    """Ordinary problems started so far."""


def solve(
    graph: Any,
    prizes: Any = None,
    costs: Any = None,
    *,
    gamma_edges: float | None = None,
    gamma_nodes: float | None = None,
    objective: str | None = None,
    budget: float | str | None = None,
    quota: float | str | None = None,
    root: Any = None,
    terminals: Iterable[Any] | None = None,
    scenarios: Iterable[Scenario] | None = None,
    edge_columns: Mapping[str, Any] | None = None,
    node_columns: Mapping[str, Any] | None = None,
    time_limit: float | None = None,
    gap: float | str | None = None,
    threads: int | None = None,
    progress: Callable[[Progress], object] | None = None,
    **flags: Any,
) -> Result:
    """Finds the tree that is best in the worst case, and proves it.

    Args:
        graph: A networkx graph, a frame of edges, an array of pairs of node indices, a scipy sparse matrix, or a path.
            With `customers` or `sources`, the streets of a map. Each layer is a GeoDataFrame or a path.
            A dict of frames stands for a folder of tables with those names.
        prizes: A frame of nodes, or the prizes as the name of an attribute, a number, a list or a dict. A pair
            (low, high) is an interval. With a path, the path of the node table.
        costs: The same for the edges.
        gamma_edges: How many edge costs may go wrong.
        gamma_nodes: How many prizes may go wrong.
        objective: "gw" for the least cost plus lost prize, or "net-worth" for the greatest prize minus cost.
        budget: Asks for the least lost prize with the cost within this. "25%" is a share.
        quota: Asks for the least cost with the lost prize within this.
        root: A node that the tree must hold, or a list of them.
        terminals: Nodes that the tree must hold, as in the classical Steiner tree.
        scenarios: The futures of the two-stage stochastic model.
        edge_columns: By role, such as "source" or "cost_high": a name, the values, or None to pass a column over.
        node_columns: The same for the nodes.
        time_limit: In seconds. The result then has the best tree found, and a true bound.
        gap: Stops at this relative gap, as 0.01 or "1%".
        threads: All cores by default. The answer does not depend on them.
        progress: Called on this thread as bounds move. If it raises StopIteration, the best tree so far is returned.
        **flags: Any other flag of `hedgerow solve`, with underscores: `alpha=0.2`, `trees=3`, `periods=4`.
            `samples`, `seed` and `draw` add the `simulation` of the tree.

    Raises:
        ValueError: If the input makes no sense. A problem with no solution is a status, and no error.
        TypeError: If an argument is of the wrong kind.
    """
    flags.update(gamma_edges=gamma_edges, gamma_nodes=gamma_nodes, objective=objective, budget=budget, quota=quota)
    flags.update(root=root, time_limit=time_limit, gap=gap, threads=threads)
    data = Data(graph, prizes, costs, edge_columns, node_columns, terminals, scenarios)
    return run("solve", data, flags, progress).result()


def sweep(
    graph: Any,
    prizes: Any = None,
    costs: Any = None,
    *,
    gamma_edges: _Values | None = None,
    gamma_nodes: _Values | None = None,
    budget: _Values | None = None,
    quota: _Values | None = None,
    risk: float | str | None = None,
    terminals: Iterable[Any] | None = None,
    edge_columns: Mapping[str, Any] | None = None,
    node_columns: Mapping[str, Any] | None = None,
    progress: Callable[[Progress], object] | None = None,
    **flags: Any,
) -> Sweep:
    """Proves every combination of the Gammas and the budgets or quotas, which share reductions, trees and bounds.

    `prize_scale`, `tree_cost` and `size` may be lists too. With a `risk`, as 0.05 or "5%", it names the least
    protection that keeps it, and searches for that itself if no Gammas are given.

    The other arguments are those of `solve`. The time limit is for the whole sweep.
    """
    flags.update(gamma_edges=gamma_edges, gamma_nodes=gamma_nodes, budget=budget, quota=quota, risk=risk)
    reply = run("sweep", Data(graph, prizes, costs, edge_columns, node_columns, terminals), flags, progress)
    pairs = zip(reply.fields["results"], reply.answers)
    results = [Result(fields, answer, reply.graph, reply.label) for fields, answer in pairs]
    return Sweep(results, reply.fields, reply.chart)


class _Reply(NamedTuple):
    fields: dict[str, Any]
    answers: list[_native.Answer]
    graph: Graph | None
    chart: str | None
    label: Callable[[str], Hashable]
    """Gives the caller's own label for one of the answer."""

    def result(self) -> Result:
        return Result(self.fields, self.answers[0], self.graph, self.label)


def run(
    subcommand: str,
    data: Data,
    flags: dict[str, Any],
    progress: Callable[[Progress], object] | None,
    plan: Callable[[Graph | None], bytes | str] | None = None,
) -> _Reply:
    """`plan` gives a path, or the content of a file, in the labels of the graph."""
    if progress is not None and not callable(progress):
        raise TypeError(f"progress must be a function, not {type(progress).__name__}")
    graph, native, label = _opened(data, flags)
    report = None if progress is None else lambda *now: progress(Progress(*now))
    text, answers, notes, chart = _native.run(
        native, words(flags, graph, subcommand), subcommand, plan(graph) if plan else None, report
    )
    for note in [*(graph.warnings if graph else ()), *notes]:
        warnings.warn(note, InputWarning, stacklevel=3)
    return _Reply(json.loads(text), answers, graph, chart, label)


def _opened(data: Data, flags: dict[str, Any]) -> tuple[Graph | None, Any, Callable[[str], Hashable]]:
    """The graph if it is in memory, the data as the native module takes it, and the way back to the caller's labels."""
    if isinstance(data.graph, (str, bytes, os.PathLike)) or is_map(flags):
        return None, of_file(data, flags), str
    if are_sheets(data.graph):
        sheets = of_frames(data, flags)
        return None, sheets.texts, sheets.label
    graph, native = in_memory(data, flags)
    return graph, native, graph.by_text.__getitem__
