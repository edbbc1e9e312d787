"""Runs cargo-mutants on the model and the rules.

It works on a scratch crate of just those, what they need and their tests, all in one test program, which
rebuilds many times faster than dotbench does. A mutant meets the quick tests first, in an unoptimised build. If it
passes those, it meets all tests in an optimised one."""

import contextlib
import os
import random
import re
import shutil
import subprocess
from collections import Counter
from pathlib import Path

from ledger import CAUGHT, SURVIVED, UNVIABLE, WORK, FlowError, Ledger, digest, install, read_waivers, run, score

BAR = 95
TOOL = "cargo-mutants@27.1.0"
CRATE = WORK / "rust/crate"
OUTPUT = CRATE / "mutants.out"
MUTATED = ("display/model", "display/rules")
MODULES = ("base", "display")
FOLDERS = (*(f"src/{module}" for module in MODULES), "fonts", "tests/model", "tests/known/vectors")
# The files in which cargo-mutants lists its verdicts. A mutant that hangs the tests fails them.
LISTS = {"caught": CAUGHT, "timeout": f"{CAUGHT}: timeout", "missed": SURVIVED, "unviable": UNVIABLE}
# These random tests take a minute without optimisation, and all the others a second together.
SLOW_TESTS = "diagnosis::tests::properties"


def assemble() -> None:
    for folder in FOLDERS:
        shutil.rmtree(CRATE / folder, ignore_errors=True)
        shutil.copytree(folder, CRATE / folder, copy_function=shutil.copy)
    # The unit tests of the modules that are not mutated would only cost time.
    for path in (CRATE / "src/base").rglob("*.rs"):
        path.write_text(path.read_text().replace("#[cfg(test)]", "#[cfg(any())]"))

    root = ["#![allow(warnings)]", "extern crate self as dotbench;", *(f"mod {module};" for module in MODULES)]
    root += re.findall(rf"^pub use (?:{'|'.join(MODULES)})::[^;]*;", Path("src/lib.rs").read_text(), re.MULTILINE)
    for test in re.findall(r"^mod (\w+);", Path("tests/model/main.rs").read_text(), re.MULTILINE):
        # The test plan's tests need the whole checkout.
        if test != "testplan":
            root.append(f'#[cfg(test)] #[path = "../tests/model/{test}.rs"] mod {test};')
    (CRATE / "src/lib.rs").write_text("\n".join(root) + "\n")

    code = "".join(path.read_text() for folder in FOLDERS for path in Path(folder).rglob("*.rs"))
    lines = re.findall(r"^(([\w-]+) = .*)", Path("Cargo.toml").read_text().partition("[dependencies]")[2], re.MULTILINE)
    used = [line for line, name in lines if re.search(rf"\b{name.replace('-', '_')}::", code)]
    package = ["[package]", 'name = "scratch"', 'edition = "2024"', "[workspace]", "[lib]", "doctest = false"]
    profiles = ["[profile.dev]", "debug = false", "[profile.optimised]", 'inherits = "dev"', "opt-level = 1"]
    manifest = [*package, *profiles, "[dependencies]", *used]
    (CRATE / "Cargo.toml").write_text("\n".join(manifest) + "\n")
    shutil.copy("Cargo.lock", CRATE)


def mutants(command: list[str]) -> dict[str, str]:
    """For each of cargo-mutants's names, one that holds the line's text in place of its number."""
    names = {}
    seen: Counter[str] = Counter()
    for name in run(*command, "--list", "--line-col=true").splitlines():
        file, line, _, change = name.split(":", 3)
        text = (CRATE / file).read_text().splitlines()[int(line) - 1].strip()
        stable = f"{file}:{change}, at `{text}`"
        seen[stable] += 1
        names[name] = stable + (f" ({seen[stable]})" if seen[stable] > 1 else "")
    return names


def listed_verdicts() -> dict[str, str]:
    """What cargo-mutants has found so far, by its own names for the mutants."""
    lists = {OUTPUT / f"{stem}.txt": verdict for stem, verdict in LISTS.items()}
    return {name: lists[path] for path in lists if path.exists() for name in path.read_text().splitlines()}


def judge(command: list[str], names: dict[str, str], wanted: set[str], ledger: Ledger, is_last: bool) -> None:
    """Runs the wanted mutants that have no verdict yet. A mutant has survived only once it passes the last tests."""
    left = {name for name in wanted if names[name] not in ledger.verdicts}
    if not left:
        return
    shutil.rmtree(OUTPUT, ignore_errors=True)
    OUTPUT.mkdir()
    # With --iterate, cargo-mutants leaves out the mutants of this file.
    (OUTPUT / "previously_caught.txt").write_text("".join(f"{name}\n" for name in names if name not in left))
    with subprocess.Popen(command) as tool:
        while tool.returncode is None:
            with contextlib.suppress(subprocess.TimeoutExpired):
                tool.wait(5)
            for name, verdict in listed_verdicts().items():
                if name in left and (is_last or verdict != SURVIVED):
                    ledger.record(names[name], verdict)
                    left.remove(name)


def check(survivors_only: bool, sample: int | None) -> list[str]:
    """Prints the survivors and the figure, and gives the faults. With `sample`, only that many mutants are run."""
    waivers = read_waivers()
    install(f"cargo:{TOOL}")
    assemble()
    command = ["build/cargo/bin/cargo-mutants", "mutants", "--dir", str(CRATE), "--colors=never"]
    command += [f"--file=src/{module}/**/*.rs" for module in MUTATED]
    names = mutants(command)
    # A larger sample includes a smaller one, and so goes on from its verdicts.
    wanted = set(random.Random(1).sample(list(names), len(names))[:sample])
    ledger = Ledger(CRATE.parent, digest(TOOL, *map(Path, FOLDERS)), survivors_only)

    os.environ.pop("CARGO_TARGET_DIR", None)
    os.environ.update(CARGO_INCREMENTAL="1", RUST_BACKTRACE="0", RUST_TEST_THREADS="1")
    command += ["--in-place", "--iterate", "--minimum-test-timeout=15", "--cargo-arg=--lib"]
    judge([*command, "--", "--", "--skip", SLOW_TESTS], names, wanted, ledger, is_last=False)
    judge([*command, "--profile=optimised"], names, wanted, ledger, is_last=True)
    if left := sum(names[name] not in ledger.verdicts for name in wanted):
        raise FlowError(f"cargo-mutants left {left} mutants unjudged; its logs are in {OUTPUT}")
    not_run = {names[name] for name in names if name not in wanted}
    verdicts = {names[name]: ledger.verdicts[names[name]] for name in wanted}
    return score("rust", verdicts, [name for name in waivers if name not in not_run], BAR)
