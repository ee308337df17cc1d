#!/bin/sh
# Installs what is missing, and runs all tests. One profile serves everything, so HiGHS builds once.
set -eu
cd "$(dirname "$0")/.."
sh scripts/prepare.sh
cargo test --release --locked "$@"
