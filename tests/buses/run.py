"""Tests dotbench.h, the parameter checks, and each bus front on Icarus. The logs go to build/buses."""

import argparse
import subprocess
import sys
from pathlib import Path

from cocotb_tools.check_results import get_results
from cocotb_tools.runner import get_runner

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
WORK = ROOT / "build/buses"
SOURCES = [ROOT / "rtl/controller/dotbench_controller.sv", *sorted((ROOT / "rtl/bus").glob("*.sv"))]

FRONTS = {
    "wishbone-classic": ("dotbench_wishbone", {"PIPELINED": 0}),
    "wishbone-pipelined": ("dotbench_wishbone", {"PIPELINED": 1}),
    "apb": ("dotbench_apb", {}),
    "axi-lite": ("dotbench_axi_lite", {}),
}
SIZES = {
    "large": {"CLK_HZ": 20_000_000, "DISPLAYS": 16},
    "small": {"CLK_HZ": 10_000_000, "DISPLAYS": 3, "FIFO_DEPTH": 2, "FAMILY": 1, "MARGIN_NS": 150},
}
BAD_PARAMETERS = {
    "FIFO_DEPTH": (0, 1, 12, 2048),
    "PIPELINED": (2,),
    "FAMILY": (6,),
    "CLK_HZ": (0,),
    "DISPLAYS": (17,),
    "MARGIN_NS": (-1,),
}


def header_constants() -> str:
    """Builds and runs the header's probe as C++ and as C, and returns what it printed."""
    probe = WORK / "header_probe"
    flags = ["-Wall", "-Wextra", "-Werror", "-pedantic", "-I", ROOT / "rtl/bus", "-o", probe]
    for compiler in (["c++", "-x", "c++"], ["cc", "-std=c99"]):
        subprocess.run([*compiler, *flags, HERE / "header_probe.c"], check=True)
        constants = subprocess.check_output([probe], text=True, timeout=10)
    return constants


def is_refused(parameter: str, value: int) -> bool:
    """Tells whether the value stops elaboration with a message that names the parameter."""
    top = "dotbench_wishbone"
    command = ["iverilog", "-g2012", "-s", top, f"-P{top}.{parameter}={value}", "-o", WORK / "refused.vvp", *SOURCES]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    refused = done.returncode != 0 and f"{parameter}_must_be" in done.stderr
    if not refused:
        print(f"FAIL {parameter}={value} was not refused by name\n{done.stderr}")
    return refused


def passes(front: str, size: str, constants: str, seed: int) -> bool:
    """Runs the cocotb tests on one build."""
    top, parameters = FRONTS[front]
    folder = WORK / f"{front}-{size}"
    log = folder / "test.log"
    runner = get_runner("icarus")
    runner.build(
        sources=SOURCES,
        hdl_toplevel=top,
        parameters=parameters | SIZES[size],
        build_dir=folder,
        always=True,
        timescale=("1ns", "1ps"),
    )
    results = runner.test("register_tests", top, seed=seed, extra_env={"DOTBENCH_HEADER": constants}, log_file=log)
    tests, failures = get_results(results)
    passed = tests > 0 and failures == 0
    verdict = (
        f"ok   {folder.name}: {tests} tests" if passed else f"FAIL {folder.name}: {failures} of {tests}; see {log}"
    )
    print(verdict, flush=True)
    return passed


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=1, help="the seed of the data and the pauses (default 1)")
    parser.add_argument("--front", choices=FRONTS, help="test only this front")
    options = parser.parse_args()

    WORK.mkdir(parents=True, exist_ok=True)
    constants = header_constants()
    verdicts = [is_refused(name, value) for name, values in BAD_PARAMETERS.items() for value in values]
    fronts = [options.front] if options.front else FRONTS
    verdicts += [passes(front, size, constants, options.seed) for front in fronts for size in SIZES]
    return 0 if all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())
