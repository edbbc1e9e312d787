"""Takes batches through both simulators, and reports."""

import shutil
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path

import reference
import subject
from batch import Batch, into_batches
from compare import Difference, first_difference
from design import Design, generate
from known import Version, known_fault
from stimulus import stimulus
from tools import FlowError


@dataclass
class Outcome:
    compared: list[Design] = field(default_factory=list)
    refused: list[Design] = field(default_factory=list)
    # One for each design that differs.
    reports: list[str] = field(default_factory=list)
    # How many of those have a style on which this Verilator is known to fail.
    known_count: int = 0


@dataclass(frozen=True)
class Runner:
    dotbench: str
    seed: int
    work: Path
    verilator: Version

    def check(self, indices: list[int], jobs: int) -> Outcome:
        batches = into_batches([generate(self.seed, index) for index in indices])
        total = Outcome()
        with ThreadPoolExecutor(jobs) as pool:
            # After an error, `map` cancels the batches that have not started.
            for outcome in pool.map(self.check_batch, batches):
                for report in outcome.reports:
                    print(report, flush=True)
                total.compared += outcome.compared
                total.refused += outcome.refused
                total.reports += outcome.reports
                total.known_count += outcome.known_count
        return total

    def check_batch(self, batch: Batch) -> Outcome:
        folder = self.work / f"seed{self.seed}-{batch.designs[0].name}-x{len(batch.designs)}"
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir(parents=True)
        batch.write_sources(folder)
        inputs = stimulus(self.seed, batch.designs)
        try:
            seen = subject.simulate(self.dotbench, self.seed, batch, inputs, folder)
        except FlowError as error:
            # A refusal is no wrong verdict, but only the one that is known for the style is accepted.
            if batch.refusal and batch.refusal in str(error):
                return Outcome(refused=batch.designs)
            raise
        expected = reference.simulate(batch, inputs, folder)
        outcome = Outcome(compared=batch.designs)
        for design in batch.designs:
            if difference := first_difference(design, expected, seen):
                report = self.report(batch, design, difference, folder)
                if fault := known_fault(design, batch.mode, self.verilator):
                    report += f"\n  known: {fault}"
                    outcome.known_count += 1
                outcome.reports.append(report)
        return outcome

    def report(self, batch: Batch, design: Design, difference: Difference, folder: Path) -> str:
        return (
            f"difference: {folder / design.file_name}, built {batch.mode.value}\n"
            f"  style: {design.dialect.value}; {', '.join(design.styles)}\n"
            f"  first at {difference.time_ps / 1000:g} ns, on {difference.port}: "
            f"dotbench saw {difference.seen}, and {design.reference} gives {difference.expected}\n"
            f"  rerun: python3 scripts/generated --seed {self.seed} --only {design.index}"
        )


def summarise(outcome: Outcome, allow_known: bool) -> int:
    """Prints the totals, and returns the exit status."""
    for refusal in sorted({design.refusal or "" for design in outcome.refused}):
        count = sum(design.refusal == refusal for design in outcome.refused)
        print(f"generated: {count} not compared, as this Verilator refuses their style ({refusal})")
    if not outcome.compared:
        raise FlowError("no design was compared")
    netlists = sum(design.needs_netlist for design in outcome.compared)
    print(
        f"generated: {len(outcome.compared)} compared with Icarus ({netlists} of them on a Yosys netlist), "
        f"and {len(outcome.reports)} differ"
    )
    if outcome.known_count:
        print(f"generated: {outcome.known_count} of those that differ have a style that Verilator is known to misorder")
    allowed = outcome.known_count if allow_known else 0
    return 1 if len(outcome.reports) > allowed else 0
