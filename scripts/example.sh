#!/bin/sh
# Installs what is missing, builds, and solves the example.
set -eu
cd "$(dirname "$0")/.."
sh scripts/prepare.sh
cargo run --release --locked -- solve data/village/streets.geojson \
    --customers data/village/buildings.geojson --sources data/village/plant.geojson \
    --cost-per-metre data/village/rates.csv --drop-per-metre 25 --customer-prize revenue --gamma-edges 3
