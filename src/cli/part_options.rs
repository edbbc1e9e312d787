//! The options that say which display some bytes go to.

use clap::Args;

use crate::base::error::{Error, Result};
use crate::display::model::state::State;
use crate::display::part::Part;

#[derive(Args)]
pub struct PartOptions {
    /// A part number or a family
    #[arg(long)]
    pub part: Part,
    /// Take D3 = 0 in an SCE578x's control word as full peak current
    #[arg(long)]
    peak_inverted: bool,
}

impl PartOptions {
    /// The display after a reset, or else in an unknown state.
    pub fn start(&self, is_reset: bool) -> Result<State> {
        let family = self.part.family();
        if self.peak_inverted && !family.is_peak_in_doubt() {
            let reason = if family.has_peak_current() {
                "is known to give full current with D3 = 0"
            } else {
                "has only one peak current"
            };
            return Err(Error::invalid(format!(
                "--peak-inverted does not apply: the {family} {reason}"
            )));
        }
        let state = if is_reset {
            State::after_reset(family)
        } else {
            State::unknown(family)
        };
        Ok(state.with_peak_inverted(self.peak_inverted))
    }
}
