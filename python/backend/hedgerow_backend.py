"""The build backend: maturin's, with the tools that HiGHS needs taken from pip.

pip puts cmake and ninja on the path. Its libclang is a library that nothing looks for, and comes without the headers
that belong to a compiler, so this says where both are.
"""

from __future__ import annotations

import os
import shlex
import shutil
import subprocess
from collections.abc import Callable
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import maturin

_PROJECT = Path(__file__).resolve().parents[2]


def _compiler_headers() -> Path | None:
    command = [*shlex.split(os.environ.get("CXX", "c++")), "-print-file-name=include"]
    try:
        folder = Path(subprocess.run(command, capture_output=True, text=True, check=True).stdout.strip())
    except (OSError, subprocess.CalledProcessError):
        return None
    return folder if (folder / "stddef.h").exists() else None


def _point_at_libclang() -> None:
    clang = find_spec("clang")
    if "LIBCLANG_PATH" in os.environ or clang is None or clang.origin is None:
        return
    os.environ["LIBCLANG_PATH"] = str(Path(clang.origin).parent / "native")
    if headers := _compiler_headers():
        os.environ.setdefault("BINDGEN_EXTRA_CLANG_ARGS", shlex.join(["-idirafter", str(headers)]))


def _point_at_ninja(target: Path) -> None:
    """cmake remembers the path, and pip's is another in each build. A link keeps it the same."""
    ninja, link = shutil.which("ninja"), target / "tools" / "ninja"
    if os.name == "nt" or ninja is None or os.environ.setdefault("CMAKE_GENERATOR", "Ninja") != "Ninja":
        return
    link.parent.mkdir(parents=True, exist_ok=True)
    link.unlink(missing_ok=True)
    link.symlink_to(ninja)
    os.environ["PATH"] = f"{link.parent}{os.pathsep}{os.environ['PATH']}"


@cache
def _prepare() -> None:
    """Builds apart from cargo, whose HiGHS is configured for other tools."""
    target = Path(os.environ.get("CARGO_TARGET_DIR", _PROJECT / "target")).resolve() / "pip"
    os.environ["CARGO_TARGET_DIR"] = str(target)
    os.environ["MATURIN_NO_MISSING_BUILD_BACKEND_WARNING"] = "1"
    os.chdir(_PROJECT)
    _point_at_libclang()
    _point_at_ninja(target)


def _hook(name: str) -> Callable[..., Any]:
    def call(directory: str, *arguments: Any, **keywords: Any) -> Any:
        directory = str(Path(directory).resolve())
        _prepare()
        return getattr(maturin, name)(directory, *arguments, **keywords)

    return call


build_wheel = _hook("build_wheel")
build_sdist = _hook("build_sdist")
build_editable = _hook("build_editable")
prepare_metadata_for_build_wheel = _hook("prepare_metadata_for_build_wheel")
prepare_metadata_for_build_editable = _hook("prepare_metadata_for_build_editable")
