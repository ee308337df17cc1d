"""The data of a call, as the native module takes it."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from . import _maps, _node_frame
from ._arrays import as_floats
from ._columns import Columns, named_roles
from ._graphs import Graph, Scenario, graph_of
from ._sheets import Sheets
from ._tables import Frame, is_a

if TYPE_CHECKING:
    from ._native import _Files, _Tables


class Data(NamedTuple):
    """The arguments that are not flags."""

    graph: Any
    prizes: Any
    costs: Any
    edge_columns: Mapping[str, Any] | None
    node_columns: Mapping[str, Any] | None
    terminals: Iterable[Any] | None
    scenarios: Iterable[Scenario] | None = None


def of_file(data: Data, flags: dict[str, Any]) -> _Files:
    """The path, and any layers in memory. The rest of the data becomes flags."""
    path, layers = _maps.layers(data.graph, flags) if _maps.is_map(flags) else (data.graph, [])
    if data.terminals is not None or data.scenarios is not None or not isinstance(data.costs, (str, type(None))):
        raise TypeError("with a path or a map, the costs, terminals and scenarios come from the files or layers")
    if not isinstance(data.prizes, (str, os.PathLike, type(None))):
        raise TypeError(f"with a path, prizes must be the path of a node table, not {type(data.prizes).__name__}")
    edge_columns = named_roles(True, data.edge_columns, data.costs)
    flags.update(
        prizes=data.prizes, edge_columns=edge_columns, node_columns=named_roles(False, data.node_columns, None)
    )
    path = os.fsdecode(path)
    # The path of a layer may end in its name.
    for needed in () if _maps.is_map(flags) else (path, data.prizes):
        if needed is not None and needed != "-":
            # For the exception that Python's own functions raise.
            os.stat(needed)
    return path, layers


def of_frames(data: Data, flags: dict[str, Any]) -> Sheets:
    if any(part is not None for part in (data.prizes, data.costs, data.terminals, data.scenarios)):
        raise TypeError("with a dict of frames, the prizes, costs, terminals and scenarios come from the frames")
    flags.update(edge_columns=data.edge_columns, node_columns=data.node_columns)
    return Sheets(data.graph)


def in_memory(data: Data, flags: dict[str, Any]) -> tuple[Graph, _Tables]:
    is_frame = is_a(data.prizes, "pandas", "DataFrame")
    edge_roles = named_roles(True, data.edge_columns, data.costs)
    node_roles = named_roles(False, data.node_columns, None if is_frame else data.prizes)
    graph = graph_of(data.graph, edge_roles, node_roles, flags.get("directed"))
    if is_frame:
        _node_frame.join(graph, Frame(data.prizes), node_roles)
    if flags.get("directed") is not None:
        graph.is_directed = flags.pop("directed")
        edge_roles.setdefault("directed", None)
    edge_reader = Columns(graph, of_edges=True)
    edges, nodes = edge_reader.read(edge_roles), Columns(graph, of_edges=False).read(node_roles)
    if graph.is_directed:
        edges.setdefault("directed", np.ones(len(graph.ends)))
    if data.terminals is not None:
        required = nodes["required"] = np.array(nodes.get("required", np.zeros(len(graph.labels))))
        required[[graph.position(label, "terminals") for label in data.terminals]] = 1

    if len(graph.ends) and not edges.keys() & {"cost", "cost_1", "confidence"} and "cost" not in edge_roles:
        raise ValueError(
            f"the edges have no cost among {graph.edges.headers}; give costs as a name or as values, "
            "costs=1 for unit costs, or costs=0 for a maximum-weight connected subgraph"
        )
    # Another model may have a meaning for a graph without prizes.
    needs_prizes = data.scenarios is None and flags.get("model") in (None, "prize-tree")
    if graph.labels and not nodes.keys() & {"prize", "prize_1", "required"} and needs_prizes:
        raise ValueError(
            f"the nodes have no prize among {graph.nodes.headers}; give prizes as a name or as values, or terminals"
        )
    scenarios = [
        (
            float(as_floats(probability, "the probabilities")),
            [graph.position(label, "a scenario's terminals") for label in terminals],
            edge_reader.read_one("cost in a scenario", costs).tobytes(),
        )
        for probability, terminals, costs in data.scenarios or ()
    ]
    of_edges, of_nodes = ([(role, values.tobytes()) for role, values in table.items()] for table in (edges, nodes))
    return graph, (graph.texts, graph.ends.tobytes(), of_edges, of_nodes, scenarios)
