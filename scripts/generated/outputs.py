"""Output ports: direct, registered, and floating."""

from expressions import Expressions
from module import Module, Signal, bit_range
from timing import CLK

SIGNALS_PER_PORT = 6


def add_port(module: Module, stem: str, width: int) -> str:
    name = module.new_name(stem)
    module.outputs[name] = width
    return name


def add_outputs(module: Module, signals: list[Signal]) -> None:
    """Shows the signals that nothing reads, and some others. The rest stay inside, open to optimisation."""
    shown = [signal for signal in signals if signal not in module.used or module.chance(0.3)] or signals[-1:]
    # Where every output is registered, no pin shows at once that an input has changed.
    share_registered = module.rng.choice([0, 0.5, 1])
    registered = [signal for signal in shown if not signal.changes & CLK.rises and module.chance(share_registered)]
    direct = [signal for signal in shown if signal not in registered]
    for group in (registered, direct):
        for start in range(0, len(group), SIGNALS_PER_PORT):
            members = group[start : start + SIGNALS_PER_PORT]
            width = sum(signal.width for signal in members)
            value = f"{{{', '.join(map(str, members))}}}"
            if group is registered:
                flop = module.declare("q", width, True)
                module.add_clocked("posedge clk", [f"{flop} <= {value};"])
                value = flop
            module.items.append(f"assign {add_port(module, 'out', width)} = {value};")


def add_floating_output(module: Module) -> None:
    logic = Expressions(module, module.signals)
    width = module.rng.choice([1, 1, 2, 4])
    port = Signal(add_port(module, "pad", width), width, frozenset())
    enable, value, floating = logic.condition(), logic.value(width), f"{width}'bz"
    style = module.rng.choice(
        ["whole", "per bit", "open drain", "bufif", "two drivers", "in a block", "in a submodule"]
    )
    module.styles.add(f"Z {style}")
    pins = [port.part(bit, 1) for bit in range(width)]
    match style:
        case "whole":
            module.items.append(f"assign {port} = {enable} ? {value} : {floating};")
        case "per bit":
            module.items += [f"assign {pin} = {logic.condition()} ? {logic.value(1)} : 1'bz;" for pin in pins]
        case "open drain":
            module.items += [f"assign {pin} = {logic.value(1)} ? 1'bz : 1'b0;" for pin in pins]
        case "bufif":
            for pin in pins:
                gate = f"bufif{module.rng.randrange(2)} {module.new_name('buffer')}"
                module.items.append(f"{gate} ({pin}, {logic.value(1)}, {logic.condition()});")
        case "two drivers":
            select = logic.operand(2)
            module.items += [f"assign {port} = {select} == 2'd{n} ? {logic.value(width)} : {floating};" for n in (1, 2)]
        case "in a block":
            variable = module.declare("drive", width, True)
            module.add_comb([f"{variable} = {enable} ? {value} : {floating};"])
            module.items.append(f"assign {port} = {variable};")
        case _:
            ports = ["input wire enable", f"input wire {bit_range(width)}value", f"output wire {bit_range(width)}pad"]
            body = [f"assign pad = enable ? value : {floating};"]
            module.add_instance(ports, body, {"enable": enable, "value": value, "pad": str(port)})


def add_floating_flop(module: Module) -> None:
    """An output from a flop that is sometimes loaded with Z."""
    module.styles.add("Z from a flop")
    logic = Expressions(module, module.stable_at(CLK.rises))
    width = module.rng.choice([1, 4])
    flop = module.declare("q", width, True)
    module.add_clocked("posedge clk", [f"{flop} <= {logic.condition()} ? {logic.value(width)} : {width}'bz;"])
    module.items.append(f"assign {add_port(module, 'pad', width)} = {flop};")
