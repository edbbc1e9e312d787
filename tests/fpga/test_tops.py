"""The clone's board tops under Icarus, as they are and with a fault for each check."""

import subprocess
import tempfile
import unittest
from pathlib import Path

FILES = [
    Path("tests/fpga/clone_top_tb.sv"),
    Path("verif/rtl/dotbench_clone_rig.sv"),
    *sorted(Path("rtl/clone").glob("*.sv")),
    *sorted(Path("rtl/board").glob("*.sv")),
]

# What to find, what to put there, and what the testbench must then say.
FAULTS = [
    ("pin_rst_n && por_n", "pin_rst_n", "no power-on reset"),
    ("drive ? oscillator : 1'bz", "1'bz", "the oscillator is not on the pad"),
    ("drive ? oscillator : 1'bz", "oscillator", "the pad is driven"),
    ("TIMEOUT_US = 100", "TIMEOUT_US = 50", "blanked too soon"),
    ("if (left_q == '0) running_o <= 1'b0;", "", "a row is lit with the clock stopped"),
    ("latched_q <= waiting_q", "latched_q <= rows_i", "a row has the wrong columns"),
    ("SettleSteps = 3", "SettleSteps = 1", "the row came on too soon"),
    ("sr_latch_o <= start", "sr_latch_o <= start || left_q == '0", "the columns changed too soon"),
    ("running && level != '0", "running", "an old picture flashed"),
]


def simulate(source: str, *options: str) -> str:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "all.sv").write_text(source)
        subprocess.run(["iverilog", "-g2012", "-s", "clone_top_tb", *options, "all.sv"], cwd=folder, check=True)
        return subprocess.run(["vvp", "-n", "a.out"], cwd=folder, capture_output=True, text=True, check=False).stdout


class Tops(unittest.TestCase):
    source = "".join(path.read_text() for path in FILES)

    def test_both_tops_pass_at_both_clocks(self) -> None:
        for top in ("-DDIRECT", "-DSHIFT"):
            for clock in (12_000_000, 25_000_000):
                with self.subTest(top=top, clock=clock):
                    self.assertEqual(simulate(self.source, top, f"-Pclone_top_tb.CLK_HZ={clock}"), "PASS\n")

    def test_each_fault_is_seen(self) -> None:
        for find, replace, message in FAULTS:
            with self.subTest(message):
                self.assertEqual(self.source.count(find), 1)
                self.assertIn(message, simulate(self.source.replace(find, replace), "-DSHIFT"))
