"""What both halves share: running tools, keeping verdicts between runs, waivers, and the score."""

import hashlib
import json
import subprocess
import tomllib
from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path

WORK = Path("build/mutation")
WAIVERS = Path("verif/mutation/waivers.toml")

# A verdict is one of these words, and may go on with a colon and a detail.
CAUGHT, SURVIVED, EQUIVALENT, UNVIABLE, WAIVED = "caught", "survived", "equivalent", "unviable", "waived"


class FlowError(Exception):
    """The flow could not do its job."""


def run(*command: str | Path, folder: Path | None = None) -> str:
    """Gives the output of a command that must succeed."""
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace", check=False)
    if done.returncode:
        raise FlowError(f"{command[0]} failed:\n{(done.stdout + done.stderr)[-2000:]}")
    return done.stdout


def install(*tools: str) -> None:
    if subprocess.run(["scripts/setup.sh", *tools], check=False).returncode:
        raise FlowError("the tools could not be installed")


def digest(*inputs: str | Path) -> str:
    """A hash of texts, files and folders."""
    total = hashlib.sha256()
    for item in inputs:
        if isinstance(item, str):
            total.update(item.encode() + b"\0")
        else:
            for path in sorted(item.rglob("*")) if item.is_dir() else [item]:
                total.update(path.read_bytes() + b"\0" if path.is_file() else b"")
    return total.hexdigest()[:16]


def kind(verdict: str) -> str:
    return verdict.partition(":")[0]


class Ledger:
    """The verdicts so far. Each is saved as it comes, with a hash of the tests that gave it.

    Those of other tests are dropped. With `survivors_only`, just their survivors are."""

    def __init__(self, folder: Path, tests: str, survivors_only: bool) -> None:
        folder.mkdir(parents=True, exist_ok=True)
        self.path, self.tests = folder / "verdicts.jsonl", tests
        self.path.touch()
        self.verdicts: dict[str, str] = {}
        for line in self.path.read_text().splitlines():
            try:
                name, verdict, given_by = json.loads(line)
            except ValueError:  # cut short by an interruption
                continue
            if given_by == tests or (survivors_only and kind(verdict) != SURVIVED):
                self.verdicts[name] = verdict

    def record(self, name: str, verdict: str) -> None:
        self.verdicts[name] = verdict
        with self.path.open("a") as file:
            file.write("\n" + json.dumps([name, verdict, self.tests]))


def read_waivers(path: Path = WAIVERS) -> list[str]:
    """The names of the Rust mutants that are set aside."""
    try:
        tables = tomllib.loads(path.read_text(encoding="utf-8-sig"))
    except ValueError as error:
        raise FlowError(f"{path}: {error}") from error
    for key, entries in tables.items():
        if key != "rust" or not isinstance(entries, list):
            raise FlowError(f"{path}: `{key}` should be [[rust]]")
    names: list[str] = []
    for number, entry in enumerate(tables.get("rust", []), 1):
        match entry:
            case {"reason": str(reason), "mutants": list(mutants)} if reason.strip() and mutants:
                names += map(str, mutants)
            case _:
                raise FlowError(f"{path}: [[rust]] number {number} needs a `reason` and a list of `mutants`")
    return names


def score(subject: str, verdicts: Mapping[str, str], waivers: Sequence[str], bar: int) -> list[str]:
    """Prints the survivors and the figure, and gives the faults. `bar` is in per cent."""
    waived = {name for name in waivers if kind(verdicts.get(name, "")) == SURVIVED}
    faults = [
        f"{WAIVERS}: stale waiver, as the mutant is {verdicts.get(name, 'not in the sample')}: {name}"
        for name in waivers
        if name not in waived
    ]
    kinds = {name: WAIVED if name in waived else kind(verdict) for name, verdict in verdicts.items()}
    for name in sorted(name for name in kinds if kinds[name] == SURVIVED):
        print(f"{subject}: {verdicts[name]}: {name}")
    counts = Counter(kinds.values())
    judged = counts[CAUGHT] + counts[SURVIVED]
    if not judged:
        return [*faults, f"{subject}: no mutant was judged"]
    tally = ", ".join(f"{count} {word}" for word, count in sorted(counts.items()))
    print(f"{subject}: {len(kinds)} mutants: {tally}; {100 * counts[CAUGHT] / judged:.1f} % of {judged} caught")
    if 100 * counts[CAUGHT] < bar * judged:
        faults.append(f"{subject}: {counts[CAUGHT]} of {judged} caught is below the bar of {bar} %")
    return faults
