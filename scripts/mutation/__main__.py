"""Mutation testing. Exit 1 means a figure below its bar or a stale waiver, and 2 that the job could not be done."""

import argparse
import os
import sys
from pathlib import Path

import rtl
import rust
from ledger import FlowError


def main() -> int:
    parser = argparse.ArgumentParser(prog="scripts/mutation", description=__doc__)
    parser.add_argument("subjects", nargs="+", choices=["clone", "controller", "rust"])
    parser.add_argument("--seed", type=int, action="append", help="another sample of RTL mutants; may be repeated")
    parser.add_argument("--sample", type=int, metavar="N", help="only N of the Rust mutants, drawn at random")
    parser.add_argument("--jobs", type=int, default=os.cpu_count() or 1, help="RTL mutants that run at once")
    parser.add_argument(
        "--survivors", action="store_true", help="after adding tests: keep the other verdicts, and rerun only these"
    )
    options = parser.parse_args()
    seeds = options.seed or rtl.SEEDS
    is_sample_empty = options.sample is not None and options.sample < 1
    if options.jobs < 1 or is_sample_empty or not all(1 <= seed < 2**31 for seed in seeds):
        parser.error("--jobs, --sample and --seed must be positive, and --seed below 2^31")
    os.chdir(Path(__file__).resolve().parents[2])
    faults = []
    try:
        for subject in options.subjects:
            if subject == "rust":
                faults += rust.check(options.survivors, options.sample)
            else:
                faults += rtl.check(subject, seeds, options.survivors, options.jobs)
    except (FlowError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("interrupted; the same command goes on from here", file=sys.stderr)
        return 130
    for fault in faults:
        print(f"error: {fault}", file=sys.stderr)
    return 1 if faults else 0


sys.exit(main())
