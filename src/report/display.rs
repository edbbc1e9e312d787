//! What a display shows, in a terminal.

use anstyle::RgbColor;

use super::picture::lit_colour;
use crate::display::model::state::State;
use crate::display::part::Part;
use crate::display::table::Family;

/// The light of the display, laid out as the part is.
pub fn text(part: Part, state: &State) -> String {
    let family = part.family();
    let picture = state.shown();
    let [red, green, blue] = lit_colour(part, state);
    let lit = RgbColor(red, green, blue).on_default();
    let dark = RgbColor(90, 90, 90).on_default();
    let cell = |character, row| -> String {
        let dot = |column| match picture.get(character, row, column) {
            Some(true) => format!("{lit}●{lit:#}"),
            Some(false) => format!("{dark}·{dark:#}"),
            None => format!("{dark}?{dark:#}"),
        };
        (0..Family::COLUMNS).map(dot).collect()
    };
    let count = family.characters();
    let across = if family.is_stacked() { 1 } else { count };
    let line = |first: usize, row| {
        let cells = (first..first + across).map(|character| cell(character, row));
        format!("  {}\n", Vec::from_iter(cells).join("  "))
    };
    let block = |first| String::from_iter((0..family.rows()).map(|row| line(first, row)));
    let blocks = (0..count).step_by(across).map(block);
    let control = state.control_text();
    format!(
        "{part}, {}, {control}\n\n{}\n",
        part.colour().name,
        blocks.collect::<Vec<_>>().join("\n")
    )
}

pub fn power_text(state: &State) -> String {
    let Some((power, ratings)) = state.power().zip(state.family().ratings()) else {
        return format!("current      unknown for the {}\n", state.family());
    };
    format!(
        "current      {:.2} mA typical, {:.2} mA at most, {:.2} mA peak (estimated for {} lit \
         dots)\n\
         dissipation  {:.2} W typical, {:.2} W at most, at 5 V; {} W is allowed at 70 C, {} W at \
         85 C\n",
        power.typical_ma,
        power.maximum_ma,
        power.peak_ma,
        state.picture().lit_count(),
        power.typical_w,
        power.maximum_w,
        ratings.allowed_70c_w,
        ratings.allowed_85c_w,
    )
}
