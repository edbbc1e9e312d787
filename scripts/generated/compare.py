"""Comparing two simulations by the settled value of each output at every instant."""

from dataclasses import dataclass

from design import Design
from timing import END_PS, RESET_END_PS
from tools import FlowError

# For each port of the top module, its last value at each picosecond at which it changed, such as "01zz".
Trace = dict[str, dict[int, str]]


@dataclass(frozen=True, order=True)
class Difference:
    time_ps: int
    port: str
    expected: str
    seen: str


def first_difference(design: Design, expected: Trace, seen: Trace) -> Difference | None:
    differences = []
    for port in design.outputs:
        reference = after_reset(expected, design.top_port(port), "the reference")
        subject = after_reset(seen, design.top_port(port), "dotbench")
        if any("x" in value for value in reference.values()):
            raise FlowError(f"the reference has an X on {port} of {design.file_name} after reset")
        expected_value = seen_value = ""
        for time in sorted(reference.keys() | subject.keys()):
            expected_value = reference.get(time, expected_value)
            seen_value = subject.get(time, seen_value)
            if expected_value != seen_value:
                differences.append(Difference(time, port, expected_value, seen_value))
                break
    return min(differences, default=None)


def after_reset(trace: Trace, port: str, source: str) -> dict[int, str]:
    """A port's value at the end of the first reset, and its changes from then on."""
    changes = trace.get(port, {})
    earlier = [time for time in changes if time <= RESET_END_PS]
    if not earlier:
        raise FlowError(f"{source} gave no starting value for {port}")
    later = {time: value for time, value in changes.items() if RESET_END_PS < time < END_PS}
    return {RESET_END_PS: changes[max(earlier)], **later}
