"""What a solve and a sweep return."""

from __future__ import annotations

import json
import os
from collections.abc import Callable, Hashable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, overload

import numpy as np

from . import _maps
from ._arrays import Indices
from ._graphs import Graph
from ._selection import Selection
from ._tables import Table

if TYPE_CHECKING:
    import geopandas as gpd
    import networkx as nx
    import pandas as pd

    from ._native import Answer

# A pickle holds the picture of a graph with at most so many nodes and edges. Drawing more would slow it down.
_PICKLED_PICTURE = 5000
# Above this size, a notebook gets no picture unasked: it would take megabytes.
_SHOWN_PICTURE = 250_000
# The solver gives every value as a float.
_KINDS = {"tree": int, "directed": bool}


class Result:
    """An answer. Each key of the command's JSON answer is an attribute, with the caller's own labels."""

    status: str
    """One of optimal, infeasible, gap-limit, time-limit and interrupted; or feasible, for an evaluated plan."""
    reason: str | None
    objective: float | None
    bound: float | None
    gap: float | None
    nodes: list[Any]
    edges: list[tuple[Any, Any]]
    edge_numbers: list[int]
    variant: str
    gamma_edges: float
    gamma_nodes: float
    method: str
    seconds: float

    def __init__(
        self, fields: dict[str, Any], answer: Answer, graph: Graph | None, label: Callable[[str], Hashable]
    ) -> None:
        supplement = json.loads(answer.supplement())
        _relabel(fields, supplement["labelled"], label)
        vars(self).update(fields)
        self._keys, self._size, self._is_map = list(fields), supplement["size"], supplement["is_map"]
        self._answer: Answer | None = answer
        self._written: dict[str, bytes] = {}

        for values in (supplement["edge_values"], supplement["node_values"]):
            values.update((name, list(map(kind, values[name]))) for name, kind in _KINDS.items() if name in values)
        edge_rows = self.edge_indices.tolist()
        node_rows = range(len(self.nodes)) if graph is None else [graph.positions[node] for node in self.nodes]
        edges, nodes = (Table(0), Table(0)) if graph is None else (graph.edges, graph.nodes)
        self._edge_data = Selection(edges.take(edge_rows), supplement["edge_values"])
        self._node_data = Selection(nodes.take(node_rows), supplement["node_values"])
        self._edge_keys = [graph.edge_keys[row] for row in edge_rows] if graph and graph.edge_keys else None
        self._is_directed = supplement["is_directed"]

    if TYPE_CHECKING:
        # Each model has keys of its own.
        def __getattr__(self, name: str) -> Any: ...

    @property
    def edge_indices(self) -> Indices:
        """The position of each edge in the input, from 0. Unlike their ends, it tells parallel edges apart."""
        return np.array(self.edge_numbers, np.int64) - 1

    def to_dict(self) -> dict[str, Any]:
        """The keys of the JSON answer."""
        return {key: getattr(self, key) for key in self._keys}

    def to_networkx(self) -> nx.Graph[Any]:
        """The solution, with the input's own attributes and the values that the solver used."""
        import networkx as nx

        kinds = (nx.Graph, nx.DiGraph) if self._edge_keys is None else (nx.MultiGraph, nx.MultiDiGraph)
        graph: nx.Graph[Any] = kinds[self._is_directed]()
        graph.graph.update(status=self.status, objective=self.objective)
        graph.add_nodes_from(zip(self.nodes, self._node_data.records()))
        keys = [()] * len(self.edges) if self._edge_keys is None else [(key,) for key in self._edge_keys]
        edges: list[Any] = [(*ends, *key, data) for ends, key, data in zip(self.edges, keys, self._edge_data.records())]
        graph.add_edges_from(edges)
        return graph

    def edge_frame(self) -> pd.DataFrame:
        """A row for each edge of the solution. The rows of a frame keep their columns and their index."""
        ends = {role: [edge[end] for edge in self.edges] for end, role in enumerate(("source", "target"))}
        return self._edge_data.frame(ends)

    def node_frame(self) -> pd.DataFrame:
        """A row for each node of the solution."""
        return self._node_data.frame({"node": self.nodes}).reset_index(drop=True)

    def to_geopandas(self) -> tuple[gpd.GeoDataFrame, gpd.GeoDataFrame]:
        """The edges as lines and the nodes as points, as `save` writes them to GeoJSON."""
        return _maps.frames(self._write("geojson"))

    def summary(self) -> str:
        """What the command prints."""
        return self._write("txt").decode()

    def to_svg(self) -> str:
        """The picture of the network and the solution."""
        return self._write("svg").decode()

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes a file as the command's `--output` and `--plot` do, in the format of its extension."""
        extension = Path(path).suffix[1:].lower()
        formats = list(self._written) if self._answer is None else self._answer.formats()
        if extension not in formats:
            raise ValueError(f"this result can be saved as .{', .'.join(formats)}, but not as {os.fspath(path)!r}")
        Path(path).write_bytes(self._write(extension))

    def _write(self, extension: str) -> bytes:
        if self._answer is not None:
            return self._answer.write(extension)
        if extension not in self._written:
            raise ValueError(f"this result has lost its network in a pickle, and cannot make {extension} without it")
        return self._written[extension]

    def __getstate__(self) -> dict[str, Any]:
        if self._answer is None:
            return vars(self)
        formats = ["txt", "json", "svg"] if self._size <= _PICKLED_PICTURE else ["txt", "json"]
        formats += ["geojson"] if self._is_map else []
        return {**vars(self), "_answer": None, "_written": {extension: self._write(extension) for extension in formats}}

    def __repr__(self) -> str:
        if self.objective is None:
            return f"<Result {self.status}{f': {self.reason}' if self.reason else ''}>"
        bound = "" if self.status == "optimal" or self.bound is None else f", bound {self.bound:.12g}"
        sizes = f"{_counted(len(self.nodes), 'node')}, {_counted(len(self.edges), 'edge')}"
        return f"<Result {self.status}: objective {self.objective:.12g}{bound}, {sizes}>"

    def _repr_svg_(self) -> str | None:
        is_shown = "svg" in self._written if self._answer is None else self._size <= _SHOWN_PICTURE
        return self.to_svg() if is_shown else None


class Sweep(Sequence[Result]):
    """A result for each setting: by prize scale, tree cost, size and limit, then by Gamma for edges, then for prizes.

    Each also has `price_percent`, its price of robustness, and `tree`, its number among the distinct trees.
    """

    distinct_trees: int
    seconds: float
    least_protection: list[Result]
    """With a risk: of each run of settings that differ in their Gammas alone, the least that keeps it, if one does."""
    tree_objectives: list[list[float | None]] | None
    """With samples: for each setting the worst case of each distinct tree, or None where it is no solution."""

    def __init__(self, results: list[Result], fields: dict[str, Any], chart: str | None) -> None:
        self.results, self._chart = results, chart
        self.distinct_trees, self.seconds = fields["distinct_trees"], fields["seconds"]
        self.least_protection = [results[choice["result"] - 1] for choice in fields.get("least_protection", ())]
        self.tree_objectives = fields.get("tree_objectives")

    def __len__(self) -> int:
        return len(self.results)

    @overload
    def __getitem__(self, index: int) -> Result: ...
    @overload
    def __getitem__(self, index: slice) -> list[Result]: ...
    def __getitem__(self, index: int | slice) -> Result | list[Result]:
        return self.results[index]

    def to_frame(self) -> pd.DataFrame:
        """A row for each setting, as `hedgerow sweep --csv` has."""
        import pandas as pd

        columns = ["limit", "gamma_edges", "gamma_nodes", "status", "objective", "bound", "price_percent", "tree"]
        keys = {"prize_scale": "prize_scale", "tree_cost": "cost_per_tree", "size": "size"}
        tunings = {name: [getattr(result, key, None) for result in self] for name, key in keys.items()}
        tunings = {name: values for name, values in tunings.items() if len(set(values)) > 1}
        table = {**tunings, **{column: [getattr(result, column) for result in self] for column in columns}}
        if tunings:
            table["nodes"] = [None if result.objective is None else len(result.nodes) for result in self]
        if self.tree_objectives is not None:
            table.update(_simulated([getattr(result, "simulation", {}) for result in self]))
        return pd.DataFrame(table)

    def __repr__(self) -> str:
        proved = sum(result.status == "optimal" for result in self)
        settings, trees = _counted(len(self), "setting"), _counted(self.distinct_trees, "distinct tree")
        return f"<Sweep: {settings}, {proved} optimal, {trees}>"

    def _repr_svg_(self) -> str | None:
        return self._chart


def _simulated(simulations: list[dict[str, Any]]) -> dict[str, list[Any]]:
    columns = {key: [own.get(key) for own in simulations] for key in ("mean", "p50", "p95", "p99", "max", "exceeds")}
    for end, name in enumerate(("exceeds_low", "exceeds_high")):
        columns[name] = [own["exceeds_interval"][end] if own else None for own in simulations]
    return {**columns, "exceeds_bound": [own.get("exceeds_bound") for own in simulations]}


def _relabel(fields: dict[str, Any], places: list[Any], label: Callable[[str], Hashable]) -> None:
    """A place is a key, a column if that is a table, and what it holds."""
    kinds: dict[str, Callable[[Any], Any]] = {
        "node": label,
        "nodes": lambda nodes: [label(node) for node in nodes],
        "edge": lambda edge: (label(edge[0]), label(edge[1])),
        "edges": lambda edges: [(label(source), label(target)) for source, target in edges],
    }
    for key, column, kind in places:
        for holder, name in [(fields, key)] if column is None else [(row, column) for row in fields[key]]:
            if holder.get(name) is not None:
                holder[name] = kinds[kind](holder[name])


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"
