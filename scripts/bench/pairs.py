"""The pairs. Each side gives its speed, once it is known to have done the work."""

import json
import os
import random
import shutil
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import peers
from peers import HERE, WORK, BenchError, Work, timed

DOTBENCH = os.environ.get("DOTBENCH", "target/release/dotbench")
BACK_TO_BACK, DEFAULT_MIX = HERE / "back-to-back.yaml", HERE / "default-mix.yaml"
COCOTB_CASES = 40
ICARUS_CASES = 10
TWO_JOBS_CASES = 2000
# Enough for the faster side to run for over a second, as the machine's speed swings within less.
DIRECTED_BYTES = 120_000
SESSION_BYTES = 200_000
BYTES_AFTER_EDIT = 50


@dataclass
class Pair:
    name: str
    ours: Callable[[], float]
    theirs: Callable[[], float]
    describe: Callable[[float], str] = "{:,.0f} bytes/s".format


def require(holds: bool, what: str) -> None:
    if not holds:
        raise BenchError(f"the two sides did not do the same work: {what}")


def ram_of(rows: list[str]) -> int:
    """Rows of dots as the clone's ram_o has them."""
    return int("".join(reversed(rows)).translate(str.maketrans("#.", "10", " ")), 2)


def regress(plan: Path, *options: str) -> tuple[float, int, str]:
    """Gives the seconds of the whole command, the bytes that it checked, and its digest."""
    shutil.rmtree(WORK / "out", ignore_errors=True)
    options = ("--quick", "--seed", "1", "--json", *options)
    seconds, output = timed([DOTBENCH, "regress", plan, "--out", WORK / "out", *options])
    answer = json.loads(output)
    return seconds, answer["bytes"], answer["digest"]


class Stimulus:
    """The pin events of a plan's cases, and what the model makes of them."""

    def __init__(self, plan: Path, *options: str) -> None:
        self.plan, self.file = plan, WORK / f"{plan.stem}{''.join(options)}.pins"
        cases = json.loads(timed([DOTBENCH, "pins", plan, self.file, "--seed", "1", "--json", *options])[1])
        self.work = [(case["windows"], ram_of(case["ram"])) for case in cases]
        self.bytes = int(sum(case["bytes"] for case in cases))

    def by_dotbench(self) -> float:
        seconds, count, _ = regress(self.plan, "--jobs", "1")
        require(count == self.bytes, f"regress checked {count} bytes of {self.bytes}")
        return count / seconds

    def by_peer(self, run: Callable[[Path], tuple[float, Work]]) -> float:
        seconds, work = run(self.file)
        require(work == self.work, "the peer's windows or RAM are not the model's")
        return self.bytes / seconds


stimulus_of = cache(Stimulus)


def bare_loop() -> list[Pair]:
    loop = peers.BareLoop(os.environ["VERILATOR"])

    def pair(stimulus: Stimulus) -> Pair:
        return Pair(f"bare_loop, {stimulus.plan.stem}", stimulus.by_dotbench, lambda: stimulus.by_peer(loop.run))

    return [pair(stimulus_of(plan)) for plan in (BACK_TO_BACK, DEFAULT_MIX)]


def cocotb() -> list[Pair]:
    bench = peers.Cocotb("replay", "dotbench_clone", peers.CLONE)
    whole, start = stimulus_of(BACK_TO_BACK), stimulus_of(BACK_TO_BACK, "--cases", str(COCOTB_CASES))
    return [Pair("cocotb", whole.by_dotbench, lambda: start.by_peer(bench.run))]


def icarus() -> list[Pair]:
    bench, cases = peers.Cocotb("replay", "dotbench_clone", peers.CLONE, "icarus"), ("--cases", str(ICARUS_CASES))
    stimulus, options = stimulus_of(BACK_TO_BACK, *cases), (*cases, "--simulator", "icarus")

    def ours() -> float:
        """The bytes before a case's first reset are played too, and not counted: the clone's LEDs are X then."""
        seconds, count, _ = regress(BACK_TO_BACK, "--jobs", "1", *options)
        require(0 < count <= stimulus.bytes, f"regress checked {count} bytes of {stimulus.bytes}")
        return count / seconds

    regress(BACK_TO_BACK, "--cases", "1", "--simulator", "icarus")
    return [Pair("icarus", ours, lambda: stimulus.by_peer(bench.run))]


def async_api() -> list[Pair]:
    bench, file = peers.Cocotb("directed", "dotbench_controller", peers.CONTROLLER), WORK / "directed.bytes"
    # Without clears, so that the last RAM is not nearly empty.
    file.write_bytes(bytes(random.Random(1).choices([*range(0xAA), *range(0xE0, 0x100)], k=DIRECTED_BYTES)))
    command = ["cargo", "bench", "--locked", "--quiet", "--bench", "directed"]
    ram = ram_of(json.loads(timed(command, BENCH_INPUT=file)[1])[1])

    def ours() -> float:
        return DIRECTED_BYTES / float(json.loads(timed(command, BENCH_INPUT=file)[1])[0])

    def theirs() -> float:
        seconds, work = bench.run(file)
        require(work == [(DIRECTED_BYTES, ram)], "the two tests' bytes or RAM differ")
        return DIRECTED_BYTES / seconds

    return [Pair("async_api", ours, theirs)]


def two_jobs() -> list[Pair]:
    digests = set()

    def with_jobs(jobs: str) -> float:
        seconds, count, digest = regress(DEFAULT_MIX, "--jobs", jobs, "--cases", str(TWO_JOBS_CASES))
        digests.add(digest)
        require(len(digests) == 1, "the digests differ")
        return count / seconds

    regress(DEFAULT_MIX, "--cases", "1")
    return [Pair("two_jobs", lambda: with_jobs("2"), lambda: with_jobs("1"))]


def sigrok() -> list[Pair]:
    session, payload = WORK / "large.sr", random.Random(1).randbytes(SESSION_BYTES)
    peers.write_session(session, payload)

    def decode(file: Path) -> tuple[float, bytes]:
        seconds, output = timed([DOTBENCH, "decode", file, "--part", "SCD55100A"])
        return seconds, bytes(int(line.split()[4], 16) for line in output.splitlines())

    def speed(decoder: Callable[[Path], tuple[float, bytes]]) -> float:
        seconds, decoded = decoder(session)
        require(decoded == payload, "a decoder's bytes are not the file's")
        return SESSION_BYTES / seconds

    return [Pair("sigrok", lambda: speed(decode), lambda: speed(peers.sigrok))]


def edit_to_verdict() -> list[Pair]:
    folder, file = WORK / "edited", WORK / "few.bytes"
    shutil.copytree("examples/controller", folder, dirs_exist_ok=True)
    source = folder / "my_spi.v"
    original = source.read_text()
    file.write_bytes(random.Random(1).randbytes(BYTES_AFTER_EDIT))

    def edit() -> None:
        """Makes a design that no cache has seen."""
        line = f'    initial $display("edit {time.time_ns()}");\n'
        source.write_text(original.replace("endmodule", line + "endmodule"))

    def ours() -> float:
        edit()
        seconds, count, _ = regress(Path("default"), "--dut", str(folder / "dut.yaml"))
        require(count > BYTES_AFTER_EDIT, f"regress checked only {count} bytes")
        return 1 / seconds

    def theirs() -> float:
        edit()
        start = time.perf_counter()
        _, [(count, _)] = peers.Cocotb("example", "my_spi", [source], options=peers.NEEDED).run(file)
        require(count == BYTES_AFTER_EDIT, f"cocotb got {count} bytes")
        return 1 / (time.perf_counter() - start)

    # Each side has built the design before, as it has when someone edits it.
    ours()
    theirs()
    return [Pair("edit_to_verdict", ours, theirs, lambda speed: f"{1 / speed:.2f} s")]
