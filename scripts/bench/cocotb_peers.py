"""The benches that a cocotb user would write. Each leaves what it did, and its time, in a file."""

import array
import json
import os
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import cocotb
from cocotb.clock import Clock
from cocotb.handle import Immediate
from cocotb.triggers import RisingEdge, Timer

RST, LOAD, DATA, SDCLK = 1, 2, 4, 8


class Display:
    """The RAM of an SCD5510xA, in the order of the clone's ram_o."""

    def __init__(self) -> None:
        self.ram = self.character = 0

    def apply(self, byte: int) -> None:
        opcode = byte >> 5
        if opcode < 5 and self.character < 10:
            low = 50 * opcode + 5 * (9 - self.character)
            self.ram = self.ram & ~(31 << low) | (byte & 31) << low
        elif opcode == 5:
            self.character = byte & 15
        elif opcode == 6:
            self.ram = self.character = 0


def cases(path: Path) -> Iterator["array.array[int]"]:
    words, at = array.array("I", path.read_bytes()), 0
    while at < len(words):
        yield words[at + 2 : at + 2 + words[at]]
        at += 2 + words[at]


def leave(start: float, results: list[tuple[int, int]]) -> None:
    Path(os.environ["BENCH_RESULT"]).write_text(json.dumps([time.perf_counter() - start, results]))


@cocotb.test()
async def replay(dut: Any) -> None:
    """Plays the file of `dotbench pins` into the clone, and compares its RAM as each window opens."""
    streams = list(cases(Path(os.environ["BENCH_INPUT"])))
    pins = (dut.rst_ni, dut.load_ni, dut.data_i, dut.sdclk_i, dut.clksel_i, dut.clkio_i)
    pins_of = [[(pin, 1 << at) for at, pin in enumerate(pins) if changed >> at & 1] for changed in range(64)]
    writes = (Immediate(0), Immediate(1))
    ram, display, results, levels, shift = dut.ram_o, Display(), [], 0, 0
    Clock(dut.clk_i, 83_334, "ps", impl="gpi").start()
    start = time.perf_counter()
    for events in streams:
        windows = 0
        for event in events:
            if event >> 6:
                await Timer(event >> 6, "step")
            changed, levels = (levels ^ event) & 63, event & 63
            for pin, bit in pins_of[changed]:
                pin.value = writes[levels & bit != 0]
            if not levels & RST:
                display, shift = Display(), 0
            elif changed & levels & SDCLK and not levels & LOAD:
                shift = shift >> 1 | (levels & DATA) << 5
            elif changed & levels & LOAD and event >> 6:
                display.apply(shift)
                windows += 1
            elif changed & LOAD and windows:
                assert ram.value.to_unsigned() == display.ram
        results.append((windows, ram.value.to_unsigned()))
    leave(start, results)


@cocotb.test()
async def directed(dut: Any) -> None:
    """The twin of benches/directed.rs."""
    await send(dut.clk_i, (dut.rst_ni, 0), (dut.byte_i, dut.valid_i, dut.ready_o), (dut.sdclk_o, dut.data_o))


@cocotb.test()
async def example(dut: Any) -> None:
    """The same test of examples/controller."""
    await send(dut.clk, (dut.reset, 1), (dut.tx_data, dut.tx_valid, dut.tx_ready), (dut.sck, dut.mosi))


async def send(clock: Any, reset: tuple[Any, int], handshake: tuple[Any, Any, Any], pins: tuple[Any, Any]) -> None:
    """Sends a file's bytes through a controller, and checks that they appear on its pins."""
    sent, got, display = Path(os.environ["BENCH_INPUT"]).read_bytes(), bytearray(), Display()
    (reset_port, reset_level), (byte_i, valid, ready), (sdclk, data) = reset, handshake, pins
    clock_edge, ready_edge, sdclk_edge = RisingEdge(clock), RisingEdge(ready), RisingEdge(sdclk)

    async def monitor() -> None:
        while True:
            byte = 0
            for bit in range(8):
                await sdclk_edge
                byte |= int(data.value) << bit
            got.append(byte)
            display.apply(byte)

    start = time.perf_counter()
    Clock(clock, 20, "ns", impl="gpi").start()
    reset_port.value = reset_level
    await Timer(1, "us")
    reset_port.value = 1 - reset_level
    cocotb.start_soon(monitor())
    valid.value = 1
    for byte in sent:
        byte_i.value = byte
        await clock_edge
        while not ready.value:
            await ready_edge
            await clock_edge
    valid.value = 0
    await Timer(5, "us")
    assert got == sent
    leave(start, [(len(got), display.ram)])
