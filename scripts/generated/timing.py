"""When things change, which is what keeps the designs free of races.

The stimulus has five kinds of instant, and no two kinds ever coincide. Within an instant, a `Step` counts the rounds of
nonblocking assignments: a clock port moves at depth 0, its flops at depth 1, and the flops of a divided clock at 2.
Every signal carries the steps at which it may change. A flop or a latch samples only signals that cannot change at the
step at which it samples, so every order of events that the language allows gives the same result.
"""

from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

# Every clock edge is at a multiple of this, and the inputs change in between.
GRID_PS = 10_000
# The first reset is long enough to flush X from the flops that have no reset. Pins are compared from its end.
RESET_END_PS = 606_000
END_PS = 4_009_000


class Instant(Enum):
    RISE = auto()  # of clk, and whichever edges of the slower clocks coincide with it
    FALL = auto()  # likewise
    DATA = auto()
    STROBE = auto()
    RESET = auto()


class Step(NamedTuple):
    instant: Instant
    depth: int


Steps = frozenset[Step]


def at(*instants: Instant) -> Steps:
    """The steps at which a port that the stimulus moves at these instants changes."""
    return frozenset(Step(instant, 0) for instant in instants)


def after(steps: Steps) -> Steps:
    """The steps at which nonblocking assignments that are made at `steps` take effect."""
    return frozenset(Step(step.instant, step.depth + 1) for step in steps)


@dataclass(frozen=True)
class Clock:
    """A signal of one bit that has no glitches."""

    name: str
    rises: Steps
    falls: Steps


CLK = Clock("clk", at(Instant.RISE), at(Instant.FALL))
CLK_HALF = Clock("clk_half", at(Instant.RISE), at(Instant.RISE))
CLK_FIFTH = Clock("clk_fifth", at(Instant.RISE), at(Instant.FALL))
# An ordinary input, which is high throughout the first reset.
STROBE = Clock("strobe", at(Instant.STROBE), at(Instant.STROBE))

# Each of these starts low, and first rises at GRID_PS.
PERIODS_PS = {CLK: 2 * GRID_PS, CLK_HALF: 4 * GRID_PS, CLK_FIFTH: 10 * GRID_PS}
