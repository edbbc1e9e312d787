"""Prints the names of the ignored Rust tests that a make target runs, as filters for `cargo test`.

Each such test names its target, as in #[ignore = "is slow; `make test-extra` runs it"].
It fails if any ignored test names no target that asks for its tests here.
"""

import re
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
IGNORED = re.compile(r"^\s*#\[ignore\b(.*?)\bfn (\w+)", re.DOTALL | re.MULTILINE)
# A rule of the Makefile whose recipe has this variable.
ASKING_RULE = re.compile(r"^([\w-]+):.*\n(?:\t.*\n)*?\t.*\$\(ITS_IGNORED_TESTS\)", re.MULTILINE)


def tests_by_target(sources: list[str], makefile: str) -> dict[str, list[str]]:
    tests: dict[str, list[str]] = {target: [] for target in ASKING_RULE.findall(makefile)}
    for reason, name in (found for text in sources for found in IGNORED.findall(text)):
        target = re.search(r"`make ([\w-]+)` runs it", reason)
        if not target or target[1] not in tests:
            raise SystemExit(f"error: no make target runs the ignored test {name}; name one of {', '.join(tests)}")
        tests[target[1]].append(name)
    if empty := [target for target, names in tests.items() if not names]:
        raise SystemExit(f"error: no ignored test names `make {empty[0]}`")
    return tests


def main() -> None:
    sources = [path.read_text() for folder in ("src", "tests") for path in (ROOT / folder).rglob("*.rs")]
    tests = tests_by_target(sources, (ROOT / "Makefile").read_text())
    for target in sys.argv[1:]:
        print(*tests[target])


if __name__ == "__main__":
    main()
