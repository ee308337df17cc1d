"""Joins a frame of nodes to a graph, by their labels."""

from __future__ import annotations

from collections.abc import Hashable
from itertools import compress

from . import _native
from ._columns import as_flags
from ._graphs import Graph, Roles
from ._tables import Frame, Joined, Table


def join(graph: Graph, table: Frame, roles: Roles) -> None:
    header, labels = _labels(graph, table, roles)
    rows: dict[Hashable, int] = {}
    for row, label in enumerate(labels):
        if rows.setdefault(label, row) != row:
            raise ValueError(f"the frame of nodes has {label!r} twice")
    isolated = roles.pop("isolated", next(iter(_headers_for("isolated", table)), None))
    if isolated is not None:
        is_kept = as_flags(table.column(isolated), "isolated")
        graph.labels += [label for label in compress(labels, is_kept) if label not in graph.positions]
        vars(graph).pop("positions", None)
    for role in ("required", "root", "is_source"):
        given = roles.get(role, next(iter(_headers_for(role, table)), None))
        if isinstance(given, str) and given in table.headers:
            for label in compress(labels, as_flags(table.column(given), role)):
                graph.position(label, role)
    graph.note_strangers(labels, "the frame of nodes")
    graph.nodes = Joined(table, [rows.get(label) for label in graph.labels], header)


def _labels(graph: Graph, table: Frame, roles: Roles) -> tuple[Hashable, list[Hashable]]:
    """Of the index and the columns that may hold labels, the one that names most nodes."""
    if "node" in roles:
        header = roles.pop("node")
        if header is not None and header not in table.headers:
            raise ValueError(f"the nodes have no column {header!r}; they have {table.headers}")
        return header, (table.frame.index if header is None else table.column(header)).tolist()
    candidates = [(header, table.column(header).tolist()) for header in _headers_for("node", table)]
    index = table.frame.index
    # Row numbers would pass for the labels of a numbered graph.
    if not candidates or index.name is not None or index.tolist() != list(range(len(index))):
        candidates.append((index.name, index.tolist()))
    return max(candidates, key=lambda candidate: sum(label in graph.positions for label in candidate[1]))


def _headers_for(role: str, table: Table) -> list[Hashable]:
    return [header for header in table.headers if _native.roles(False, [str(header)], []) == [(role, 0)]]
