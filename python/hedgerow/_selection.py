"""The data on the edges or the nodes of a solution: the caller's own, and the solver's beside them."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NamedTuple

from ._tables import Rows

if TYPE_CHECKING:
    import pandas as pd


class Selection(NamedTuple):
    own: Rows
    values: dict[str, list[Any]]
    """By name. They replace a column of the same name."""

    def records(self) -> list[dict[Any, Any]]:
        own = self.own
        if not isinstance(own, list):
            own = own.to_dict("records") if len(own.columns) else [{}] * len(own)
        return [
            {**record, **{name: values[row] for name, values in self.values.items()}} for row, record in enumerate(own)
        ]

    def frame(self, labels: dict[str, list[Any]]) -> pd.DataFrame:
        """The labels come first."""
        import pandas as pd

        own = self.own
        frame = pd.DataFrame(own, index=range(len(own))) if isinstance(own, list) else own.copy()
        for name, column in {**labels, **self.values}.items():
            frame[name] = pd.Series(column, index=frame.index, dtype=None if column else object)
        return frame[[*labels, *(name for name in frame.columns if name not in labels)]]
