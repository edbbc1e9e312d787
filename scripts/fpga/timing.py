"""Checks a routed image: its clocks against what they need, and a clone's pins against the datasheet."""

import math
from dataclasses import dataclass

from catalog import Family, Image
from implement import Report
from sdf import Delays
from tools import FlowError

# Each clock must reach this many times the frequency that it needs.
HEADROOM = 2
# The fastest that a host may run each of a clone's clocks. LOAD's rises are at least t_bl apart.
CLONE_CLOCKS_MHZ = {"sdclk_i": 5.0, "load_ni": 1.67, "u_board.mux_clk": 5.55}


@dataclass(frozen=True)
class Clock:
    net: str
    reaches_mhz: float
    needs_mhz: float

    @property
    def failure(self) -> str | None:
        if self.reaches_mhz >= HEADROOM * self.needs_mhz:
            return None
        return f"{self.net} reaches {self.reaches_mhz:.1f} MHz, under {HEADROOM} x {self.needs_mhz:g} MHz"


@dataclass(frozen=True)
class PinTime:
    name: str
    needs_ns: float
    given_ns: float  # the minimum that the datasheet guarantees

    @property
    def slack_ns(self) -> float:
        return self.given_ns - self.needs_ns

    @property
    def failure(self) -> str | None:
        if self.slack_ns >= 0:
            return None
        return f"{self.name} needs {self.needs_ns:.1f} ns, and the datasheet gives {self.given_ns:g} ns"


def clocks(image: Image, report: Report) -> list[Clock]:
    """Returns the clocks, the system clock first. It is an error if one is unknown, untimed or unconstrained."""
    needs = {"clk_i": image.board.clock_hz / 1e6, **(CLONE_CLOCKS_MHZ if image.design.is_clone else {})}
    # nextpnr joins the names of its buffers to a net's with `$`.
    found = {
        next((n for n in needs if n in net.split("$") or f"{n}_" in net.split("$")), net): figures
        for net, figures in report.clocks.items()
    }
    if found.keys() != needs.keys() or len(found) != len(report.clocks):
        raise FlowError(f"{image.name} should have the clocks {sorted(needs)}, and has {sorted(report.clocks)}")
    for net, need in needs.items():
        if not math.isclose(found[net][1], need, rel_tol=1e-3):
            raise FlowError(f"{image.board.constraints} does not constrain {net} to {need:g} MHz")
    return [Clock(net, found[net][0], need) for net, need in needs.items()]


def pin_times(family: Family, delays: Delays) -> list[PinTime]:
    data_setup, data_hold = delays.needs("data_i", "sdclk_i")
    load_setup, load_hold = delays.needs("load_ni", "sdclk_i")
    # The last bit must also get from the shift register to the flops that LOAD clocks.
    handover, _ = delays.needs("sdclk_i", "load_ni", through_flops=1)
    return [
        PinTime("DATA setup", data_setup, family.t_ds_ns),
        PinTime("DATA hold", data_hold, family.t_dh_ns),
        PinTime("LOAD setup", load_setup, family.t_lds_ns),
        # LOAD rises no sooner than t_sdcw after the last shifting edge.
        PinTime("LOAD hold", max(load_hold, handover), family.t_sdcw_ns),
    ]
