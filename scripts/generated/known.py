"""Faults of Verilator that no option cures.

Verilator orders logic by whole variables. Its `split_var` setting gives each part a variable of its own, which hides
both faults below, but it cannot split a variable that has a variable index, or one that is public.
"""

import os
import re
from pathlib import Path

from batch import Mode
from design import INDEXED, READ_BACK, SELF_READ, Design
from tools import FlowError, run

Version = tuple[int, int]

# No release between 5.006 and this one has been tried.
FIRST_WITH_SELF_READ: Version = (5, 20)


def known_fault(design: Design, mode: Mode, verilator: Version) -> str | None:
    """The fault that a design is open to. This is no proof that a given difference comes from it."""

    def has_unsplit(style: str) -> bool:
        return style + INDEXED in design.styles or (mode is Mode.INTERNALS and style in design.styles)

    if has_unsplit(READ_BACK):
        return "Verilator misorders a block that writes a part of a variable, and then reads another part"
    if has_unsplit(SELF_READ) and verilator < FIRST_WITH_SELF_READ:
        return "Verilator before 5.020 misorders an assignment from one part of a variable to another"
    return None


def verilator_version() -> Version:
    """Of the Verilator that dotbench uses."""
    answer = run([os.environ.get("VERILATOR") or "verilator", "--version"], Path.cwd())
    numbers = re.search(r"Verilator (\d+)\.(\d+)", answer)
    if numbers is None:
        raise FlowError(f"cannot find Verilator's version in `{answer.strip()}`")
    return int(numbers[1]), int(numbers[2])
