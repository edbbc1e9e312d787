"""scripts/ignored_tests.py gives each target its tests, and refuses a test that has none."""

import unittest

from ignored_tests import tests_by_target

MAKEFILE = "lint:\n\tcargo fmt\n\nslow: build\n\t@setup\n\t$(ITS_IGNORED_TESTS) cargo test\n"
OWNED = '#[test]\n#[ignore = "`make slow` runs it"]\nfn owned() {}\n'


class IgnoredTests(unittest.TestCase):
    def test_a_target_gets_the_tests_that_name_it(self):
        self.assertEqual(tests_by_target([OWNED], MAKEFILE), {"slow": ["owned"]})

    def test_a_test_that_nothing_runs_is_refused(self):
        for attribute in ["#[ignore]", '#[ignore = "slow"]', '#[ignore = "`make lint` runs it"]']:
            with self.subTest(attribute), self.assertRaisesRegex(SystemExit, "orphan"):
                tests_by_target([OWNED, attribute + "\nfn orphan() {}"], MAKEFILE)

    def test_a_target_with_no_test_is_refused(self):
        with self.assertRaisesRegex(SystemExit, "make slow"):
            tests_by_target([], MAKEFILE)
