"""A dict of frames as the sheets of a workbook, which every model reads as it reads files."""

from __future__ import annotations

import csv
import io
from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np

from ._tables import Frame, is_a, is_sparse


def are_sheets(graph: object) -> bool:
    """A sparse matrix may be a dict too."""
    return isinstance(graph, Mapping) and not is_sparse(graph) and all(isinstance(name, str) for name in graph)


class Sheets:
    def __init__(self, frames: Mapping[Any, Any]) -> None:
        self._labels: dict[str, Hashable] = {}
        self.texts = [(str(name), self._text(name, frame)) for name, frame in frames.items()]

    def label(self, text: str) -> Hashable:
        """The caller's own value for a label of the answer."""
        return self._labels.get(text, text)

    def _text(self, name: object, frame: Any) -> str:
        if not is_a(frame, "pandas", "DataFrame"):
            raise TypeError(f"the table {name!r} must be a pandas frame, not {type(frame).__name__}")
        table, output = Frame(frame), io.StringIO()
        # Quotes keep a label that starts with # from being a comment.
        writer = csv.writer(output, quoting=csv.QUOTE_ALL, lineterminator="\n")
        writer.writerow(table.headers)
        writer.writerows(zip(*([self._cell(value) for value in table.column(key).tolist()] for key in table.headers)))
        return output.getvalue()

    def _cell(self, value: Any) -> str:
        if isinstance(value, (float, np.floating)):
            # Whole numbers lose their point, as pandas makes floats of labels in a column with gaps.
            return "" if np.isnan(value) else repr(float(value)).removesuffix(".0")
        text = str(value)
        if isinstance(value, str) or text.strip() not in self._labels:
            self._labels[text.strip()] = value
        return text
