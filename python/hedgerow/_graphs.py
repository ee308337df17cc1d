"""Each kind of graph as labels, pairs of node indices, and two tables."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Iterable, Mapping, Set, Sized
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from . import _native
from ._arrays import Indices, as_floats, as_pairs
from ._tables import Frame, Records, Table, is_a, is_sparse

# As for files. One wrong index must not take all memory.
_MOST_NODES = 20_000_000

# By role: the name of a column, the values themselves, or None if no column has the role.
Roles = dict[str, Any]


class Scenario(NamedTuple):
    """One future of the stochastic model."""

    probability: float
    terminals: Collection[Any]
    """The nodes that must then be joined to the root."""
    costs: Any
    """What the edges cost then, in any form that `costs` takes."""


@dataclass
class Graph:
    labels: list[Hashable]
    ends: Indices
    edges: Table
    nodes: Table
    is_directed: bool = False
    # Those of a networkx multigraph.
    edge_keys: list[Hashable] | None = None
    warnings: list[str] = field(default_factory=list)

    @cached_property
    def positions(self) -> dict[Hashable, int]:
        return {label: index for index, label in enumerate(self.labels)}

    @cached_property
    def texts(self) -> list[str]:
        """The labels as the solver knows them: all different, even for 1 and "1"."""
        for spell in (str, repr):
            texts = list(map(spell, self.labels))
            if len(set(texts)) == len(texts):
                return texts
        return [f"{label} #{index}" for index, label in enumerate(self.labels)]

    @cached_property
    def by_text(self) -> dict[str, Hashable]:
        return dict(zip(self.texts, self.labels))

    def position(self, label: Hashable, name: str) -> int:
        if label not in self.positions:
            raise ValueError(f"{name}: {label!r} is not a node")
        return self.positions[label]

    def note_strangers(self, labels: Collection[Hashable], name: str) -> None:
        """Labels that are no nodes are passed over, as in files. If all are, they are likely of another type."""
        strangers = [label for label in labels if label not in self.positions]
        if strangers and len(strangers) == len(labels):
            example = f", and a node is {self.labels[0]!r}" if self.labels else ""
            raise ValueError(f"{name} names no node of the graph: it has {strangers[0]!r}{example}")
        if strangers:
            self.warnings.append(
                f"{name}: labels that are no nodes are passed over ({len(strangers)}, as {strangers[0]!r})"
            )


def graph_of(given: Any, edge_roles: Roles, node_roles: Roles, directed: bool | None) -> Graph:
    """Settles the roles that the kind of graph itself fills."""
    if is_a(given, "pandas", "DataFrame"):
        return _from_frame(Frame(given), edge_roles)
    if edge_roles.keys() & {"source", "target"}:
        raise ValueError("only a frame has columns for the source and the target")
    edge_roles.update(source=None, target=None)
    if is_a(given, "networkx", "Graph"):
        return _from_networkx(given, node_roles)
    if is_sparse(given):
        return _from_sparse(given, edge_roles, bool(directed))
    if isinstance(given, (list, tuple)) or hasattr(given, "__array__"):
        return _from_pairs(as_pairs(given, "the edges"), node_roles.values())
    kinds = "a networkx graph, a pandas frame, an array of pairs, a scipy sparse matrix or a path"
    raise TypeError(f"the graph must be {kinds}, not {type(given).__name__}")


def _from_networkx(given: Any, node_roles: Roles) -> Graph:
    labels = list(given)
    edges = list(given.edges(keys=True, data=True) if given.is_multigraph() else given.edges(data=True))
    positions = {label: index for index, label in enumerate(labels)}
    ends = np.array([positions[end] for edge in edges for end in edge[:2]], np.int64).reshape(-1, 2)
    nodes = Records([given.nodes[label] for label in labels])
    places = nodes.column("pos")
    if all(isinstance(place, (tuple, list, np.ndarray)) and len(place) >= 2 for place in places):
        for axis, role in enumerate("xy"):
            node_roles.setdefault(role, [place[axis] for place in places])
    keys = [edge[2] for edge in edges] if given.is_multigraph() else None
    return Graph(labels, ends, Records([edge[-1] for edge in edges]), nodes, given.is_directed(), keys)


def _from_frame(table: Frame, roles: Roles) -> Graph:
    headers, columns = table.headers, []
    settled = [(role, None) for role in roles]
    found = {role: headers[column] for role, column in _native.roles(True, list(map(str, headers)), settled)}
    for role in ("source", "target"):
        header = roles.setdefault(role, found.get(role))
        if header not in headers:
            named = "" if header is None else f" {header!r}"
            raise ValueError(f"the edges have no column{named} for the {role}; name one of {headers} in edge_columns")
        columns.append(table.column(header).tolist())
    positions: dict[Hashable, int] = {}
    ends = [positions.setdefault(label, len(positions)) for pair in zip(*columns) for label in pair]
    for label, position in positions.items():
        if label is None or label != label:
            raise ValueError(f"edge {ends.index(position) // 2} has {label} for one of its ends")
    return Graph(list(positions), np.array(ends, np.int64).reshape(-1, 2), table, Table(len(positions)))


def _from_sparse(given: Any, roles: Roles, is_directed: bool) -> Graph:
    """Each stored entry is an edge, even a 0. Without directions, an entry and its mirror image are the same edge."""
    count = given.shape[0]
    if given.shape != (count, count):
        raise ValueError(f"the matrix must be square, not of the shape {given.shape}")
    _check_size(count)
    matrix = given.tocoo(copy=True)
    matrix.sum_duplicates()
    ends, costs = np.column_stack([matrix.row, matrix.col]).astype(np.int64), as_floats(matrix.data, "the matrix")
    if not is_directed:
        _, first, same = np.unique(ends.min(axis=1) * count + ends.max(axis=1), return_index=True, return_inverse=True)
        differs = np.flatnonzero((costs != costs[first][same]) & ~(np.isnan(costs) & np.isnan(costs[first][same])))
        if differs.size:
            row, column = ends[differs[0]]
            raise ValueError(
                f"the matrix differs at ({row}, {column}) and ({column}, {row}); for arcs, give directed=True"
            )
        ends, costs = ends[first], costs[first]
    roles.setdefault("cost", costs)
    return Graph(list(range(count)), ends, Table(len(ends)), Table(count))


def _from_pairs(ends: Indices, node_values: Iterable[Any]) -> Graph:
    """There are as many nodes as a list of their values says, or else as the edges need."""
    lists = (values for values in node_values if not is_by_label(values) and not isinstance(values, (Set, str)))
    lengths = (len(values) for values in lists if isinstance(values, Sized) and getattr(values, "ndim", 1) > 0)
    count = next(lengths, int(ends.max(initial=-1)) + 1)
    _check_size(count)
    outside = np.argwhere((ends < 0) | (ends >= count))
    if outside.size:
        edge, end = outside[0]
        raise ValueError(f"edge {edge}: the node index {ends[edge, end]} is out of range, as there are {count} nodes")
    return Graph(list(range(count)), ends, Table(len(ends)), Table(count))


def is_by_label(values: object) -> bool:
    return isinstance(values, Mapping) or is_a(values, "pandas", "Series")


def _check_size(count: int) -> None:
    if count > _MOST_NODES:
        raise ValueError(f"the node index {count - 1} is out of range, as a graph may have at most {_MOST_NODES} nodes")
