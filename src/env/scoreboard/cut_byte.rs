//! A controller's own reset may cut a byte short, or a pulse on RST. That does no harm if RST then
//! falls before the next byte, however many clocks later: the pulse wipes what the display made of
//! it. So such a fault is held back until it is known whether RST comes.

use crate::display::model::pins::{Edges, Pin};
use crate::display::rules::checker::Checker;
use crate::display::rules::finding::Finding;
use crate::env::verdict::Verdict;

const HELP: &str = "the design's own reset cut this short, and no pulse on RST followed; pulse RST \
                    after each reset";

#[derive(Default)]
pub struct CutByte {
    is_design_in_reset: bool,
    /// The reset has ended, and a window that was open then still is.
    is_window_open: bool,
    /// The checker as the reset found it, until RST has fallen or the traffic goes on.
    before: Option<Box<Checker>>,
    held_back: Option<Box<Finding>>,
}

impl CutByte {
    pub fn own_reset(&mut self, is_active: bool, checker: &Checker) {
        self.is_design_in_reset = is_active;
        if is_active {
            self.before.get_or_insert_with(|| checker.clone().into());
        } else {
            self.is_window_open = checker.model().open_window().is_some();
        }
    }

    /// Holds a fault back, if the reset may be its cause.
    #[inline]
    pub fn hold_back(&mut self, verdict: Verdict) -> Verdict {
        match verdict {
            Err(finding) if self.is_design_in_reset || self.is_window_open => {
                self.held_back.get_or_insert(finding);
                Ok(())
            }
            verdict => verdict,
        }
    }

    /// Takes an event, once the checks have.
    #[inline]
    pub fn pins_changed(&mut self, edges: &Edges, checker: &mut Checker) -> Verdict {
        let Some(before) = &self.before else {
            return Ok(());
        };
        if edges.fell(Pin::Rst) {
            checker.forget_findings_since(before);
            self.held_back = None;
        }
        self.is_window_open &= edges.now.is_low(Pin::Load);
        let is_settled = edges.fell(Pin::Load) || edges.changed(Pin::Rst);
        if self.is_design_in_reset || self.is_window_open || !is_settled {
            return Ok(());
        }
        self.before = None;
        self.finish()
    }

    /// RST is not coming any more.
    pub fn finish(&mut self) -> Verdict {
        match self.held_back.take() {
            Some(finding) => Err(finding.with_help(HELP).into()),
            None => Ok(()),
        }
    }
}
