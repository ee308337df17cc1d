#!/bin/sh
# Builds the wheel, installs it in an environment under target/, and checks and tests it. Arguments go to pytest.
set -eu
cd "$(dirname "$0")/.."
sh scripts/prepare.sh

home=${CARGO_TARGET_DIR:-target}/python
if ! cmp -s python/requirements-test.txt "$home/requirements.txt" || ! "$home/venv/bin/python" -c ''; then
    echo "Installing the Python tools in $home/venv"
    "${PYTHON:-python3}" -m venv --clear "$home/venv" ||
        { echo "The tests need Python 3.11 or later with venv; on Debian, install python3-venv." >&2; exit 1; }
    "$home/venv/bin/python" -m pip install --quiet --requirement python/requirements-test.txt
    cp python/requirements-test.txt "$home/requirements.txt"
fi
bin=$(cd "$home/venv/bin" && pwd)

# Without pip's isolation, maturin finds HiGHS and the solver as cargo has built them.
rm -rf "$home/wheel"
MATURIN_NO_MISSING_BUILD_BACKEND_WARNING=1 "$bin/maturin" build --release --interpreter "$bin/python" --out "$home/wheel"
"$bin/python" -m pip install --quiet --force-reinstall --no-deps "$home"/wheel/*.whl

"$bin/ruff" format --check
"$bin/ruff" check
"$bin/mypy"
(cd "$home" && "$bin/stubtest" hedgerow._native)
"$bin/pytest" "$@"
