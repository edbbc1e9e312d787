"""Running the other programs."""

import subprocess
from pathlib import Path

TIME_LIMIT_S = 600


class FlowError(Exception):
    """The job could not be done."""


def run(command: list[str], folder: Path) -> str:
    """Returns what the command printed. A failure's error holds all its messages."""
    try:
        result = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=TIME_LIMIT_S, check=False)
    except FileNotFoundError:
        raise FlowError(f"{command[0]} is not installed") from None
    except subprocess.TimeoutExpired:
        raise FlowError(f"{command[0]} did not finish within {TIME_LIMIT_S} s, in {folder}") from None
    if result.returncode != 0:
        messages = (result.stderr + result.stdout).strip()
        raise FlowError(f"{command[0]} failed with status {result.returncode}, in {folder}:\n{messages}")
    return result.stdout
