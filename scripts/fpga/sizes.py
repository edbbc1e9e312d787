"""The cores alone on an iCE40 HX1K, against the most logic cells that each may take."""

from dataclasses import dataclass
from pathlib import Path

from catalog import FAMILIES
from implement import Report, synthesize
from tools import PACKAGES, WORK, install, step


@dataclass(frozen=True)
class Bar:
    core: str
    clock_hz: int
    most_cells: int
    open_ports: str = ""


# The limits are for the first family, and for a controller with its default of one display.
FAMILY = FAMILIES[0]
BARS = (
    Bar("clone", 12_000_000, 700, "ram_o level_o lamp_test_o power_down_o prescale_o"),
    Bar("controller", 50_000_000, 80),
)


def measure(bar: Bar) -> Report:
    """nextpnr fails if the core does not fit."""
    folder, sources = WORK / f"size-{bar.core}", sorted(Path("rtl", bar.core).glob("*.sv"))
    parameters = {"FAMILY": FAMILY.number, "CLK_HZ": bar.clock_hz}
    netlist = synthesize(folder, "ice40", f"dotbench_{bar.core}", sources, parameters, bar.open_ports)
    report = folder / "report.json"
    place = ["nextpnr-ice40", "--hx1k", "--package", "tq144", "--seed", "1"]
    step([*place, "--json", netlist, "--report", report], [netlist], [report])
    return Report.read(report, "ice40")


def check(bars: tuple[Bar, ...] = BARS) -> list[str]:
    """Prints each core's size, and gives the faults."""
    install(PACKAGES["ice40"])
    faults = []
    for bar in bars:
        report = measure(bar)
        usage = f"{report.cells} cells and {report.block_rams} block RAMs"
        size = f"the {FAMILY.name} {bar.core} core takes {usage} of an HX1K"
        print(f"{size}; it may take {bar.most_cells} cells")
        if report.cells > bar.most_cells:
            faults.append(f"{size}, over its {bar.most_cells} cells")
    return faults
