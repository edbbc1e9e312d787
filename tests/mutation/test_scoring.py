"""Tests the pass mark, the waivers, and resuming an interrupted run."""

import contextlib
import io
import tempfile
import unittest
from pathlib import Path

from ledger import FlowError, Ledger, read_waivers, score

NINETEEN = {f"m{number}": "caught: t_ds" for number in range(19)}


def scored(verdicts: dict[str, str], *waivers: str) -> tuple[list[str], str]:
    with contextlib.redirect_stdout(io.StringIO()) as output:
        return score("rust", verdicts, waivers, 95), output.getvalue()


class Score(unittest.TestCase):
    def test_the_bar_itself_passes_and_survivors_are_listed(self) -> None:
        faults, output = scored({**NINETEEN, "a": "survived", "b": "equivalent", "c": "unviable"})
        self.assertEqual(faults, [])
        self.assertIn("rust: survived: a\n", output)
        self.assertIn("95.0 % of 20 caught", output)

    def test_one_more_survivor_fails_unless_it_is_waived(self) -> None:
        verdicts = {**NINETEEN, "a": "survived", "b": "survived: undecided"}
        self.assertEqual(scored(verdicts)[0], ["rust: 19 of 21 caught is below the bar of 95 %"])
        self.assertEqual(scored(verdicts, "b")[0], [])

    def test_a_waiver_of_anything_but_a_survivor_is_stale(self) -> None:
        for name in ["m0", "b", "gone"]:
            (fault,) = scored({**NINETEEN, "b": "equivalent"}, name)[0]
            self.assertIn("stale waiver", fault)

    def test_judging_nothing_is_no_pass(self) -> None:
        self.assertEqual(scored({"a": "survived"}, "a")[0], ["rust: no mutant was judged"])


class Files(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def test_verdicts_last_as_long_as_the_tests_that_gave_them(self) -> None:
        first = Ledger(self.folder, "old", False)
        first.record("a", "caught")
        with first.path.open("a") as file:
            file.write('\n["cut sho')
        first.record("b", "survived")
        self.assertEqual(Ledger(self.folder, "old", False).verdicts, {"a": "caught", "b": "survived"})
        self.assertEqual(Ledger(self.folder, "new", False).verdicts, {})
        self.assertEqual(Ledger(self.folder, "new", True).verdicts, {"a": "caught"})

    def test_a_waiver_needs_a_subject_a_reason_and_mutants(self) -> None:
        path = self.folder / "waivers.toml"
        path.write_bytes(b'\xef\xbb\xbf[[rust]]\r\nreason = "why"\r\nmutants = ["a"]\r\n')
        self.assertEqual(read_waivers(path), ["a"])
        for text, cause in [
            ('[[rust]]\nreason = " "\nmutants = ["a"]', "needs a `reason`"),
            ('[[rust]]\nreason = "why"', "list of `mutants`"),
            ("[[rest]]", "`rest` should be"),
            ("[[rust]]\nreason\n", "line 2"),
        ]:
            path.write_text(text)
            with self.assertRaisesRegex(FlowError, cause):
                read_waivers(path)
