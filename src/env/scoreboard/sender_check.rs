//! What a role adds to the scoreboard, for a design that drives a display's pins.

use std::any::Any;

use crate::base::units::Time;
use crate::display::model::pins::Edges;
use crate::display::model::serial::Window;
use crate::display::model::state::State;
use crate::display::pictures::eye::Seen;
use crate::display::rules::report::Report;
use crate::display::rules::rule::RuleSet;
use crate::dut::target::Target;
use crate::env::verdict::Verdict;

/// Checks what a design sends to one display. By default the design owes that display nothing.
pub trait SenderCheck: Any {
    /// The rules that fail the case as soon as they break.
    fn fatal_rules(&self, target: &Target) -> RuleSet;

    /// Whether the design makes a multiplex clock without choosing the control words, so that the
    /// clock may suit either setting of the prescaler.
    fn may_suit_either_prescale(&self) -> bool {
        false
    }

    /// The design has a byte for this display on its inputs, which stays there until it is taken.
    fn byte_offered(&mut self, _byte: u8) {}

    /// The design has taken a byte for this display.
    fn byte_accepted(&mut self, _byte: u8) {}

    /// The design has been asked to pulse RST, which may be low already.
    fn reset_requested(&mut self, _is_rst_low: bool) {}

    /// The design's own reset begins or ends.
    fn own_reset(&mut self, _is_active: bool) {}

    /// Takes a change of the pins, the window that it ends, and the state that it leaves.
    fn pins_changed(
        &mut self,
        _edges: &Edges,
        _window: Option<&Window>,
        _state: &State,
    ) -> Verdict {
        Ok(())
    }

    /// How many bytes and resets have yet to arrive.
    fn pending(&self) -> usize {
        0
    }

    /// The design has had `waited` to finish. Fails if the display lacks anything that it is owed.
    fn require_finished(&mut self, _now: Time, _waited: Time, _display: &State) -> Verdict {
        Ok(())
    }

    /// What an eye has seen of the display by `end`, if the role's reports list that.
    fn seen(&self, _end: Time) -> Option<Seen> {
        None
    }

    /// Ends the case: keeps the findings that are the design's fault, and calls [`Report::close`].
    fn close(&self, report: &mut Report, target: &Target, now: Time);
}
