#!/bin/sh
# Installs what is missing, builds, and solves the example.
set -eu
cd "$(dirname "$0")/.."
sh scripts/prepare.sh
cargo run --release --locked -- solve data/town.stp --gamma-edges 3 --gamma-nodes 2
