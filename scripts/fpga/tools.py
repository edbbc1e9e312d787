"""Installs and runs the tools, and skips a step whose inputs have not changed."""

import hashlib
import shutil
import subprocess
import threading
from collections.abc import Iterable, Sequence
from functools import cache
from pathlib import Path

Command = Sequence[str | Path]

WORK = Path("build/fpga")
VENV = Path("build/venv/bin")
COMPILING = threading.Lock()


class FlowError(Exception):
    """The flow could not do its job."""


def install(packages: Iterable[str]) -> None:
    if subprocess.run(["scripts/setup.sh", *dict.fromkeys(packages)], check=False).returncode:
        raise FlowError("the tools could not be installed")


def locate(program: str | Path) -> Path:
    found = shutil.which(program)
    if not found:
        raise FlowError(f"cannot find the program {program}")
    return Path(found).resolve()


@cache
def compile_yowasp(program: Path) -> None:
    """A YoWASP tool compiles itself at its first run, and two first runs at once crash on the file that it caches."""
    subprocess.run([program, "--help"], capture_output=True, check=False)


def run(command: Command, log: Path) -> int:
    """Runs a command with all its output in `log`, and returns its exit status."""
    program = locate(command[0])
    if program.name.startswith("yowasp-"):
        with COMPILING:
            compile_yowasp(program)
    log.parent.mkdir(parents=True, exist_ok=True)
    with log.open("wb") as file:
        return subprocess.run(command, stdout=file, stderr=subprocess.STDOUT, check=False).returncode


def tool_error(command: Command, log: Path) -> FlowError:
    tail = "\n".join(log.read_text(errors="replace").splitlines()[-12:])
    return FlowError(f"{Path(command[0]).name} failed; the end of {log}:\n{tail}")


def step(command: Command, inputs: Iterable[Path], outputs: Sequence[Path]) -> None:
    """Runs a command, unless the same program has made the outputs from the same command and inputs."""
    program = locate(command[0]).stat()
    key = repr((list(map(str, command)), program.st_size, program.st_mtime_ns, digests(inputs)))
    stamp, log = Path(f"{outputs[0]}.stamp"), Path(f"{outputs[0]}.log")
    if all(path.exists() for path in [stamp, *outputs]) and stamp.read_text() == key + digests(outputs):
        return
    for path in [stamp, *outputs]:
        path.unlink(missing_ok=True)
    if run(command, log):
        raise tool_error(command, log)
    stamp.write_text(key + digests(outputs))


def update(path: Path, content: bytes) -> None:
    """Writes a file, unless it has that content already."""
    if not path.exists() or path.read_bytes() != content:
        path.write_bytes(content)


def digests(paths: Iterable[Path]) -> str:
    return " ".join(hashlib.sha256(path.read_bytes()).hexdigest() for path in paths)
