"""The independent simulation: Icarus, on a Yosys netlist of each design that it cannot read."""

from pathlib import Path

from batch import TOP, TOP_FILE, Batch
from compare import Trace
from module import bit_range, indented, instance_text
from stimulus import Input
from timing import END_PS, GRID_PS, PERIODS_PS, RESET_END_PS
from tools import run


def simulate(batch: Batch, inputs: list[Input], folder: Path) -> Trace:
    sources = [design.file_name for design in batch.designs if not design.needs_netlist]
    unreadable = [design.file_name for design in batch.designs if design.needs_netlist]
    if unreadable:
        # Nothing is mapped to gates. Flops stay nonblocking assignments and clock gates stay assigns, so each signal
        # changes at the same step as in the source, and the netlist has no races of its own.
        script = f"read_verilog -sv -mem2reg {' '.join(unreadable)}; proc; opt_clean; write_verilog -noattr netlist.v"
        run(["yosys", "-q", "-p", script], folder)
        sources.append("netlist.v")
    (folder / "bench.v").write_text(bench_text(batch, inputs))
    run(["iverilog", "-g2012", "-s", "bench", "-o", "bench.vvp", "bench.v", TOP_FILE, *sources], folder)
    trace: Trace = {}
    for line in run(["vvp", "-n", "bench.vvp"], folder).splitlines():
        match line.split():
            case ["change", time, port, value]:
                trace.setdefault(port, {})[int(time)] = value
    return trace


def bench_text(batch: Batch, inputs: list[Input]) -> str:
    body = [f"reg {bit_range(width)}{port};" for port, width in batch.inputs.items()]
    body += [f"wire {bit_range(width)}{port};" for port, width in batch.outputs.items()]
    body.append(instance_text(TOP, "dut", {port: port for port in batch.inputs | batch.outputs}))
    for clock, period in PERIODS_PS.items():
        toggle = f"forever begin {clock.name} = !{clock.name}; #{period // 2}; end"
        body.append(f"initial begin {clock.name} = 0; #{GRID_PS}; {toggle} end")
    for port in batch.outputs:
        report = f'$display("change %0d {port} %b", $time, {port});'
        body.append(f"initial begin #{RESET_END_PS - 1}; forever begin {report} @({port}); end end")
    # At time 0, the `#0` lets every block of the designs start to wait first.
    assignments, now = ["#0;"], 0
    for time, port, value in inputs:
        delay = f"#{time - now} " if time > now else ""
        assignments.append(f"{delay}{port} = {value};")
        now = time
    body += ["initial begin", *indented(assignments), "end", f"initial #{END_PS} $finish;"]
    return "\n".join(["`timescale 1ps/1ps", "module bench;", *indented(body), "endmodule\n"])
