//! The page of `check --html`.

use serde_json::{Value, json};

use super::picture::{self, Picture, css};
use super::{check, html, pictures, wave};
use crate::base::units::Time;
use crate::check::history::{DisplayHistory, Excerpt};
use crate::check::inspection::{DisplayResult, Inspection};
use crate::display::model::pins::Pin;
use crate::display::model::serial::Window;
use crate::display::model::state::State;
use crate::display::part::Part;
use crate::display::pictures::list::ListedPicture;
use crate::display::rules::finding::Finding;

pub fn page(inspection: &Inspection, histories: &[DisplayHistory]) -> String {
    let is_used = |pin: &Pin| inspection.signals.iter().any(|(used, _)| used == pin);
    let pins: Vec<Pin> = Pin::ALL.iter().copied().filter(is_used).collect();
    let displays = std::iter::zip(&inspection.displays, histories)
        .map(|(seen, history)| display(inspection.part, &pins, seen, history));
    let values = json!({
        "title": inspection.file.to_string_lossy(),
        "passed": inspection.passed(),
        "verdict": check::verdict(inspection),
        "undecided": inspection.undecided().is_some() || inspection.cannot_tell().is_some(),
        "inferred": check::inferred(&inspection.inferred),
        "levels": inspection.levels.iter().map(check::levels).collect::<Vec<_>>(),
        "peak_doubt": check::peak_doubt(inspection),
        "tally": check::tally(inspection),
        "part": inspection.part,
        "origin": check::origin(inspection.format, inspection.rate),
        "signals": check::signals(inspection.part.family(), &inspection.signals),
        "dark": css(picture::DARK),
        "unknown": css(picture::UNKNOWN),
        "displays": displays.collect::<Vec<_>>(),
    });
    html::render("check.html", &values)
}

fn display(part: Part, pins: &[Pin], seen: &DisplayResult, history: &DisplayHistory) -> Value {
    let frame = |state: &State| {
        json!({
            "dots": state.shown().rows().concat().replace(' ', ""),
            "colour": css(picture::lit_colour(part, state)),
            "control": state.control_text(),
        })
    };
    let window = |(number, window, state): &(u64, Window, State)| {
        json!({
            "number": number,
            "time": window.start.to_string(),
            "bits": window.bits,
            "byte": window.byte.map_or("--".into(), |byte| format!("{byte:02X}")),
            "meaning": super::decode::Meaning(part.family(), window).to_string(),
            "frame": frame(state),
        })
    };
    let shown = |(picture, state): (&ListedPicture, &State)| {
        let [from, length] = pictures::times(picture);
        json!({"from": from, "length": length, "text": picture.to_string(), "frame": frame(state)})
    };
    let finding = |(finding, excerpt): (&Finding, &Excerpt)| {
        json!({
            "severity": finding.severity,
            "text": finding.to_string(),
            "wave": wave::draw(pins, finding, excerpt),
        })
    };
    let margin = |(rule, minimum, shortest, margin): (_, Time, Time, _)| {
        json!({
            "rule": rule,
            "minimum": minimum,
            "shortest": shortest,
            "margin": margin,
            "broken": shortest < minimum,
            "lender": part.family().lender_of(rule),
        })
    };
    json!({
        "load": seen.load,
        "svg": Picture::new(part, &[seen.report.state]).svg(),
        "end": frame(&seen.report.state),
        "pictures": seen.pictures.pictures.iter().zip(&seen.picture_states).map(shown).collect::<Vec<_>>(),
        "pictures_left_out": seen.pictures.left_out,
        "stride": history.stride,
        "windows": history.windows.iter().map(window).collect::<Vec<_>>(),
        "findings": seen.report.findings.iter()
            .zip(&history.excerpts)
            .map(finding)
            .collect::<Vec<_>>(),
        "hints": seen.hints.iter().map(|hint| &hint.text).collect::<Vec<_>>(),
        "margins": check::margins(part.family(), seen).map(margin).collect::<Vec<_>>(),
        "replay": check::replayed(seen),
    })
}
