"""Tests which mutants are carried from one set-up to another."""

import unittest
from typing import Any

from netlist import is_same_place

COMMAND = "mutate -ctrl mutant_i 8 5 -mode cnot1 -cell $c -port A -portbit 2 -ctrlbit 3"


def cells(width: int, kind: str = "$add", source: str = "a.sv:1") -> dict[str, Any]:
    return {"$c": {"type": kind, "attributes": {"src": source}, "connections": {"A": [0] * width}}}


class Places(unittest.TestCase):
    def test_a_mutant_is_carried_only_to_the_same_bit_of_the_same_logic(self) -> None:
        for other in [cells(6), cells(4)]:
            self.assertTrue(is_same_place(COMMAND, cells(6), other))
        for other in [{}, cells(3), cells(6, kind="$sub"), cells(6, source="a.sv:2")]:
            self.assertFalse(is_same_place(COMMAND, cells(6), other))
        self.assertTrue(is_same_place(COMMAND, cells(6, "$pmux"), cells(6, "$pmux")))
        self.assertFalse(is_same_place(COMMAND, cells(6, "$pmux"), cells(8, "$pmux")))
