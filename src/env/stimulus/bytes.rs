//! Random bytes for a display.

use super::random::Random;
use crate::display::model::command::{CLEAR, Command, Control, Level, Mode};
use crate::display::table::Family;
use crate::dut::target::Target;

/// Usually an address, and then all of its rows or some. They may be out of order where each
/// names its row.
pub fn character(family: Family, random: &mut Random) -> Vec<u8> {
    let rows = family.rows() as u64;
    let address = Command::Select(random.below(family.characters() as u64) as u8);
    let mut bytes = Vec::from_iter(address.encode(family).filter(|_| random.percent(85)));
    let whole = random.percent(70);
    for at in 0..if whole { rows } else { 1 + random.below(rows) } {
        let is_in_order = whole || family.datasheet().has_row_counter;
        let row = if is_in_order { at } else { random.below(rows) };
        bytes.extend(Command::for_row(family, row as u8, random.byte() & 0x1F).encode(family));
    }
    bytes
}

/// A defined control word, mostly one that gives light.
pub fn control(target: &Target, prescale: bool, random: &mut Random) -> u8 {
    loop {
        let normal = Mode::Normal(random.pick(&Level::ALL));
        let mode = random.weighted(&[(normal, 16), (Mode::LampTest, 2), (Mode::PowerDown, 1)]);
        // Peak current is left full for a clone that does not report it.
        let full_peak = random.percent(60) || !target.wiring.shows_peak_current();
        if let Some(byte) = target.control_byte(Control {
            mode,
            full_peak,
            prescale,
        }) {
            return byte;
        }
    }
}

pub fn any(random: &mut Random) -> Vec<u8> {
    (0..=random.below(8)).map(|_| random.byte()).collect()
}

/// A clear. Where that sets the control word too, it sets any that the design can show.
pub fn clear(target: &Target, random: &mut Random) -> u8 {
    match target.part.family().datasheet().clear_sets_control {
        true => CLEAR | control(target, false, random) & 0x0F,
        false => CLEAR,
    }
}
