"""The values of each role, from the graph's own columns or from what the caller gives instead."""

from __future__ import annotations

import math
from collections.abc import Mapping
from itertools import compress
from typing import Any

import numpy as np

from . import _native
from ._arrays import Floats, as_floats
from ._graphs import Graph, Roles, is_by_label
from ._tables import Frame, is_a, is_sparse

_LABELS = {"source", "target", "node", "isolated"}
_FLAGS = {"required", "root", "forbidden", "is_source", "directed"}
_WORDS = {
    **dict.fromkeys(["1", "yes", "true", "d", "directed"], 1.0),
    **dict.fromkeys(["", "0", "no", "false", "u", "undirected"], 0.0),
}


def named_roles(of_edges: bool, columns: Mapping[str, Any] | None, values: object) -> Roles:
    """Joins `edge_columns` and `costs`, or `node_columns` and `prizes`."""
    keyword, role = ("edge_columns", "cost") if of_edges else ("node_columns", "prize")
    if columns is not None and not isinstance(columns, Mapping):
        raise TypeError(f"{keyword} must be a dict by role, not {type(columns).__name__}")
    given = [(_native.role_name(of_edges, word), column) for word, column in (columns or {}).items()]
    given += [] if values is None else [(role, values)]
    roles = dict(given)
    if len(roles) < len(given):
        names = [name for name, _ in given]
        raise ValueError(f"the role {max(names, key=names.count)} is given twice")
    return roles


def as_flags(values: Any, name: str) -> Floats:
    """A missing value is false."""
    if not (isinstance(values, np.ndarray) and values.dtype.kind in "biuf"):
        values = [_WORDS.get(value.strip().lower(), value) if isinstance(value, str) else value for value in values]
        values = [0.0 if value is None else value for value in values]
    flags = as_floats(values, name)
    if not np.all(np.isnan(flags) | (flags == 0) | (flags == 1)):
        raise ValueError(f"{name} must be true or false")
    return np.nan_to_num(flags)


class Columns:
    """Reads the roles of a graph's edges, or of its nodes."""

    def __init__(self, graph: Graph, *, of_edges: bool) -> None:
        self.graph, self.of_edges = graph, of_edges
        self.table, self.noun, self.value = (
            (graph.edges, "edge", "cost") if of_edges else (graph.nodes, "node", "prize")
        )

    def read(self, roles: Roles) -> dict[str, Floats]:
        headers, high = self.table.headers, f"{self.value}_high"
        # A frame may have numbers for headers. That of a column of labels cannot be meant for a value.
        taken = [roles.get(role) for role in ("source", "target")]
        named = {
            role: given
            for role, given in roles.items()
            if isinstance(given, (str, int)) and given in headers and (role in _LABELS or given not in taken)
        }
        settled = [(role, headers.index(named[role]) if role in named else None) for role in roles]
        settled += [(role, None) for role in _LABELS - roles.keys()]
        found = {
            role: headers[column] for role, column in _native.roles(self.of_edges, list(map(str, headers)), settled)
        }
        if roles.get("confidence") is not None:
            found.pop(self.value, None)
        elif roles.get(self.value) is not None or self.value in found:
            found.pop("confidence", None)
        if roles.get(high) is not None or roles.get("deviation") is not None:
            found = {role: header for role, header in found.items() if role not in (high, "deviation")}
        cells = {role: self.table.column(header) for role, header in {**named, **found}.items() if role not in _LABELS}
        for role in roles.keys() - named.keys() - _LABELS:
            if roles[role] is not None:
                cells[role] = self._cells(role, roles[role])
        columns: dict[str, Floats] = {}
        for role in sorted(cells, key=lambda role: (role != self.value, role)):
            try:
                numbers = self._numbers(role, cells[role], columns.get(self.value))
            except (TypeError, ValueError):
                # An attribute `x` is often a vector of features, and positions never change the answer.
                if role in ("x", "y") and role in found:
                    continue
                raise
            if numbers.ndim == 2:
                if cells.keys() & {high, "deviation"}:
                    raise ValueError(f"the {self.value}s are pairs (low, high), so there can be no {high} or deviation")
                numbers, columns[high] = numbers.T
            columns[role] = numbers
        return columns

    def read_one(self, name: str, given: Any) -> Floats:
        return self._numbers(name, self._cells(name, given), None)

    def _cells(self, role: str, given: Any) -> Any:
        """A value for each row, with None where there is none."""
        if isinstance(given, str):
            if given not in self.table.headers and self.table.count:
                raise ValueError(f"the {self.noun}s have no {given!r} for the {role}; they have {self.table.headers}")
            return self.table.column(given) if self.table.count else []
        if is_sparse(given) and self.of_edges:
            given = dict(given.todok())
        if is_a(given, "pandas", "Series") and self.of_edges:
            if isinstance(self.table, Frame) and not given.index.equals(self.table.frame.index):
                raise ValueError(f"the series for the {role} must have the index of the edges")
            if isinstance(self.table, Frame) or given.index.nlevels == 1:
                return given.to_numpy()
        if is_by_label(given):
            by_label = dict(given.items())
            if len(by_label) < len(given):
                raise ValueError(f"the series for the {role} has a label twice")
            return self._by_ends(role, by_label) if self.of_edges else self._by_node(role, by_label)
        if isinstance(given, (set, frozenset)) and role in _FLAGS:
            return self._cells(role, dict.fromkeys(given, True))
        if isinstance(given, (list, tuple)):
            return [math.nan if value is None else value for value in given]
        array = given if isinstance(given, np.ndarray) else as_floats(given, f"the {role}s")
        return np.full(self.table.count, array) if array.ndim == 0 else array

    def _by_node(self, role: str, given: dict[Any, Any]) -> list[Any]:
        if role in _FLAGS:
            for label in compress(given, as_flags(given.values(), role)):
                self.graph.position(label, role)
        self.graph.note_strangers(given, f"the {role}s")
        return [given.get(label) for label in self.graph.labels]

    def _by_ends(self, role: str, given: dict[Any, Any]) -> list[Any]:
        graph, cells, unused = self.graph, [], dict(given)
        for edge, (source, target) in enumerate(graph.ends.tolist()):
            pair = graph.labels[source], graph.labels[target]
            keys: list[tuple[Any, ...]] = [pair] if graph.is_directed else [pair, pair[::-1]]
            keys = keys if graph.edge_keys is None else [(*key, graph.edge_keys[edge]) for key in keys] + keys
            cells.append(next((given[key] for key in keys if key in given), None))
            for key in keys:
                unused.pop(key, None)
        if unused:
            raise ValueError(f"the {role}s name {next(iter(unused))!r}, which is not an edge")
        return cells

    def _numbers(self, role: str, cells: Any, lows: Floats | None) -> Floats:
        """Two columns if the cost or the prize is given as pairs."""
        name, count = f"the {role}s" if role == self.value else f"the values of {role}", self.table.count
        if len(cells) != count:
            raise ValueError(f"there are {count} {self.noun}s, but {name} are {len(cells)}")
        if role not in _FLAGS and (isinstance(cells, list) or cells.dtype.kind == "O"):
            cells = [self._default(role, row, lows) if cell is None else cell for row, cell in enumerate(cells)]
            if any(isinstance(cell, (tuple, list)) for cell in cells):
                cells = [cell if isinstance(cell, (tuple, list)) else (cell, cell) for cell in cells]
        numbers = as_flags(cells, name) if role in _FLAGS else as_floats(cells, name)
        if numbers.shape != (count,) and (numbers.shape != (count, 2) or role != self.value):
            raise ValueError(f"{name} must be one number for each {self.noun}, not of the shape {numbers.shape}")
        return numbers

    def _default(self, role: str, row: int, lows: Floats | None) -> float:
        if role in ("x", "y"):
            return math.nan
        if role == f"{self.value}_high" and lows is not None:
            return float(lows[row])
        if role == "deviation" or not self.of_edges:
            return 0.0
        source, target = (self.graph.labels[end] for end in self.graph.ends[row])
        raise ValueError(f"the edge from {source!r} to {target!r} has no {role}")
