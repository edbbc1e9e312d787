"""A module while it is being written: its text so far, and the signals that further logic may read."""

import random
from collections.abc import Callable
from dataclasses import dataclass, field
from enum import Enum

from timing import Steps


class Dialect(Enum):
    VERILOG = "Verilog-2001"
    # With packed arrays, which Yosys 0.23 cannot read.
    SIMPLE_SV = "simple SystemVerilog"
    # With structs, always_comb, and variables that both blocks and assigns write, on which Icarus 11 fails.
    FULL_SV = "SystemVerilog"


@dataclass(frozen=True)
class Signal:
    """The bits of `variable` from `offset` up, or all of it if there is no offset."""

    variable: str
    width: int
    changes: Steps
    offset: int | None = None
    # Yosys 0.23 cannot index a struct's member with a variable.
    is_indexable: bool = True

    def __str__(self) -> str:
        return self.part(0, self.width)

    def part(self, low: int, width: int) -> str:
        if self.offset is None and width == self.width:
            return self.variable
        low += self.offset or 0
        return f"{self.variable}[{low}]" if width == 1 else f"{self.variable}[{low + width - 1}:{low}]"

    def bit(self, index: str) -> str:
        return f"{self.variable}[{self.offset} + {index}]" if self.offset else f"{self.variable}[{index}]"


@dataclass
class Module:
    name: str
    dialect: Dialect
    rng: random.Random
    signals: list[Signal] = field(default_factory=list)
    used: set[Signal] = field(default_factory=set)
    outputs: dict[str, int] = field(default_factory=dict)
    styles: set[str] = field(default_factory=set)
    declarations: list[str] = field(default_factory=list)
    items: list[str] = field(default_factory=list)
    submodules: list[str] = field(default_factory=list)
    # These write the clocked blocks once every signal exists, so that the design has feedback.
    deferred: list[Callable[[], None]] = field(default_factory=list)
    name_count: int = 0

    def chance(self, probability: float) -> bool:
        return self.rng.random() < probability

    def new_name(self, stem: str) -> str:
        self.name_count += 1
        return f"{stem}{self.name_count}"

    def data_type(self, is_procedural: bool) -> str:
        if self.dialect is not Dialect.VERILOG:
            return "logic"
        return "reg" if is_procedural else "wire"

    def declare(self, stem: str, width: int, is_procedural: bool) -> str:
        name = self.new_name(stem)
        self.declarations.append(f"{self.data_type(is_procedural)} {bit_range(width)}{name};")
        return name

    def stable_at(self, steps: Steps) -> list[Signal]:
        return [signal for signal in self.signals if not signal.changes & steps]

    def add_block(self, header: str, statements: list[str]) -> None:
        self.items.append("\n".join([f"{header} begin", *indented(statements), "end"]))

    def add_comb(self, statements: list[str]) -> None:
        self.add_block("always_comb" if self.dialect is Dialect.FULL_SV else "always @*", statements)

    def add_latch(self, statement: str) -> None:
        self.add_block("always_latch" if self.dialect is Dialect.FULL_SV else "always @*", [statement])

    def add_clocked(self, events: str, statements: list[str]) -> None:
        keyword = "always" if self.dialect is Dialect.VERILOG else "always_ff"
        self.add_block(f"{keyword} @({events})", statements)

    def add_instance(self, ports: list[str], body: list[str], connections: dict[str, str]) -> None:
        """Adds a new submodule, and its one instance."""
        self.styles.add("submodule")
        instance = self.new_name("sub")
        self.submodules.append(module_text(f"{self.name}_{instance}", ports, body))
        self.items.append(instance_text(f"{self.name}_{instance}", instance, connections))

    def loop(self, start: int, stop: int) -> tuple[str, str]:
        """The header of a for loop, and its variable, which no other loop shares."""
        self.styles.add("for loop")
        index = self.new_name("i")
        if self.dialect is Dialect.VERILOG:
            self.declarations.append(f"integer {index};")
            return f"for ({index} = {start}; {index} < {stop}; {index} = {index} + 1)", index
        return f"for (int {index} = {start}; {index} < {stop}; {index}++)", index


def bit_range(width: int) -> str:
    return "" if width == 1 else f"[{width - 1}:0] "


def indented(texts: list[str]) -> list[str]:
    return [f"  {line}" for text in texts for line in text.splitlines()]


def module_text(name: str, ports: list[str], body: list[str]) -> str:
    return "\n".join([f"module {name} (", ",\n".join(indented(ports)), ");", *indented(body), "endmodule\n"])


def instance_text(module: str, instance: str, connections: dict[str, str]) -> str:
    ports = ", ".join(f".{port}({signal})" for port, signal in connections.items())
    return f"{module} {instance} ({ports});"
