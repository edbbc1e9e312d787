//! The parts and their limits.

use std::fmt::Write;

use serde_json::{Map, Value, json};

use super::style::BOLD;
use crate::base::units::Time;
use crate::base::yaml::document::VERSION;
use crate::display::part::Part;
use crate::display::rules::rule::Rule;
use crate::display::table::Family;

fn minimums(family: Family) -> impl Iterator<Item = (Rule, Time)> {
    Rule::TIMING
        .into_iter()
        .map(move |rule| (rule, family.timing().minimum(rule)))
}

pub fn text() -> String {
    let mut text = String::new();
    for &family in Family::ALL {
        let ratings = family.ratings();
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
            let _ = writeln!(
                text,
                "  {part:10} {}, {} nm",
                part.colour().name,
                part.colour().wavelength_nm
            );
        }
        let timing: Vec<String> = minimums(family)
            .map(|(rule, time)| format!("{rule} {}", time.as_ns()))
            .collect();
        let limit = ratings.max_lit_dots.map_or(String::new(), |dots| {
            format!("; at most {dots} dots lit at 100 %")
        });
        let _ = writeln!(text, "  minimums   {} (ns)", timing.join(", "));
        let _ = writeln!(
            text,
            "  current    {} mA typical, {} mA at most, at {} dots{limit}",
            ratings.typical_ma, ratings.maximum_ma, ratings.rated_dots
        );
        let _ = writeln!(
            text,
            "  allowed    {} W at 70 C, {} W at 85 C\n",
            ratings.allowed_70c_w, ratings.allowed_85c_w
        );
    }
    text
}

pub fn json() -> Value {
    let describe = |part: Part| {
        let family = part.family();
        json!({
            "part": part,
            "family": family.name(),
            "colour": part.colour().name,
            "wavelength_nm": part.colour().wavelength_nm,
            "characters": family.characters(),
            "columns": Family::COLUMNS,
            "rows": family.rows(),
            "minimums_ns": minimums(family)
                .map(|(rule, time)| (rule.to_string(), time.as_ns().into()))
                .collect::<Map<_, _>>(),
            "ratings": family.ratings(),
        })
    };
    json!({ "version": VERSION, "parts": Part::all().map(describe).collect::<Vec<_>>() })
}
