//! The rules about bytes and unknown levels.

use super::finding::Findings;
use super::rule::Rule;
use crate::base::units::Time;
use crate::display::model::command::{Command, Mode};
use crate::display::model::pins::{Edges, Pin};
use crate::display::model::serial::Window;
use crate::display::model::state::{Effect, State};
use crate::display::table::Family;

#[derive(Clone, Debug)]
pub(super) struct ProtocolRules {
    family: Family,
    /// The RAM has been reset or cleared.
    initialised: bool,
    /// A clear that sets the control word has come, and no control word since.
    is_clearing: bool,
    /// SDCLK had a level once, and has none now.
    sdclk_lost: bool,
}

impl ProtocolRules {
    pub fn new(state: &State) -> Self {
        let initialised = state.ram().unknown_in(0) == 0;
        Self {
            family: state.family(),
            initialised,
            is_clearing: false,
            sdclk_lost: false,
        }
    }

    /// Forgets what was running when a gap began.
    pub fn restart(&mut self) {
        (self.sdclk_lost, self.is_clearing) = (false, false);
    }

    #[inline(always)]
    pub fn step(&mut self, edges: &Edges, window: Option<&Window>, found: &mut Findings) {
        self.levels(edges, found);
        if edges.in_reset() {
            (self.initialised, self.is_clearing) = (true, false);
        }
        if let Some(window) = window {
            self.window(window, found);
        }
    }

    #[inline(always)]
    fn levels(&mut self, edges: &Edges, found: &mut Findings) {
        let mut unknown = |pin: Pin, when: &str| {
            found.add(Rule::UnknownLevel, edges.time, || {
                format!("{pin} was X or Z{when}")
            });
        };
        for pin in [Pin::Rst, Pin::Load] {
            if edges.lost(pin) {
                unknown(pin, "");
            }
        }
        if edges.changed(Pin::Sdclk) {
            self.sdclk_lost = edges.lost(Pin::Sdclk);
        }
        let opened = edges.changed(Pin::Load) && edges.now.is_low(Pin::Load);
        if edges.lost(Pin::Sdclk) && edges.selected() || self.sdclk_lost && opened {
            unknown(Pin::Sdclk, " while LOAD was low");
        }
        if edges.shifts() && edges.now.level(Pin::Data).is_none() {
            unknown(Pin::Data, " when SDCLK rose");
        }
    }

    fn window(&mut self, window: &Window, found: &mut Findings) {
        let (now, family) = (window.end, self.family);
        let judged = !window.cut && !window.touched_reset;
        let Some((byte, effect)) = window.byte.zip(window.effect) else {
            return;
        };
        if judged && !Command::is_defined(family, byte) {
            let message = || match family.is_sibling() {
                true => format!("no source on the {family} defines the byte 0x{byte:02X}"),
                false => format!("the {family} datasheet does not define the byte 0x{byte:02X}"),
            };
            let finding = found.add(Rule::UndefinedOpcode, now, message);
            finding.since.get_or_insert(window.start);
        }
        if let Effect::Wrote {
            character,
            overrun: true,
            ..
        } = effect
        {
            found.add(Rule::RowOverrun, now, || {
                let rows = family.rows();
                format!("character {character} got more than its {rows} rows")
            });
        }
        if judged && Command::unused_bits(family, byte) != 0 {
            found.add(Rule::UnusedBit, now, || {
                format!("the control word 0x{byte:02X} has a bit set that the {family} is not known to use")
            });
        }
        match effect {
            Effect::Cleared => self.initialised = true,
            Effect::ClearedAndSet(_) => (self.initialised, self.is_clearing) = (true, true),
            Effect::Set(_) => self.is_clearing = false,
            Effect::Wrote { .. } | Effect::WroteSomewhere | Effect::Dropped => self.row(now, found),
            _ => {}
        }
    }

    fn row(&self, now: Time, found: &mut Findings) {
        if self.is_clearing {
            found.add(Rule::ClearNotEnded, now, || {
                "row data followed a clear, with no control word between".into()
            });
        }
        if self.initialised {
            return;
        }
        if self.family.has_pin(Pin::Rst) {
            found.add(Rule::NoReset, now, || {
                "row data came with no reset or clear before it".into()
            });
        } else {
            let message = || "row data came with no clear before it".into();
            found.add(Rule::NoReset, now, message).help =
                Some("send C0 first: the RAM may be random at power-up".into());
        }
    }

    /// The findings that only the end of a stream shows.
    pub fn finish(end: Time, state: &State, found: &mut Findings) {
        if state.is_in(Mode::LampTest) {
            found.add(Rule::LampTestOn, end, || {
                "the lamp test is still on at the end, and hides the RAM".into()
            });
        }
    }
}
