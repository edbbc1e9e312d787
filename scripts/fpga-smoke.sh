#!/usr/bin/env bash
# The short run of the FPGA flow: an image for each architecture, the size limits, the flow's own tests,
# and the regression on every manifest in verif/boards/ and on one image's netlist and bitstream.
# DOTBENCH is the path of the dotbench program.
set -euo pipefail
cd "$(dirname "$0")/.."

ice40=(--board icebreaker --design clone-shift-scdv554x)

python3 scripts/fpga bitstreams "${ice40[@]}"
python3 scripts/fpga bitstreams --board ulx3s --design text-scdv554x
python3 scripts/fpga bitstreams --board tangnano9k --design clone-shift-scdv554x
python3 scripts/fpga sizes
PYTHONPATH=scripts/fpga python3 -m unittest discover --start-directory tests/fpga
for manifest in verif/boards/*.yaml; do
    "$DOTBENCH" regress --quick --dut "$manifest" --part SCE578x --seed 1 --cases 2
done
python3 scripts/fpga netlists "${ice40[@]}" --cases 2
