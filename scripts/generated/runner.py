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
from stimulus import stimulus
from tools import FlowError


@dataclass
class Outcome:
    compared: list[Design] = field(default_factory=list)
    refused: list[Design] = field(default_factory=list)
    # One for each design that differs.
    reports: list[str] = field(default_factory=list)
    # How many of those dotbench warns of.
    warned_count: int = 0


@dataclass(frozen=True)
class Runner:
    dotbench: str
    seed: int
    work: Path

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
                total.warned_count += outcome.warned_count
        return total

    def simulate(self, batch: Batch, name: str) -> tuple[subject.Simulation, Path]:
        """Runs a batch in dotbench, in a new folder of that name."""
        folder = self.work / f"seed{self.seed}-{name}"
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir(parents=True)
        batch.write_sources(folder)
        return subject.simulate(self.dotbench, self.seed, batch, stimulus(self.seed, batch.designs), folder), folder

    def check_batch(self, batch: Batch) -> Outcome:
        try:
            seen, folder = self.simulate(batch, f"{batch.designs[0].name}-x{len(batch.designs)}")
        except FlowError as error:
            return self.check_without_refused(batch, error)
        expected = reference.simulate(batch, stimulus(self.seed, batch.designs), folder)
        outcome = Outcome(compared=batch.designs)
        for design in batch.designs:
            if difference := first_difference(design, expected, seen.trace):
                report = self.report(batch, design, difference, folder)
                # The warning must be about this design, and not about one beside it.
                alone, _ = self.simulate(Batch(batch.mode, [design]), f"{design.name}-alone")
                outcome.reports.append("\n  dotbench warns: ".join([report, *alone.fault_warnings]))
                outcome.warned_count += bool(alone.fault_warnings)
        return outcome

    def check_without_refused(self, batch: Batch, error: FlowError) -> Outcome:
        """A refusal is no wrong verdict, but only the one that is known for a design's style is accepted."""
        errors = [line for line in str(error).splitlines() if batch.refusal and batch.refusal in line]
        refused = [design for design in batch.designs if any(f" {design.file_name}:" in line for line in errors)]
        if not refused:
            raise error
        others = [design for design in batch.designs if design not in refused]
        outcome = self.check_batch(Batch(batch.mode, others)) if others else Outcome()
        outcome.refused += refused
        return outcome

    def report(self, batch: Batch, design: Design, difference: Difference, folder: Path) -> str:
        return (
            f"difference: {folder / design.file_name}, built {batch.mode.value}\n"
            f"  style: {design.dialect.value}; {', '.join(design.styles)}\n"
            f"  first at {difference.time_ps / 1000:g} ns, on {difference.port}: "
            f"dotbench saw {difference.seen}, and {design.reference} gives {difference.expected}\n"
            f"  rerun: python3 scripts/generated --seed {self.seed} --only {design.index}"
        )


def summarise(outcome: Outcome) -> int:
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
    unwarned_count = len(outcome.reports) - outcome.warned_count
    if outcome.reports:
        print(f"generated: dotbench warns of {outcome.warned_count} of those, and not of {unwarned_count}")
    return 1 if unwarned_count else 0
