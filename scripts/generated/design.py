"""One design, which depends on the seed and its index alone."""

import random
import textwrap
from dataclasses import dataclass

import outputs
import variables
from clocking import new_domain
from module import Dialect, Module, Signal, bit_range, module_text
from timing import CLK, PERIODS_PS, Instant, at

# Designs that are built side by side share the clocks and the resets, and have the other inputs to themselves.
SHARED_INPUTS = [*(clock.name for clock in PERIODS_PS), "rst", "rst_n"]
DATA_INPUTS = {"a": 8, "b": 8}
OWN_INPUTS = {**DATA_INPUTS, "strobe": 1}


@dataclass(frozen=True)
class Design:
    index: int
    name: str
    dialect: Dialect
    styles: list[str]
    outputs: dict[str, int]
    text: str
    # The error with which older Verilators refuse one of the design's styles, if there is one.
    refusal: str | None

    @property
    def file_name(self) -> str:
        return self.name + (".v" if self.dialect is Dialect.VERILOG else ".sv")

    @property
    def needs_netlist(self) -> bool:
        return self.dialect is Dialect.FULL_SV

    @property
    def reference(self) -> str:
        return "Icarus on a Yosys netlist" if self.needs_netlist else "Icarus on the source"

    def top_port(self, port: str) -> str:
        """What one of the design's own ports is called on the top module."""
        return f"{self.name}_{port}"


def generate(seed: int, index: int) -> Design:
    rng = random.Random(f"design {seed} {index}")
    dialect = rng.choices(list(Dialect), [2, 1, 2])[0]
    module = Module(f"d{index}", dialect, rng)
    if module.chance(0.1):
        module.styles.add("clock as data")
        module.signals.append(Signal(CLK.name, 1, CLK.rises | CLK.falls))
    module.signals += [Signal(name, width, at(Instant.DATA)) for name, width in DATA_INPUTS.items()]
    input_count = len(module.signals)

    domains = [new_domain(module)]
    for _ in range(rng.randint(1, 3)):
        variables.add_variable(module, domains)
        if module.chance(0.4):
            domains.append(new_domain(module))
    if module.chance(0.15):
        variables.add_memory(module, rng.choice(domains))
    refusal = None
    if index % 10 == 3:
        variables.add_mixed_variable(module, domains)
        refusal = "BLKANDNBLK"
    elif index % 50 == 24:
        outputs.add_floating_flop(module)
        refusal = "Unsupported tristate construct"
    if module.chance(0.15):
        outputs.add_floating_output(module)
    for write_block in module.deferred:
        write_block()
    outputs.add_outputs(module, module.signals[input_count:])
    # The order of blocks means nothing in the language, but a simulator's schedule may depend on it.
    rng.shuffle(module.items)

    styles = sorted(module.styles)
    return Design(index, module.name, dialect, styles, module.outputs, source_text(module, seed), refusal)


def source_text(module: Module, seed: int) -> str:
    summary = f"Generated from seed {seed}. {module.dialect.value}: {', '.join(sorted(module.styles))}."
    comment = textwrap.fill(summary, 120, initial_indent="// ", subsequent_indent="// ")
    ports = [f"input wire {name}" for name in SHARED_INPUTS]
    ports += [f"input wire {bit_range(width)}{name}" for name, width in OWN_INPUTS.items()]
    ports += [f"output wire {bit_range(width)}{name}" for name, width in module.outputs.items()]
    return "\n".join([comment, module_text(module.name, ports, module.declarations + module.items), *module.submodules])
