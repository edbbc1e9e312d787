//! Part numbers and their colours.

use std::fmt;
use std::str::FromStr;

use super::datasheet::Colour;
use super::table::Family;
use crate::base::error::Error;
use crate::base::nearest;
use crate::base::serde_text::serde_as_text;

/// One part: a family in one colour. It parses from a part number or a family's name (which
/// stands for its red part), in any letter case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Part {
    family: Family,
    digit: u8,
}

impl Part {
    /// Every part, family by family.
    pub fn all() -> impl Iterator<Item = Self> {
        Family::ALL.iter().flat_map(|&family| {
            (0..family.datasheet().colours.len() as u8).map(move |digit| Self { family, digit })
        })
    }

    /// Its family.
    pub const fn family(self) -> Family {
        self.family
    }

    /// Its colour.
    #[doc(hidden)]
    pub fn colour(self) -> Colour {
        self.family.datasheet().colours[usize::from(self.digit)]
    }
}

impl From<Family> for Part {
    /// The family's red part.
    fn from(family: Family) -> Self {
        Self { family, digit: 0 }
    }
}

impl fmt::Display for Part {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(&self.family.name().replace('x', &self.digit.to_string()))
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
        match names
            .iter()
            .find(|(name, _)| name.eq_ignore_ascii_case(text.trim()))
        {
            Some((_, part)) => Ok(*part),
            None => {
                let message = nearest::unknown("part", text, names.iter().map(|(name, _)| name));
                Err(Error::invalid(format!(
                    "{message}; `dotbench parts` lists them all"
                )))
            }
        }
    }
}

serde_as_text!(Part);
