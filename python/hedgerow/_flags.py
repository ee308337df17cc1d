"""Keywords as flags of the command, which the solver then checks. `gamma_edges=2` is `--gamma-edges=2`."""

from __future__ import annotations

import difflib
import numbers
import os
from collections.abc import Iterable, Mapping
from functools import cache
from typing import Any

import numpy as np

from . import _native
from ._graphs import Graph


@cache
def _flags(subcommand: str) -> dict[str, tuple[str, bool]]:
    return {name.replace("-", "_"): (value, may_repeat) for name, value, may_repeat in _native.flags(subcommand)}


def words(keywords: Mapping[str, Any], graph: Graph | None, subcommand: str) -> list[str]:
    """`graph` is None for a file, whose labels are text."""
    flags, found = _flags(subcommand), []
    for given, value in keywords.items():
        keyword = "from" if given == "from_" else given
        if keyword not in flags:
            close = "".join(f"; did you mean {name!r}?" for name in difflib.get_close_matches(keyword, flags, n=1))
            raise TypeError(f"{subcommand}() got an unexpected keyword argument {keyword!r}{close}")
        if value is None:
            continue
        flag, (value_name, may_repeat) = "--" + keyword.replace("_", "-"), flags[keyword]
        if not value_name:
            if not isinstance(value, (bool, np.bool_)):
                raise TypeError(f"{keyword} must be True or False, not {type(value).__name__}")
            found += [flag] if value else []
        elif value_name == "NODE":
            found += [f"{flag}={label}" for label in _labels(keyword, value, graph)]
        elif value_name == "FROM":
            found += [word for ends in _edges(keyword, value, graph) for word in (flag, *ends)]
        else:
            texts = [
                _text(keyword, item) for item in (_items(value) if may_repeat or value_name == "LIST" else [value])
            ]
            if keyword == "period_budget":
                texts = _by_period(texts, keywords.get("periods"))
            found += [f"{flag}={text}" for text in (texts if may_repeat else [",".join(texts)])]
    return found


def _items(value: Any) -> list[Any]:
    if isinstance(value, Mapping):
        return [f"{key}={'none' if item is None else item}" for key, item in value.items()]
    return list(value) if isinstance(value, Iterable) and not isinstance(value, (str, bytes)) else [value]


def _text(keyword: str, value: object) -> str:
    if isinstance(value, (str, os.PathLike)):
        return os.fsdecode(value)
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise TypeError(f"{keyword} must be a number or a string, not {type(value).__name__}")
    return str(int(value)) if isinstance(value, numbers.Integral) else repr(float(value))


def _labels(keyword: str, value: Any, graph: Graph | None) -> list[str]:
    """One node, or several. A tuple is one node if the graph has it."""
    if graph is None:
        return [str(label) for label in _items(value)]
    is_one = getattr(value, "__hash__", None) is not None and value in graph.positions
    return [graph.texts[graph.position(label, keyword)] for label in ([value] if is_one else _items(value))]


def _edges(keyword: str, value: Any, graph: Graph | None) -> list[list[str]]:
    """One edge as a tuple of its ends, or a list of edges."""
    edges = [value] if isinstance(value, tuple) else _items(value)
    if any(len(_items(edge)) != 2 for edge in edges):
        raise TypeError(f"{keyword} must be a tuple of two nodes, or a list of such tuples")
    return [_labels(keyword, list(edge), graph) for edge in edges]


def _by_period(budgets: list[str], periods: object) -> list[str]:
    """A list of plain amounts has one for each period. As flags, each would hold for all periods."""
    if len(budgets) < 2 or any(":" in budget for budget in budgets):
        return budgets
    if periods is not None and periods != len(budgets):
        raise ValueError(f"there are {periods} periods, but period_budget has {len(budgets)} amounts")
    return [f"{period}:{budget}" for period, budget in enumerate(budgets, 1)]
