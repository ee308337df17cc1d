#!/bin/sh
# Installs what is missing, and runs all tests. One profile serves everything, so HiGHS builds once.
# Arguments go to cargo, and leave out the Python package.
set -eu
cd "$(dirname "$0")/.."
sh scripts/prepare.sh
export HEDGEROW_OUTER_WRAPPER="${RUSTC_WRAPPER:-}" RUSTC_WRAPPER="$PWD/scripts/rustc-for-tests.sh"
cargo test --release --locked "$@"
[ $# -gt 0 ] || scripts/test-python.sh
