//! The parts, their limits, and where each figure comes from.

use std::collections::BTreeMap;
use std::fmt::Write;

use serde::Serialize;
use serde_json::Value;

use super::json::versioned;
use super::style::BOLD;
use crate::base::units::Time;
use crate::display::model::pins::Pin;
use crate::display::part::Part;
use crate::display::ratings::Ratings;
use crate::display::rules::rule::Rule;
use crate::display::sources::Source;
use crate::display::table::Family;

const LEGEND: &str = "\
datasheet  The figure is in the maker's datasheet.
drivers    It is from published drivers, an emulator or a hobbyist's description.
borrowed   It is not known, so another family's is used. Breaking such a limit is a warning.
";

fn minimums(family: Family) -> impl Iterator<Item = (Rule, Time)> {
    family
        .timing_rules()
        .map(move |rule| (rule, family.timing().minimum(rule)))
}

/// Each fact and limit of a family by name, with its source.
fn sources(family: Family) -> impl Iterator<Item = (&'static str, Source)> {
    let limits = family.timing_rules().chain([Rule::MuxClock]);
    let facts = family.datasheet().sources.facts.iter().copied();
    facts.chain(limits.map(move |rule| (rule.name(), family.source_of(rule))))
}

fn describe_ratings(family: Family) -> String {
    let Some(ratings) = family.ratings() else {
        return "  current    unknown\n".into();
    };
    let limit = ratings
        .max_lit_dots
        .map(|dots| format!("; at most {dots} dots lit at 100 %"));
    format!(
        "  current    {} mA typical, {} mA at most, at {} dots{}\n  \
         allowed    {} W at 70 C, {} W at 85 C\n",
        ratings.typical_ma,
        ratings.maximum_ma,
        ratings.rated_dots,
        limit.unwrap_or_default(),
        ratings.allowed_70c_w,
        ratings.allowed_85c_w
    )
}

fn describe_sources(family: Family) -> String {
    let Some(nearest) = family.datasheet().sources.nearest else {
        return format!("  {:10} all of these figures\n", Source::Datasheet);
    };
    let line = |source| {
        let named = sources(family).filter(|&(_, its)| its == source);
        let names: Vec<&str> = named.map(|(name, _)| name).collect();
        let lender = match source {
            Source::Borrowed => format!("from the {nearest}: "),
            _ => String::new(),
        };
        (!names.is_empty()).then(|| format!("  {source:10} {lender}{}\n", names.join(", ")))
    };
    Source::ALL.into_iter().filter_map(line).collect()
}

pub fn text() -> String {
    let mut text = String::new();
    for &family in Family::ALL {
        let layout = if family.is_stacked() {
            "stacked"
        } else {
            "side by side"
        };
        let _ = writeln!(
            text,
            "{BOLD}{family}{BOLD:#}: {} characters of 5 x {}, {layout}",
            family.characters(),
            family.rows()
        );
        for part in Part::all().filter(|part| part.family() == family) {
            let colour = part.colour();
            let wavelength = colour.wavelength_nm.map(|nm| format!(", {nm} nm"));
            let wavelength = wavelength.unwrap_or_default();
            let _ = writeln!(text, "  {part:10} {}{wavelength}", colour.name);
        }
        let pins: Vec<String> = family.datasheet().pins.iter().map(Pin::to_string).collect();
        let timing: Vec<String> = minimums(family)
            .map(|(rule, time)| format!("{rule} {}", time.as_ns()))
            .collect();
        let _ = writeln!(text, "  pins       {}", pins.join(", "));
        let _ = writeln!(text, "  minimums   {} (ns)", timing.join(", "));
        text += &describe_ratings(family);
        let _ = writeln!(text, "{}", describe_sources(family));
    }
    text + LEGEND
}

#[derive(Serialize)]
struct Catalogue {
    parts: Vec<PartJson>,
}

#[derive(Serialize)]
struct PartJson {
    part: Part,
    family: &'static str,
    colour: &'static str,
    wavelength_nm: Option<u16>,
    characters: usize,
    columns: usize,
    rows: usize,
    pins: Vec<String>,
    minimums_ns: BTreeMap<&'static str, f64>,
    ratings: Option<Ratings>,
    sources: BTreeMap<&'static str, Source>,
    borrowed_from: Option<&'static str>,
}

pub fn json() -> Value {
    let describe = |part: Part| {
        let family = part.family();
        let pins = family.datasheet().pins.iter();
        let in_ns = |(rule, time): (Rule, Time)| (rule.name(), time.as_ns());
        PartJson {
            part,
            family: family.name(),
            colour: part.colour().name,
            wavelength_nm: part.colour().wavelength_nm,
            characters: family.characters(),
            columns: Family::COLUMNS,
            rows: family.rows(),
            pins: pins.map(|pin| pin.key().to_string()).collect(),
            minimums_ns: minimums(family).map(in_ns).collect(),
            ratings: family.ratings(),
            sources: sources(family).collect(),
            borrowed_from: family.datasheet().sources.nearest,
        }
    };
    let parts = Part::all().map(describe).collect();
    versioned(Catalogue { parts })
}
