"""Each check of scripts/layers.py fires."""

import unittest

from layers import failures

SOUND = {
    "base/mod.rs": "pub mod units;",
    "base/units.rs": "pub struct Time;",
    "env/monitor.rs": "use crate::base::units::Time;",
    "env/session.rs": "// Unlike Role::Clone.\nuse super::monitor::{self, PortMonitor};",
}


class Layers(unittest.TestCase):
    def test_sound_sources_pass(self) -> None:
        self.assertEqual(failures(SOUND), [])

    def test_each_breach_is_named(self) -> None:
        for path, text, words in [
            ("base/units.rs", "use crate::env::monitor::PortMonitor;", "in a layer above"),
            ("env/monitor.rs", "use super::session::Session;", "in a circle"),
            ("env/monitor.rs", "use crate::Time;", "from where it lives"),
            ("env/monitor.rs", "use crate::base::{Time};", "from where it lives"),
            ("env/monitor.rs", "if role == Role::Clone {}", "only env::roles"),
            ("env/monitor.rs", "if family == Family::Sce578x {}", "only display"),
            ("base/mod.rs", "fn helper() {}", "more than a list of modules"),
        ]:
            with self.subTest(text):
                [failure] = failures(SOUND | {path: text})
                self.assertIn(words, failure)

    def test_a_circle_is_followed_through_an_imported_folder(self) -> None:
        files = {
            "hdl/outline.rs": "use super::{verilog, vhdl};\nverilog::units::of(text)",
            "hdl/verilog/mod.rs": "pub mod units;",
            "hdl/vhdl/mod.rs": "",
            "hdl/verilog/units.rs": "use crate::hdl::outline::Unit;",
        }
        [failure] = failures(files)
        self.assertIn("in a circle", failure)
