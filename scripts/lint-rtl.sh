#!/usr/bin/env bash
# Tests scripts/families.py, and checks that the RTL agrees with rtl/families.toml. Then runs
# Verilator's -Wall on every top module of the project, for each family, and on each vendor primitive.
set -euo pipefail
cd "$(dirname "$0")/.."

PYTHONPATH=scripts python3 -m unittest discover --quiet --start-directory tests/families
python3 scripts/families.py --check
families=$(python3 scripts/families.py --numbers)

libraries=()
for folder in rtl/*/ verif/rtl/; do
    libraries+=(-y "$folder")
done

lint() {
    "${VERILATOR:-verilator}" --lint-only -Wall --timing --timescale 1ns/1ps "${libraries[@]}" "$@"
}

for family in $families; do
    lint -GFAMILY="$family" rtl/clone/dotbench_clone.sv
    lint -GFAMILY="$family" rtl/controller/dotbench_controller.sv
    lint -GFAMILY="$family" -GDISPLAYS=16 -GMARGIN_NS=35 rtl/controller/dotbench_controller.sv
    for top in rtl/bus/*.sv; do
        lint -GFAMILY="$family" "$top"
    done
    lint -GFAMILY="$family" rtl/text/dotbench_text.sv
    lint -GFAMILY="$family" rtl/board/dotbench_text_top.sv
    lint -GFAMILY="$family" rtl/monitor/dotbench_monitor.sv
    lint -GFAMILY="$family" rtl/sim/dotbench_display.sv
    lint -GFAMILY="$family" verif/rtl/dotbench_monitor_rig.sv
    lint -GFAMILY="$family" verif/rtl/dotbench_system.sv
    lint -GFAMILY="$family" verif/rtl/dotbench_text_rig.sv
    lint -GFAMILY="$family" verif/rtl/dotbench_clone_rig.sv
    lint -GFAMILY="$family" -GCLK_HZ=25000000 -DSHIFT verif/rtl/dotbench_clone_rig.sv
    lint -GFAMILY="$family" verif/rtl/dotbench_oled_rig.sv
    lint -GFAMILY="$family" -GCLK_HZ=27000000 -GHEIGHT=64 -GROTATED=1 verif/rtl/dotbench_oled_rig.sv
done

lint -GPIPELINED=1 -GFIFO_DEPTH=2 rtl/bus/dotbench_wishbone.sv
lint -GDISPLAYS=16 -GFIFO_DEPTH=1024 rtl/bus/dotbench_registers.sv
lint rtl/formal/dotbench_formal_example.sv
lint -GDISPLAYS=16 -GSTEPS_PER_CLOCK=2 "-GPULSE=1'b1" -GGAP_CLOCKS=5 rtl/formal/dotbench_formal.sv

for model in rtl/primitives/*.sv; do
    lint "$model"
done
