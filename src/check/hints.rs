//! The likely cause of a display that shows the wrong thing.

use std::collections::BTreeSet;

use super::interpretation::{
    Interpretation, LEAST_BYTES, data_leads, inverted, plausibility, swapped,
};
use crate::base::units::Time;
use crate::display::model::command::{Command, Control, Level, Mode};
use crate::display::model::dots::Dots;
use crate::display::model::font::{Font, Glyph};
use crate::display::model::pins::{Pin, PinEvent};
use crate::display::rules::checker::Checker;
use crate::display::rules::report::Report;
use crate::display::rules::rule::{Rule, Severity};
use crate::display::table::Family;

/// Bytes that are this plausible come from a driver.
const CONVINCING: f64 = 0.8;

pub struct Hint {
    pub name: &'static str,
    pub text: String,
}

fn hint(name: &'static str, text: impl Into<String>) -> Option<Hint> {
    Some(Hint {
        name,
        text: text.into(),
    })
}

/// `fresh` has seen nothing yet, `events` are the capture's first, and `report` is about all of it.
/// `low_rst` names RST's signal, if the capture ends with that low.
pub fn find(
    fresh: &Checker,
    events: &[PinEvent],
    report: &Report,
    low_rst: Option<&str>,
) -> Vec<Hint> {
    let plain = Interpretation::of(fresh.clone(), events, |pins| pins);
    let other = |pin| Interpretation::of(fresh.clone(), events, |pins| inverted(pins, pin));
    let family = report.state.family();
    // A misreading explains whatever else looks wrong.
    let misread = (low_rst.and_then(|rst| in_reset(&plain, rst)))
        .or_else(|| framing(&plain, &other(Pin::Load)))
        .or_else(|| {
            wiring(
                report,
                &plain,
                &Interpretation::of(fresh.clone(), events, swapped),
            )
        })
        .or_else(|| wrong_edge(family, events, &plain, &other(Pin::Sdclk)))
        .or_else(|| other_bytes(family, &plain.bytes()));
    match misread {
        Some(hint) => vec![hint],
        None => [
            mirrored(report.state.ram()),
            left_on(report),
            never_cleared(report),
        ]
        .into_iter()
        .flatten()
        .collect(),
    }
}

fn in_reset(plain: &Interpretation, rst: &str) -> Option<Hint> {
    let cause = match plain.mostly(|window| window.touched_reset) {
        true => "is held low, so the display ignores every byte",
        false => "is low at the end, which has cleared the display",
    };
    let text = format!(
        "RST (`{rst}`) {cause}: it is active low, and must rest high. \
         If that signal is not the display's RST, give `--rst none`"
    );
    hint("rst_held_low", text)
}

/// A wire or a probe that is off, or in the wrong place.
fn wiring(report: &Report, plain: &Interpretation, swapped: &Interpretation) -> Option<Hint> {
    let bytes = plain.bytes();
    let is_stuck =
        |byte| report.bytes == bytes.len() as u64 && bytes.iter().all(|&other| other == byte);
    if !plain.mostly(|window| window.bits == 8) && swapped.mostly(|window| window.bits == 8) {
        hint(
            "swapped_pins",
            "SDCLK and DATA look swapped: it is DATA that rises eight times in each window",
        )
    } else if report.bytes == 0 && plain.mostly(|window| window.bits == 0) {
        hint(
            "no_clock",
            "SDCLK does not rise while LOAD is low; check its wire, its probe and --sdclk",
        )
    } else if bytes.len() >= LEAST_BYTES && (is_stuck(0x00) || is_stuck(0xFF)) {
        let text = format!(
            "every byte is {:02X}, so DATA looks stuck; check its wire, its probe and --data",
            bytes[0]
        );
        hint("stuck_data", text)
    } else {
        None
    }
}

fn framing(plain: &Interpretation, inverted: &Interpretation) -> Option<Hint> {
    if !plain.mostly(|window| window.bits == 8) && inverted.mostly(|window| window.bits == 8) {
        hint(
            "inverted_load",
            "LOAD looks inverted: the bits come while it is high. It is active low, and must rise \
             after each byte",
        )
    } else if plain.mostly(|window| window.bits > 8 && window.bits % 8 == 0) {
        hint(
            "bytes_per_load",
            "several bytes come in one LOAD window, and the display keeps only the last; raise \
             LOAD after every byte",
        )
    } else {
        None
    }
}

fn wrong_edge(
    family: Family,
    events: &[PinEvent],
    plain: &Interpretation,
    falling: &Interpretation,
) -> Option<Hint> {
    let data_rules = [Rule::TDs, Rule::TDh];
    let (as_is, otherwise) = (
        plausibility(family, &plain.bytes()),
        plausibility(family, &falling.bytes()),
    );
    // A slow analyser often puts DATA's change in the sample of the rise that follows it, but not
    // always.
    let least = if data_leads(events) {
        Severity::Error
    } else {
        Severity::Warning
    };
    let moves_at_rise = plain.breaks(&data_rules, least) && plain.data_moves_within(Time::ns(10));
    let fits = falling.mostly(|window| window.bits == 8)
        && !falling.data_moves_within(Time::ns(10))
        && (moves_at_rise && otherwise >= as_is || otherwise >= CONVINCING && as_is < CONVINCING);
    let text = "the wrong clock edge: DATA changes as SDCLK rises, and is steady as it falls. The \
                display samples on the rising edge, so use SPI mode 0 or 3";
    hint("clock_edge", text).filter(|_| fits)
}

/// The same bytes may suit another bit order, another family, or both.
fn other_bytes(family: Family, bytes: &[u8]) -> Option<Hint> {
    let all_defined =
        |family, bytes: &[u8]| bytes.iter().all(|&byte| Command::is_defined(family, byte));
    let as_is = plausibility(family, bytes);
    if as_is >= CONVINCING && all_defined(family, bytes) {
        return None;
    }
    let reversed: Vec<u8> = bytes.iter().map(|byte| byte.reverse_bits()).collect();
    let fits = |family, bytes: &[u8]| {
        let score = plausibility(family, bytes);
        score >= CONVINCING && (score > as_is + 0.3 || score > as_is && all_defined(family, bytes))
    };
    let other_family = |bytes| {
        Family::ALL
            .iter()
            .copied()
            .find(|&other| other != family && fits(other, bytes))
    };
    let order = "the bit order is wrong: the bytes make sense most significant bit (MSB) first, \
                 and the display takes the least significant bit first";
    if fits(family, &reversed) {
        hint("bit_order", order)
    } else if let Some(other) = other_family(bytes) {
        hint(
            "other_family",
            format!(
                "the traffic fits the {other}, and not the {family}; check --part, or the driver"
            ),
        )
    } else {
        hint(
            "bit_order",
            format!(
                "{order}; read so, the traffic fits the {}",
                other_family(&reversed)?
            ),
        )
    }
}

/// Whether two characters are unlike any glyph, but like a letter or digit when they are turned
/// round. The font's symbols are not evidence: they are too like people's own bars and icons.
fn mirrored(ram: &Dots) -> Option<Hint> {
    let family = ram.family();
    let font = Font::new(family);
    let letters = ('0'..='z')
        .filter(char::is_ascii_alphanumeric)
        .filter_map(|letter| font.glyph(letter));
    let letters: Vec<Glyph> = letters.cloned().collect();
    let distance = |glyphs: &[Glyph], rows: &[u8]| {
        let to = |glyph: &Glyph| {
            glyph
                .rows()
                .iter()
                .zip(rows)
                .map(|(a, b)| (a ^ b).count_ones())
                .sum::<u32>()
        };
        glyphs.iter().map(to).min().expect("a font has letters")
    };
    let row = |character, row| {
        (0..Family::COLUMNS).try_fold(0, |dots, column| {
            Some(dots << 1 | u8::from(ram.get(character, row, column)?))
        })
    };
    let cells: BTreeSet<Vec<u8>> = (0..family.characters())
        .filter_map(|character| (0..family.rows()).map(|at| row(character, at)).collect())
        .collect();
    let is_turned = |turn: &dyn Fn(&[u8]) -> Vec<u8>| {
        let (mut better, mut worse) = (0, 0);
        for cell in &cells {
            let (as_is, turned) = (distance(font.glyphs(), cell), turn(cell));
            let to_letter = distance(&letters, &turned);
            better += u32::from(to_letter <= 2 && to_letter + 2 <= as_is);
            worse += u32::from(distance(font.glyphs(), &turned) >= as_is + 2);
        }
        better >= 2 && worse == 0
    };
    if is_turned(&|cell| cell.iter().map(|dots| dots.reverse_bits() >> 3).collect()) {
        hint(
            "mirrored",
            "the glyphs look mirrored left to right: D4 is the leftmost column, and D0 the \
             rightmost",
        )
    } else if is_turned(&|cell| cell.iter().rev().copied().collect()) {
        hint(
            "mirrored",
            "the glyphs look mirrored top to bottom: row 0 is the top",
        )
    } else {
        None
    }
}

fn left_on(report: &Report) -> Option<Hint> {
    let word = Command::Control(Control::RESET).encode(report.state.family())?;
    let (name, cause) = match report.state.control()?.mode {
        Mode::LampTest => (
            "lamp_test",
            "the lamp test is left on, and hides the RAM; a clear does not end it",
        ),
        Mode::PowerDown => (
            "power_down",
            "the display is left in power-down, so it is dark",
        ),
        Mode::Normal(Level::DARK) => (
            "dark",
            "the brightness is left at zero, so the display is dark",
        ),
        Mode::Normal(_) => return None,
    };
    hint(
        name,
        format!("{cause}. Send a brightness word, such as {word:02X}"),
    )
}

fn never_cleared(report: &Report) -> Option<Hint> {
    let text = "there is no reset and no clear, so the dots that were not written are as random \
                as at power-up. Pulse RST, or send C0 and a brightness word. If the reset came \
                before the capture, give --assume-reset";
    hint("no_reset", text).filter(|_| {
        report
            .findings
            .iter()
            .any(|finding| finding.rule == Rule::NoReset)
    })
}
