"""The edges or the nodes of a graph as a table, whatever held them."""

from __future__ import annotations

import sys
from collections.abc import Hashable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Union

import numpy as np

if TYPE_CHECKING:
    import pandas as pd

# The caller's own data on the edges or nodes of a solution.
Rows = Union["pd.DataFrame", list[dict[Any, Any]]]


def is_a(value: object, module: str, kind: str) -> bool:
    """A module that nobody has imported has no instances, so this imports none."""
    return isinstance(value, getattr(sys.modules.get(module), kind, ()))


def is_sparse(value: object) -> bool:
    return "scipy.sparse" in sys.modules and bool(sys.modules["scipy.sparse"].issparse(value))


class Table:
    """Rows with no columns."""

    def __init__(self, count: int) -> None:
        self.count = count
        self.headers: list[Hashable] = []

    def column(self, header: Hashable) -> Any:
        """A value for each row, with None where a row has none."""
        raise KeyError(header)

    def take(self, rows: Sequence[int]) -> Rows:
        return [{} for _ in rows]


class Records(Table):
    """A mapping for each row, as networkx has."""

    def __init__(self, records: Sequence[Mapping[Any, Any]]) -> None:
        super().__init__(len(records))
        self.records = records
        self.headers = list(dict.fromkeys(key for record in records for key in record))

    def column(self, header: Hashable) -> list[Any]:
        return [record.get(header) for record in self.records]

    def take(self, rows: Sequence[int]) -> Rows:
        return [dict(self.records[row]) for row in rows]


class Frame(Table):
    """A pandas frame. The named levels of its index are columns too."""

    def __init__(self, frame: pd.DataFrame) -> None:
        super().__init__(len(frame))
        if not frame.columns.is_unique:
            raise ValueError(f"the frame has two columns named {frame.columns[frame.columns.duplicated()][0]!r}")
        self.frame = frame
        self.headers = [*(name for name in frame.index.names if name is not None and name not in frame), *frame.columns]

    def column(self, header: Any) -> Any:
        values = self.frame[header] if header in self.frame else self.frame.index.get_level_values(header)
        is_plain = isinstance(values.dtype, np.dtype) and values.dtype.kind in "biuf"
        return values.to_numpy() if is_plain else values.astype(object).to_numpy(na_value=np.nan)

    def take(self, rows: Sequence[int]) -> Rows:
        return self.frame.take(list(rows))


class Joined(Table):
    """The rows of a frame in the order of the nodes, some of which it lacks."""

    def __init__(self, table: Frame, rows: list[int | None], label_column: Hashable) -> None:
        super().__init__(len(rows))
        self.table, self.rows = table, rows
        self.headers = [header for header in table.headers if header != label_column]

    def column(self, header: Hashable) -> list[Any]:
        values = self.table.column(header).tolist()
        return [None if row is None else values[row] for row in self.rows]

    def take(self, rows: Sequence[int]) -> Rows:
        own = [-1 if self.rows[row] is None else self.rows[row] for row in rows]
        frame = self.table.frame
        return frame[[name for name in frame.columns if name in self.headers]].reset_index(drop=True).reindex(own)
