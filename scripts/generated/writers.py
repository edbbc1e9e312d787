"""The ways to give a signal its value: a statement, an assign, a submodule, a latch or a flop."""

from clocking import Domain, latch_enable
from expressions import Expressions
from module import Dialect, Module, Signal, bit_range
from timing import CLK, Steps, after


def comb_statement(logic: Expressions, target: Signal, may_glitch: bool) -> str:
    """Assigns `target` on every path; with `may_glitch`, perhaps several times."""
    module, width = logic.module, target.width
    match module.rng.randrange(10):
        case 0:
            return f"if ({logic.condition()}) {target} = {logic.value(width)};\nelse {target} = {logic.value(width)};"
        case 1:
            module.styles.add("case")
            arms = [f"  {label}: {target} = {logic.value(width, 1)};" for label in ["2'd0", "2'd1, 2'd3", "default"]]
            return "\n".join([f"case ({logic.operand(2)})", *arms, "endcase"])
        case 2 if width > 1 and target.is_indexable:
            loop, index = module.loop(1, width)
            return f"{target.part(0, 1)} = {logic.value(1)};\n{loop} {chain_link(logic, target, index)}"
        case 3 | 4 if may_glitch:
            return f"{target} = {logic.constant(width)};\nif ({logic.condition()}) {target} = {logic.value(width)};"
        case 5 if may_glitch:
            loop, index = module.loop(0, 3)
            addend = logic.indexable(3).bit(index)
            return f"{target} = {logic.value(width, 1)};\n{loop} {target} = {target} + {addend};"
        case _:
            return f"{target} = {logic.value(width)};"


def chain_link(logic: Expressions, target: Signal, index: str) -> str:
    logic.module.styles.add("bit chain")
    other = logic.indexable(target.width).bit(index)
    return f"{target.bit(index)} = {target.bit(f'{index} - 1')} {logic.rng.choice('^^|&')} {other};"


def add_continuous(logic: Expressions, target: Signal) -> None:
    module, width = logic.module, target.width
    match module.rng.randrange(6):
        case 0:
            bits = bit_range(width)
            ports = [f"input wire {bits}x", f"input wire {bits}y", f"output reg {bits}result"]
            body = [f"always @* result = x {module.rng.choice('+-^')} y;"]
            module.add_instance(
                ports, body, {"x": logic.value(width), "y": logic.operand(width), "result": str(target)}
            )
        case 1 if width > 1 and target.is_indexable:
            module.styles.add("generate loop")
            index = module.new_name("g")
            module.declarations.append(f"genvar {index};")
            module.items.append(f"assign {target.part(0, 1)} = {logic.value(1)};")
            loop = f"generate for ({index} = 1; {index} < {width}; {index} = {index} + 1) begin : chain_{index}"
            module.items.append(f"{loop}\n  assign {chain_link(logic, target, index)}\nend endgenerate")
        case _:
            module.items.append(f"assign {target} = {logic.value(width)};")


def add_latch(module: Module, target: Signal, is_whole_variable: bool) -> Steps:
    """Returns when the latch may change."""
    module.styles.add("latch")
    enable = latch_enable(module)
    logic = Expressions(module, module.stable_at(enable.falls))
    is_nonblocking = is_whole_variable and module.dialect is Dialect.VERILOG and module.chance(0.5)
    # Yosys 0.23 refuses a function call in always_latch.
    value = logic.operand(target.width) if module.dialect is Dialect.FULL_SV else logic.value(target.width)
    module.add_latch(f"if ({enable.name}) {target} {'<=' if is_nonblocking else '='} {value};")
    changes = enable.rises | logic.changes
    # Verilator takes a latch's `<=` for `=`, and warns. Nothing here may depend on which it is.
    return changes | after(changes) if is_nonblocking else changes


def add_pipeline_flop(module: Module, target: Signal) -> Steps:
    """A flop with no reset. It reads only older signals, so that its X is flushed. Returns when it may change."""
    module.styles.add("flop without reset")
    value = Expressions(module, module.stable_at(CLK.rises)).value(target.width)
    module.add_clocked("posedge clk", [f"{target} <= {value};"])
    return after(CLK.rises)


def add_registers(module: Module, domain: Domain, targets: list[Signal]) -> None:
    signals = module.stable_at(domain.samples_at)
    in_reset, otherwise = [], []
    for target in targets:
        logic = Expressions(module, module.rng.sample(signals, len(signals)))
        in_reset.append(f"{target} <= {logic.constant(target.width)};")
        otherwise.append(clocked_statement(logic, target))
    domain.add_block(module, in_reset, otherwise)


def clocked_statement(logic: Expressions, target: Signal) -> str:
    width = target.width
    match logic.rng.randrange(7):
        case 0:
            return f"if ({logic.condition()}) {target} <= {logic.value(width)};"
        case 1:
            return f"{target} <= {target} + {logic.value(width, 1)};"
        case 2 if width > 1:
            return f"{target} <= {{{target.part(0, width - 1)}, {logic.value(1)}}};"
        case 3:
            bit = target.part(logic.rng.randrange(width), 1)
            return f"{target} <= {logic.value(width)};\nif ({logic.condition()}) {bit} <= {logic.value(1)};"
        case _:
            return f"{target} <= {logic.value(width)};"
