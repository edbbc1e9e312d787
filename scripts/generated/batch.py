"""Designs that share one build, side by side in a top module. A build for each would take ten times as long."""

from dataclasses import dataclass
from enum import Enum
from pathlib import Path

from design import OWN_INPUTS, SHARED_INPUTS, Design
from module import bit_range, instance_text, module_text

MOST_DESIGNS = 40
TOP = "top"
TOP_FILE = "top.v"


class Mode(Enum):
    """Verilator optimises each of these differently."""

    TOGETHER = "side by side"
    ALONE = "alone"
    INTERNALS = "with internals"
    WAVEFORM = "with a waveform"


@dataclass(frozen=True)
class Batch:
    mode: Mode
    designs: list[Design]

    @property
    def refusal(self) -> str | None:
        return self.designs[0].refusal

    @property
    def inputs(self) -> dict[str, int]:
        own = {design.top_port(port): width for design in self.designs for port, width in OWN_INPUTS.items()}
        return dict.fromkeys(SHARED_INPUTS, 1) | own

    @property
    def outputs(self) -> dict[str, int]:
        return {design.top_port(port): width for design in self.designs for port, width in design.outputs.items()}

    def write_sources(self, folder: Path) -> None:
        ports = [f"input wire {bit_range(width)}{name}" for name, width in self.inputs.items()]
        ports += [f"output wire {bit_range(width)}{name}" for name, width in self.outputs.items()]
        instances = []
        for design in self.designs:
            (folder / design.file_name).write_text(design.text)
            connections = {port: port for port in SHARED_INPUTS}
            connections |= {port: design.top_port(port) for port in [*OWN_INPUTS, *design.outputs]}
            instances.append(instance_text(design.name, f"u_{design.name}", connections))
        (folder / TOP_FILE).write_text(module_text(TOP, ports, instances))


def mode_of(index: int) -> Mode:
    if index % 50 == 0:
        return Mode.ALONE
    return {1: Mode.INTERNALS, 2: Mode.WAVEFORM}.get(index % 10, Mode.TOGETHER)


def into_batches(designs: list[Design]) -> list[Batch]:
    """Designs that Verilator may refuse are kept apart, so that they take no others with them."""
    groups: dict[tuple[Mode, str | None], list[Design]] = {}
    for design in designs:
        groups.setdefault((mode_of(design.index), design.refusal), []).append(design)
    batches = []
    for (mode, _), group in groups.items():
        size = 1 if mode is Mode.ALONE else MOST_DESIGNS
        batches += [Batch(mode, group[start : start + size]) for start in range(0, len(group), size)]
    return batches
