"""An exact solver for Steiner tree planning under uncertainty.

`solve`, `sweep`, `evaluate` and `explain` take a graph. `hedgerow.pcst_fast` is a drop-in for the package of that name.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING

from ._native import VERSION

if TYPE_CHECKING:
    from ._decide import evaluate, explain
    from ._graphs import Scenario
    from ._result import Result, Sweep
    from ._solve import Progress, solve, sweep
    from ._warnings import EffortLimitWarning, InputWarning

__version__ = VERSION
__all__ = [
    "EffortLimitWarning",
    "InputWarning",
    "Progress",
    "Result",
    "Scenario",
    "Sweep",
    "evaluate",
    "explain",
    "solve",
    "sweep",
]

if not TYPE_CHECKING:
    # The command runs through this package, and importing numpy would take longer than most of its solves.
    _HOMES = {
        "EffortLimitWarning": "_warnings",
        "InputWarning": "_warnings",
        "Progress": "_solve",
        "Result": "_result",
        "Scenario": "_graphs",
        "Sweep": "_result",
        "evaluate": "_decide",
        "explain": "_decide",
        "solve": "_solve",
        "sweep": "_solve",
    }

    def __getattr__(name: str) -> object:
        if name == "pcst_fast":
            return import_module(".pcst_fast", __name__)
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        globals()[name] = getattr(import_module(f".{_HOMES[name]}", __name__), name)
        return globals()[name]

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
