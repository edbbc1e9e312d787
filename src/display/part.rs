//! Part numbers and their colours.

use std::fmt;
use std::str::FromStr;

use super::datasheet::Colour;
use super::table::Family;
use crate::base::error::Error;
use crate::base::nearest;
use crate::base::serde_text::serde_as_text;

/// The starts of the names of displays that people may take for one of these, and what each is.
const NOT_MODELLED: [(&str, &str); 3] = [
    (
        "SCF574",
        "the SCF574x speaks a similar protocol, but too little is known of it",
    ),
    (
        "HCMS29",
        "the HCMS-29xx has another protocol, with one shift register for all its dots",
    ),
    (
        "HCMS39",
        "the HCMS-39xx has another protocol, with one shift register for all its dots",
    ),
];

/// One part: a family in one colour. It parses from a part number or a family's name (which
/// stands for its first part), in any letter case, and with or without an ending such as `A`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Part {
    family: Family,
    /// Its place among the family's colours.
    index: u8,
}

impl Part {
    /// Every part, family by family.
    pub fn all() -> impl Iterator<Item = Self> {
        Family::ALL.iter().flat_map(|&family| {
            (0..family.datasheet().colours.len() as u8).map(move |index| Self { family, index })
        })
    }

    /// Its family.
    pub const fn family(self) -> Family {
        self.family
    }

    /// Whether `written` is `name`, with or without one of its family's optional endings.
    fn is_named(self, name: &str, written: &str) -> bool {
        let (name, endings) = (plain(name), self.family.datasheet().optional_endings);
        let differs_by = |ending: &str| {
            name.strip_suffix(ending) == Some(written)
                || !name.ends_with(ending) && written.strip_suffix(ending) == Some(&name)
        };
        name == written || endings.iter().any(|ending| differs_by(&plain(ending)))
    }

    /// Its colour.
    #[doc(hidden)]
    pub fn colour(self) -> Colour {
        self.family.datasheet().colours[usize::from(self.index)]
    }
}

impl From<Family> for Part {
    /// The family's first part, which is red if it has a red one.
    fn from(family: Family) -> Self {
        Self { family, index: 0 }
    }
}

impl fmt::Display for Part {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let digit = self.family.datasheet().first_digit + self.index;
        out.pad(&self.family.name().replace('x', &digit.to_string()))
    }
}

impl FromStr for Part {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let families = Family::ALL
            .iter()
            .map(|&family| (family.to_string(), family.into()));
        let names: Vec<(String, Self)> = Self::all()
            .map(|part| (part.to_string(), part))
            .chain(families)
            .collect();
        let written = plain(text);
        let found = names.iter().find(|(name, it)| it.is_named(name, &written));
        if let Some((_, part)) = found {
            return Ok(*part);
        }
        let mut not_modelled = NOT_MODELLED.iter();
        let message = match not_modelled.find(|(start, _)| written.starts_with(start)) {
            Some((_, reason)) => format!("dotbench has no model of `{}`: {reason}", text.trim()),
            None => nearest::unknown("part", text, names.iter().map(|(name, _)| name)),
        };
        Err(Error::invalid(format!(
            "{message}; `dotbench parts` lists them all"
        )))
    }
}

/// A name in capitals, without the spaces and hyphens that people put in it.
fn plain(name: &str) -> String {
    let is_separator = |letter: char| letter.is_whitespace() || letter == '-';
    name.replace(is_separator, "").to_uppercase()
}

serde_as_text!(Part);
