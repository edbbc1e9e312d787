"""Clock domains: ports, and divided, gated and inverted clocks, on either edge and with each kind of reset."""

from dataclasses import dataclass

from expressions import Expressions
from module import Module, Signal, indented
from timing import CLK, CLK_FIFTH, CLK_HALF, PERIODS_PS, STROBE, Clock, Instant, Steps, after, at


@dataclass(frozen=True)
class Reset:
    condition: str
    # For an asynchronous reset: its event, and the steps at which it changes.
    event: str | None = None
    changes: Steps = frozenset()


SYNCHRONOUS = Reset("rst")
ASYNCHRONOUS = [Reset("rst", "posedge rst", at(Instant.RESET)), Reset("!rst_n", "negedge rst_n", at(Instant.RESET))]


@dataclass(frozen=True)
class Domain:
    event: str
    samples_at: Steps
    reset: Reset

    @property
    def changes(self) -> Steps:
        """When this domain's flops may change."""
        return after(self.samples_at | self.reset.changes)

    def add_block(self, module: Module, in_reset: list[str], otherwise: list[str]) -> None:
        events = f"{self.event} or {self.reset.event}" if self.reset.event else self.event
        first_branch = [f"if ({self.reset.condition}) begin", *indented(in_reset)]
        module.add_clocked(events, [*first_branch, "end else begin", *indented(otherwise), "end"])


def new_domain(module: Module) -> Domain:
    makers = [clock_port, inverted_clock, divided_clock, gated_clock, strobe_clock]
    clock = module.rng.choices(makers, [10, 1, 3, 3, 1])[0](module)
    event, steps = f"posedge {clock.name}", clock.rises
    if module.chance(0.25):
        module.styles.add("falling edge")
        event, steps = f"negedge {clock.name}", clock.falls
    # Any clock but a port may stand still during reset, so its flops need an asynchronous one from a port.
    is_port = clock in PERIODS_PS
    if is_port and module.chance(0.5):
        return Domain(event, steps, SYNCHRONOUS)
    module.styles.add("asynchronous reset")
    if is_port and module.chance(0.3):
        return Domain(event, steps, synchronised_reset(module))
    return Domain(event, steps, module.rng.choice(ASYNCHRONOUS))


def synchronised_reset(module: Module) -> Reset:
    module.styles.add("reset synchroniser")
    stages = module.declare("rst_sync", 2, True)
    domain = Domain("posedge clk", CLK.rises, module.rng.choice(ASYNCHRONOUS))
    domain.add_block(module, [f"{stages} <= 2'b00;"], [f"{stages} <= {{{stages}[0], 1'b1}};"])
    name = module.declare("rst_local_n", 1, False)
    module.items.append(f"assign {name} = {stages}[1];")
    return Reset(f"!{name}", f"negedge {name}", domain.changes)


def clock_port(module: Module) -> Clock:
    clock = module.rng.choice([CLK, CLK, CLK, CLK_HALF, CLK_FIFTH])
    if clock is not CLK:
        module.styles.add("coincident clocks")
    return clock


def strobe_clock(module: Module) -> Clock:
    module.styles.add("input as clock")
    return STROBE


def inverted_clock(module: Module) -> Clock:
    module.styles.add("inverted clock")
    source = clock_port(module)
    name = module.declare("clk_inverted", 1, False)
    module.items.append(f"assign {name} = ~{source.name};")
    return Clock(name, source.falls, source.rises)


def divided_clock(module: Module) -> Clock:
    """The top bit of a counter, which reset sets high. The counter's own clock may be derived too."""
    module.styles.add("divided clock")
    source = module.rng.choices([clock_port, divided_clock, gated_clock], [6, 1, 1])[0](module)
    domain = Domain(f"posedge {source.name}", source.rises, module.rng.choice(ASYNCHRONOUS))
    width = module.rng.randint(1, 2)
    counter = Signal(module.declare("divider", width, True), width, domain.changes)
    domain.add_block(module, [f"{counter} <= {width}'d{2**width - 1};"], [f"{counter} <= {counter} + {width}'d1;"])
    module.signals.append(counter)
    # Reset makes a rise too. No flop samples at it, as reset is holding them all, but it opens a latch.
    return Clock(counter.part(width - 1, 1), domain.changes, after(source.rises))


def gated_clock(module: Module) -> Clock:
    """A port's clock and an enable that can change only while that clock is low."""
    module.styles.add("gated clock")
    source = clock_port(module)
    name = module.declare("clk_gated", 1, False)
    enable = Expressions(module, module.stable_at(source.rises | source.falls)).condition()
    if module.chance(0.3):
        ports = ["input wire clk", "input wire enable", "output wire gated"]
        body = ["reg held;", "always @* if (!clk) held = enable;", "assign gated = clk & held;"]
        module.add_instance(ports, body, {"clk": source.name, "enable": enable, "gated": name})
    else:
        held = module.declare("enable", 1, True)
        if module.chance(0.5):
            module.add_latch(f"if (!{source.name}) {held} = {enable};")
        else:
            module.add_clocked(f"negedge {source.name}", [f"{held} <= {enable};"])
        module.items.append(f"assign {name} = {source.name} & {held};")
    return Clock(name, source.rises, source.falls)


def latch_enable(module: Module) -> Clock:
    """An enable that is high at some time in the first reset, so that the latch loses its X."""
    match module.rng.randrange(5):
        case 0 | 1:
            return STROBE
        case 2:
            return CLK
        case 3:
            return Clock("!clk", CLK.falls, CLK.rises)
        case _:
            return divided_clock(module)
