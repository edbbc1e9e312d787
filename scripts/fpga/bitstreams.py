"""Builds images, checks them, and puts those that pass in build/bitstreams."""

import shutil
import subprocess
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import timing
from catalog import Image
from implement import Report, netlist_of, route
from sdf import Delays
from tools import PACKAGES, FlowError, install, locate

OUT = Path("build/bitstreams")


@dataclass(frozen=True)
class Built:
    image: Image
    report: Report
    clocks: list[timing.Clock]
    pins: list[timing.PinTime]

    @property
    def failures(self) -> list[str]:
        failures = [clock.failure for clock in self.clocks] + [pin.failure for pin in self.pins]
        return [f"{self.image.name}: {failure}" for failure in failures if failure]


def path_of(image: Image) -> Path:
    return OUT / f"{image.name}.{'bin' if image.board.arch == 'ice40' else 'bit'}"


def finish(image: Image) -> Built:
    routed = route(image)
    pins = timing.pin_times(image.family, Delays(routed.sdf.read_text())) if image.design.is_clone else []
    built = Built(image, routed.report, timing.clocks(image, routed.report), pins)
    if not built.failures:
        shutil.copy2(routed.bitstream, path_of(image))
    return built


def build(chosen: Sequence[Image], jobs: int) -> list[str]:
    """Prints the figures of each image that fits its board, and returns the failures."""
    images = [image for image in chosen if not image.fit_problem]
    too_big = [f"{image.name} cannot fit: {image.fit_problem}" for image in chosen if image.fit_problem]
    if not images:
        raise FlowError("\n".join(too_big))
    install(package for image in images for package in PACKAGES[image.board.arch])
    OUT.mkdir(parents=True, exist_ok=True)
    # Remove the old images first, so that a failed build leaves none behind.
    for image in images:
        path_of(image).unlink(missing_ok=True)

    width = max(len(image.name) for image in images)
    print(f"{'':{width}}              highest MHz / needed")
    print(f"{'image':{width}}  cells RAMs" + columns(["system", "SDCLK", "LOAD", "CLK I/O"]), flush=True)
    results = []
    pool = ThreadPoolExecutor(jobs)
    try:
        # Build each netlist once beforehand, so that two boards never write the same file at once.
        list(pool.map(netlist_of, {(i.label, i.board.arch, i.board.clock_hz): i for i in images}.values()))
        for built in pool.map(finish, images):
            speeds = columns([f"{clock.reaches_mhz:.0f} / {clock.needs_mhz:g}" for clock in built.clocks])
            print(f"{built.image.name:{width}}  {built.report.cells:5} {built.report.block_rams:4}{speeds}", flush=True)
            results.append(built)
    finally:
        pool.shutdown(cancel_futures=True)

    if clones := [built for built in results if built.pins]:
        print(f"\n{'':{width}}  ns needed at the pins (slack against the datasheet)")
        print(f"{'image':{width}}" + columns([pin.name for pin in clones[0].pins]))
    for built in clones:
        print(f"{built.image.name:{width}}" + columns([f"{p.needs_ns:.1f} ({p.slack_ns:.1f})" for p in built.pins]))
    written = (f"wrote {path_of(built.image)}" for built in results if not built.failures)
    print("", *too_big, *written, sep="\n")
    return [failure for built in results for failure in built.failures]


def columns(cells: Sequence[str]) -> str:
    return "".join(f"{cell:>13}" for cell in cells)


def flash(chosen: Sequence[Image]) -> list[str]:
    """Builds the one image, and programs it if it has no failure."""
    if len(chosen) != 1:
        boards = ", ".join(dict.fromkeys(image.board.name for image in chosen))
        labels = ", ".join(dict.fromkeys(image.label for image in chosen))
        raise FlowError(f"name one BOARD ({boards}) and one DESIGN ({labels})")
    if failures := build(chosen, jobs=1):
        return failures
    board = chosen[0].board
    if board.arch == "ecp5":
        install(["openfpgaloader"])
    command = [*board.programmer, str(path_of(chosen[0]))]
    print(*command, flush=True)
    locate(command[0])
    if subprocess.run(command, check=False).returncode:
        raise FlowError(f"{command[0]} failed; is the board plugged in, and may you use its USB device?")
    return []
