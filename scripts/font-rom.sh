#!/usr/bin/env bash
# Prints the text front-end's font ROM: scripts/font-rom.sh > rtl/text/dotbench_font.sv
set -euo pipefail
cd "$(dirname "$0")/.."
exec cargo run --locked --quiet --example font-rom
