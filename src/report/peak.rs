//! The note that goes with every statement of a peak current. The datasheet contradicts itself on
//! which level of D3 gives the full one.

use anstyle::AnsiColor;

use crate::display::model::state::State;

/// Says how D3 was read, and how to read it the other way.
pub fn doubt(state: &State) -> String {
    let reading = if state.is_peak_inverted() {
        "D3 = 0 is taken as full current, as in drivers of related parts, but the \
         datasheet's text says D3 = 1; that is the reading without --peak-inverted"
    } else {
        "D3 = 1 is taken as full current, as the datasheet's text says, but drivers of \
         related parts use D3 = 0; --peak-inverted reads it their way"
    };
    let family = state.family();
    format!("the {family}'s peak current is in doubt: {reading}")
}

/// The same, as a note in a terminal.
pub fn text(doubt: &str) -> String {
    let style = AnsiColor::Cyan.on_default().bold();
    format!("\n{style}note{style:#}: {doubt}\n")
}
