"""Random expressions. None divides or indexes out of range, so none makes an X of known operands."""

from module import Module, Signal, bit_range
from timing import Steps


class Expressions:
    """Writes expressions over some signals, and notes when their values may change."""

    def __init__(self, module: Module, signals: list[Signal]) -> None:
        self.module = module
        self.rng = module.rng
        self.signals = signals
        self.changes: Steps = frozenset()

    def read(self, signals: list[Signal]) -> Signal:
        """Picks a signal. Often it is one of the newest, which makes long chains."""
        signal = self.rng.choice(signals[-3:] if self.module.chance(0.55) else signals)
        self.module.used.add(signal)
        self.changes |= signal.changes
        return signal

    def indexable(self, width: int) -> Signal:
        """A signal with at least `width` bits. The data inputs always qualify."""
        return self.read([signal for signal in self.signals if signal.is_indexable and signal.width >= max(width, 2)])

    def constant(self, width: int) -> str:
        return f"{width}'h{self.rng.getrandbits(width):x}"

    def operand(self, width: int) -> str:
        signal = self.read(self.signals)
        if signal.width < width:
            return f"{{{self.operand(width - signal.width)}, {signal}}}"
        return signal.part(self.rng.randint(0, signal.width - width), width)

    def value(self, width: int, depth: int = 2) -> str:
        if depth == 0 or self.module.chance(0.25):
            return self.operand(width)
        if width == 1:
            return self.condition(depth)
        left = self.value(width, depth - 1)
        match self.rng.randrange(10):
            case 0:
                return f"(~{left})"
            case 1:
                return f"({self.value(1, depth - 1)} ? {left} : {self.value(width, depth - 1)})"
            case 2:
                return f"({left} {self.rng.choice(['<<', '>>'])} {self.operand(1 if width < 4 else 2)})"
            case 3:
                return f"({left} {self.rng.choice('+-^')} {self.constant(width)})"
            case 4:
                return f"{self.function(width)}({left}, {self.operand(width)})"
            case _:
                return f"({left} {self.rng.choice('++-^^&|')} {self.value(width, depth - 1)})"

    def condition(self, depth: int = 1) -> str:
        width = self.rng.randint(2, 3)
        match self.rng.randrange(10):
            case 0:
                return f"(!{self.value(1, depth - 1)})"
            case 1:
                return f"({self.rng.choice('&|^')}{self.operand(width)})"
            case 2:
                return f"({self.operand(width)} {self.rng.choice(['==', '!='])} {self.constant(width)})"
            case 3:
                return f"({self.operand(width)} {self.rng.choice(['<', '>=', '=='])} {self.operand(width)})"
            case 4:
                return f"($signed({self.operand(width)}) < $signed({self.operand(width)}))"
            case 5:
                return self.indexable(4).bit(self.operand(2))
            case _:
                operator = self.rng.choice(["&&", "||", "&", "|", "^", "^"])
                return f"({self.value(1, depth - 1)} {operator} {self.value(1, depth - 1)})"

    def function(self, width: int) -> str:
        """Declares a function of two arguments, and returns its name."""
        self.module.styles.add("function")
        name = self.module.new_name("mix")
        bits = bit_range(width)
        bodies = [
            f"{name} = x > y ? x - y : y;",
            f"{name} = {{x[0], x[{width - 1}:1]}} ^ y;",
            f"begin {name} = x; if (y[0]) {name} = {name} + y; end",
        ]
        header = f"function automatic {bits}{name}(input {bits}x, input {bits}y);"
        self.module.declarations.append(f"{header}\n  {self.rng.choice(bodies)}\nendfunction")
        return name
