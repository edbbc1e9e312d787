"""The inputs that both simulators get. Each kind has its own offsets from the grid of clock edges."""

import random
from typing import NamedTuple

from design import DATA_INPUTS, Design
from timing import END_PS, GRID_PS, RESET_END_PS

DATA_OFFSETS_PS = [2_000, 7_000]
STROBE_OFFSET_PS = 4_000
RESET_OFFSET_PS = 6_000
# The shorter pulse spans no clock edge, so only an asynchronous reset sees it.
RESET_LENGTHS_PS = [2_000, 3 * GRID_PS]


class Input(NamedTuple):
    time_ps: int
    port: str
    value: int


def stimulus(seed: int, designs: list[Design]) -> list[Input]:
    """In order of time. A design gets the same inputs whichever others are beside it."""
    inputs = resets(random.Random(f"resets {seed}"))
    for design in designs:
        inputs += own_inputs(random.Random(f"inputs {seed} {design.index}"), design)
    return sorted(inputs)


def resets(rng: random.Random) -> list[Input]:
    # The first reset starts with an edge, as simulators differ on whether a level at time 0 is one.
    levels = [(0, 0), (RESET_OFFSET_PS, 1), (RESET_END_PS, 0)]
    starts = range(RESET_END_PS + 100 * GRID_PS, END_PS - 10 * GRID_PS, 5 * GRID_PS)
    for start, length in zip(rng.sample(starts, len(RESET_LENGTHS_PS)), RESET_LENGTHS_PS, strict=True):
        levels += [(start, 1), (start + length, 0)]
    active_high = [Input(time, "rst", level) for time, level in levels]
    return active_high + [Input(time, "rst_n", 1 - level) for time, level in levels]


def own_inputs(rng: random.Random, design: Design) -> list[Input]:
    strobe, strobe_level = design.top_port("strobe"), 1
    inputs = [Input(0, design.top_port(name), 0) for name in DATA_INPUTS] + [Input(0, strobe, strobe_level)]
    for edge in range(0, END_PS - GRID_PS, GRID_PS):
        for name, width in DATA_INPUTS.items():
            if rng.random() < 0.4:
                inputs.append(Input(edge + rng.choice(DATA_OFFSETS_PS), design.top_port(name), rng.getrandbits(width)))
        if edge > RESET_END_PS and rng.random() < 0.3:
            strobe_level ^= 1
            inputs.append(Input(edge + STROBE_OFFSET_PS, strobe, strobe_level))
    return inputs
