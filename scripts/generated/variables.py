"""Variables whose parts have different writers: vectors, structs, and packed and unpacked arrays."""

from dataclasses import replace
from enum import Enum, auto
from functools import partial
from itertools import accumulate

import writers
from clocking import Domain
from expressions import Expressions
from module import Dialect, Module, Signal, bit_range


class Shape(Enum):
    SEPARATE = "separate variables"
    VECTOR = "shared vector"
    STRUCT = "shared struct"
    PACKED_ARRAY = "shared packed array"
    UNPACKED_ARRAY = "shared unpacked array"


class Writer(Enum):
    BLOCK = auto()
    ASSIGN = auto()
    LATCH = auto()
    REGISTER = auto()
    PIPELINE_FLOP = auto()


COMBINATIONAL = [Writer.BLOCK] * 7 + [Writer.LATCH]
CLOCKED = [Writer.REGISTER] * 4 + [Writer.PIPELINE_FLOP]
PACKED_SHAPES = {
    Dialect.VERILOG: [Shape.VECTOR],
    Dialect.SIMPLE_SV: [Shape.VECTOR, Shape.PACKED_ARRAY, Shape.PACKED_ARRAY],
    Dialect.FULL_SV: [Shape.VECTOR, Shape.STRUCT, Shape.STRUCT],
}


def add_variable(module: Module, domains: list[Domain]) -> None:
    packed = module.rng.choice(PACKED_SHAPES[module.dialect])
    shape = module.rng.choice([packed, packed, packed, Shape.UNPACKED_ARRAY, Shape.SEPARATE])
    assigns = [Writer.ASSIGN] * 3
    blocks = COMBINATIONAL + assigns if module.dialect is Dialect.FULL_SV else COMBINATIONAL
    if shape is Shape.SEPARATE:
        choices = COMBINATIONAL + CLOCKED + assigns
    elif shape is Shape.UNPACKED_ARRAY and module.chance(0.4):
        choices = blocks + CLOCKED
    else:
        choices = module.rng.choice([blocks, blocks, CLOCKED, CLOCKED, assigns])
    add_parts(module, domains, shape, module.rng.choices(choices, k=module.rng.randint(2, 5)))


def add_mixed_variable(module: Module, domains: list[Domain]) -> None:
    """A packed variable with both clocked and combinational bits."""
    module.styles.add("clocked and combinational bits")
    comb = Writer.ASSIGN if module.dialect is Dialect.FULL_SV and module.chance(0.5) else Writer.BLOCK
    kinds = [comb, Writer.REGISTER, *module.rng.choices(COMBINATIONAL + CLOCKED, k=2)]
    module.rng.shuffle(kinds)
    add_parts(module, domains, module.rng.choice(PACKED_SHAPES[module.dialect]), kinds)


def add_parts(module: Module, domains: list[Domain], shape: Shape, kinds: list[Writer]) -> None:
    """Declares a variable with one part for each of `kinds`. Logic reads only earlier parts, so no bit is in a loop."""
    module.styles.add(shape.value)
    blocks: list[list[str]] = [[] for _ in range(module.rng.randint(1, 3))]
    registers: dict[Domain, list[Signal]] = {}
    for part, kind in zip(declare_parts(module, shape, kinds), kinds, strict=True):
        logic = Expressions(module, module.signals)
        match kind:
            case Writer.BLOCK:
                block = module.rng.choice(blocks)
                # Two blocks that both glitch the variable that they read would wake each other for ever.
                block.append(writers.comb_statement(logic, part, may_glitch=block is blocks[0]))
                changes = logic.changes
            case Writer.ASSIGN:
                writers.add_continuous(logic, part)
                changes = logic.changes
            case Writer.LATCH:
                changes = writers.add_latch(module, part, is_whole_variable=shape is Shape.SEPARATE)
            case Writer.PIPELINE_FLOP:
                changes = writers.add_pipeline_flop(module, part)
            case Writer.REGISTER:
                domain = module.rng.choice(domains)
                registers.setdefault(domain, []).append(part)
                changes = domain.changes
        module.signals.append(replace(part, changes=changes))
    for block in blocks:
        if block:
            module.add_comb(block)
    for domain, parts in registers.items():
        module.deferred.append(partial(writers.add_registers, module, domain, parts))


def declare_parts(module: Module, shape: Shape, kinds: list[Writer]) -> list[Signal]:
    """Returns the parts in random order. When they change is not known yet."""
    count = len(kinds)
    widths = module.rng.choices(module.rng.choice([[1], [1, 1, 2, 3, 4], [1, 2, 4, 8]]), k=count)
    data_type = module.data_type(is_procedural=Writer.ASSIGN not in kinds)
    name = module.new_name("v")
    match shape:
        case Shape.SEPARATE:
            return [
                Signal(module.declare("v", width, kind is not Writer.ASSIGN), width, frozenset())
                for width, kind in zip(widths, kinds, strict=True)
            ]
        case Shape.VECTOR:
            # Unused bits move the parts across the ends of Verilator's 32- and 64-bit words.
            *offsets, total = accumulate(widths, initial=module.rng.choice([0, 0, 0, 0, 29, 61]))
            declaration = f"{data_type} {bit_range(total)}{name};"
            parts = [Signal(name, width, frozenset(), offset) for width, offset in zip(widths, offsets, strict=True)]
        case Shape.STRUCT:
            members = " ".join(f"logic {bit_range(width)}m{number};" for number, width in enumerate(widths))
            declaration = f"struct packed {{{members}}} {name};"
            parts = [
                Signal(f"{name}.m{number}", width, frozenset(), is_indexable=False)
                for number, width in enumerate(widths)
            ]
        case Shape.PACKED_ARRAY | Shape.UNPACKED_ARRAY:
            width = max(widths)
            if shape is Shape.PACKED_ARRAY:
                declaration = f"{data_type} [{count - 1}:0][{width - 1}:0] {name};"
            else:
                declaration = f"{data_type} {bit_range(width)}{name} [0:{count - 1}];"
            parts = [Signal(f"{name}[{number}]", width, frozenset()) for number in range(count)]
    module.declarations.append(declaration)
    module.rng.shuffle(parts)
    return parts


def add_memory(module: Module, domain: Domain) -> None:
    """Four words, written as a register file or as a shift register, and read at a variable address."""
    module.styles.add("memory")
    width = module.rng.randint(2, 8)
    name = module.new_name("memory")
    module.declarations.append(f"{module.data_type(True)} {bit_range(width)}{name} [0:3];")

    def add_write_port() -> None:
        logic = Expressions(module, module.stable_at(domain.samples_at))
        if module.chance(0.5):
            write = [f"if ({logic.condition()}) {name}[{logic.operand(2)}] <= {logic.value(width)};"]
        else:
            loop, index = module.loop(1, 4)
            write = [f"{name}[0] <= {logic.value(width)};", f"{loop} {name}[{index}] <= {name}[{index} - 1];"]
        loop, index = module.loop(0, 4)
        domain.add_block(module, [f"{loop} {name}[{index}] <= {logic.constant(width)};"], write)

    module.deferred.append(add_write_port)
    address = Expressions(module, module.signals)
    word = module.declare("word", width, False)
    module.items.append(f"assign {word} = {name}[{address.operand(2)}];")
    module.signals.append(Signal(word, width, domain.changes | address.changes))
