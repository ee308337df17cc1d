from collections.abc import Callable, Sequence
from typing import NoReturn, final

from typing_extensions import TypeAlias

__all__ = [
    "VERSION",
    "Answer",
    "command",
    "flags",
    "role_name",
    "roles",
    "run",
    "solve_ordinary",
    "solve_ordinary_many",
]

_Columns: TypeAlias = Sequence[tuple[str, bytes]]
# Labels, ends, columns of the edges and of the nodes, and scenarios.
_Tables: TypeAlias = tuple[Sequence[str], bytes, _Columns, _Columns, Sequence[tuple[float, Sequence[int], bytes]]]
# The path, and the name and GeoJSON text of each layer in memory.
_Files: TypeAlias = tuple[str, Sequence[tuple[str, str]]]
# The name and the comma-separated text of each table.
_Sheets: TypeAlias = list[tuple[str, str]]
# The root, the number of trees and the effort.
_Settings: TypeAlias = tuple[int | None, int, float | None]
# The nodes, the edges, and whether they are proved best.
_Found: TypeAlias = tuple[bytearray, bytearray, bool]

VERSION: str

@final
class Answer:
    def formats(self) -> list[str]: ...
    def write(self, format: str) -> bytes: ...
    def supplement(self) -> str: ...

def command(words: Sequence[str]) -> NoReturn: ...
def flags(subcommand: str) -> list[tuple[str, str, bool]]: ...
def role_name(of_edges: bool, word: str) -> str: ...
def roles(
    of_edges: bool, headers: Sequence[str], settled: Sequence[tuple[str, int | None]]
) -> list[tuple[str, int]]: ...
def run(
    graph: _Tables | _Files | _Sheets,
    words: Sequence[str],
    subcommand: str,
    plan: bytes | str | None,
    progress: Callable[[float | None, float, int], object] | None,
) -> tuple[bytes, list[Answer], list[str], str | None]: ...
def solve_ordinary(ends: bytes, prizes: bytes, costs: bytes, settings: _Settings) -> _Found: ...
def solve_ordinary_many(
    ends: bytes, prizes: bytes, costs: bytes, settings: _Settings, count: int, threads: int | None
) -> list[_Found]: ...
