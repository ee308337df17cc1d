"""The calls that price a plan, and that say how sure the best one is."""

from __future__ import annotations

import json
import os
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any

from ._graphs import Graph
from ._instance import Data
from ._result import Result
from ._solve import Progress, run
from ._tables import is_a


def evaluate(
    graph: Any,
    plan: Any,
    prizes: Any = None,
    costs: Any = None,
    *,
    terminals: Iterable[Any] | None = None,
    edge_columns: Mapping[str, Any] | None = None,
    node_columns: Mapping[str, Any] | None = None,
    progress: Callable[[Progress], object] | None = None,
    **flags: Any,
) -> Result:
    """Prices a plan in its worst case, and sets it against the optimum.

    The result is that of `solve` for the plan, with `optimum`, `excess` and `excess_percent`. Its status is optimal if
    the plan is best, feasible if it is not, and infeasible if it breaks the budget or quota.

    Args:
        plan: A result, a networkx graph, pairs of nodes, a frame with `source` and `target`, or the path of a file.

    The other arguments are those of `solve`.

    Raises:
        ValueError: If the plan is no tree. The message names its cycle or its loose piece.
    """
    data = Data(graph, prizes, costs, edge_columns, node_columns, terminals)
    return run("evaluate", data, flags, progress, partial(_written, plan)).result()


def explain(
    graph: Any,
    prizes: Any = None,
    costs: Any = None,
    *,
    within: float | str | None = None,
    alternatives: int | None = None,
    terminals: Iterable[Any] | None = None,
    edge_columns: Mapping[str, Any] | None = None,
    node_columns: Mapping[str, Any] | None = None,
    progress: Callable[[Progress], object] | None = None,
    **flags: Any,
) -> Result:
    """Solves, and finds how much worse the best solution is without each edge, or with a customer's fate reversed.

    The result is that of `solve`, with `edge_margins` and `customer_margins`. A row's `margin` is None unless its
    `status` is "exact": "no-alternative" means that every solution agrees with the tree, and "bounds" that only
    `at_least` and `at_most` are known.

    Args:
        within: Lists what every solution this near the optimum has, as 0.01 or "1%", and follows no margin further.
        alternatives: Looks for this many good trees that really differ.

    The other arguments are those of `solve`, without a gap.
    """
    flags.update(within=within, alternatives=alternatives)
    return run("explain", Data(graph, prizes, costs, edge_columns, node_columns, terminals), flags, progress).result()


def _written(plan: Any, graph: Graph | None) -> bytes | str:
    """The path, or the plan as JSON. `graph` is None for a file, whose labels are text."""
    if isinstance(plan, (str, bytes, os.PathLike)):
        # For the exception that Python's own functions raise.
        os.stat(plan)
        return os.fsdecode(plan)

    def text(label: Any) -> str:
        return str(label) if graph is None else graph.texts[graph.position(label, "plan")]

    parts = _parts(plan)
    if any(isinstance(edge, str) or not isinstance(edge, Iterable) or len(list(edge)) != 2 for edge in parts["edges"]):
        raise TypeError("each edge of the plan must be a pair of nodes")
    written = {
        "edges": [[text(end) for end in edge] for edge in parts["edges"]],
        "edge_numbers": parts.get("edge_numbers"),
        "nodes": [text(node) for node in parts["nodes"]] if "nodes" in parts else None,
    }
    return json.dumps(written).encode()


def _parts(plan: Any) -> Mapping[str, Any]:
    """The plan's `edges`, and its `nodes` and `edge_numbers` if it has them."""
    if isinstance(plan, Result):
        if plan.objective is None:
            raise ValueError("this result has no solution")
        return plan.to_dict()
    if is_a(plan, "networkx", "Graph"):
        return {"nodes": list(plan), "edges": list(plan.edges())}
    if is_a(plan, "pandas", "DataFrame"):
        if not {"source", "target"} <= set(plan.columns):
            raise ValueError("a plan as a frame needs the columns source and target")
        return {"edges": list(zip(plan["source"], plan["target"]))}
    if isinstance(plan, Mapping) and "edges" in plan:
        return plan
    if not isinstance(plan, Iterable):
        raise TypeError(f"plan must be a result, a graph, pairs of nodes or a path, not {type(plan).__name__}")
    return {"edges": list(plan)}
