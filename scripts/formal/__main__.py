"""Proves the properties of verif/formal, reaches their covers, and checks that seeded faults break them.

Exits with 1 unless all of that succeeds. Logs and traces go to build/formal.
"""

import argparse
import os
import re
import sys
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import jobs
import sby


def untested_assertions() -> list[str]:
    """Returns a message for each assertion that has no cover, or no seeded fault that breaks it."""
    text = "".join(path.read_text() for path in jobs.PROPERTIES.glob("*.sv"))
    assertions = re.findall(r"(\w+):\s*assert\b", text)
    covered = re.findall(r"(\w+)_cover:\s*cover\b", text)
    broken = [fault.breaks for fault in jobs.FAULTS]
    return [f"{name} has no {name}_cover" for name in assertions if name not in covered] + [
        f"{name} has no seeded fault in scripts/formal/jobs.py" for name in assertions if name not in broken
    ]


def attempt(name: str, job: Callable[[], str]) -> bool:
    start = time.monotonic()
    try:
        passed, outcome = True, job()
    except (sby.JobFailed, OSError) as error:
        passed, outcome = False, str(error)
    print(f"{'ok  ' if passed else 'FAIL'} {time.monotonic() - start:4.0f} s  {name}: {outcome}", flush=True)
    return passed


def main() -> int:
    parser = argparse.ArgumentParser(prog="scripts/formal", description=__doc__)
    parser.add_argument("--quick", action="store_true", help="only the smallest designs, and one fault")
    parser.add_argument("--only", default="", metavar="TEXT", help="only the jobs whose name holds TEXT")
    parser.add_argument("--jobs", type=int, default=os.cpu_count() or 1, help="how many to run at once")
    args = parser.parse_args()
    if args.jobs < 1:
        parser.error("--jobs must be at least 1")

    designs, faults = (jobs.QUICK_DESIGNS, jobs.QUICK_FAULTS) if args.quick else (jobs.DESIGNS, jobs.FAULTS)
    work = {
        **{f"prove-{design.name}": partial(sby.prove, design) for design in designs},
        **{f"cover-{design.name}": partial(sby.cover, design) for design in designs},
        **{f"fault-{fault.name}-{fault.breaks}": partial(sby.catch, fault) for fault in faults},
    }
    work = {name: job for name, job in work.items() if args.only in name}
    if not work:
        parser.error(f"no job's name holds {args.only!r}")
    if problems := untested_assertions():
        print(*(f"error: {problem}" for problem in problems), sep="\n", file=sys.stderr)
        return 1

    sby.compile_yosys()
    with ThreadPoolExecutor(args.jobs) as pool:
        results = list(pool.map(attempt, work, work.values()))
    print(f"{sum(results)} of {len(results)} jobs passed")
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
