//! A set of coverage points, and its score against a goal.

use std::fmt;
use std::str::FromStr;

use super::groups::Group;
use crate::base::error::Error;
use crate::base::serde_text::serde_as_text;

const WORDS: usize = Group::TOTAL.div_ceil(64);

/// A set of coverage points.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Coverage(Box<[u64; WORDS]>);

impl Default for Coverage {
    fn default() -> Self {
        Self(Box::new([0; WORDS]))
    }
}

/// One group's part of a goal.
pub struct Score {
    pub group: Group,
    pub wanted: usize,
    /// The names of the points that were not reached.
    pub holes: Vec<String>,
}

impl Coverage {
    /// Adds each point of a group for which `is_wanted` holds.
    pub fn hit_where(&mut self, group: Group, is_wanted: impl Fn(usize) -> bool) {
        for point in (0..group.size()).filter(|&point| is_wanted(point)) {
            self.hit(group, point);
        }
    }

    #[inline]
    pub fn hit(&mut self, group: Group, point: usize) {
        let at = group.start() + point;
        self.0[at / 64] |= 1 << (at % 64);
    }

    fn has(&self, group: Group, point: usize) -> bool {
        let at = group.start() + point;
        self.0[at / 64] >> (at % 64) & 1 != 0
    }

    pub fn add(&mut self, other: &Self) {
        for (word, more) in self.0.iter_mut().zip(other.0.iter()) {
            *word |= more;
        }
    }

    /// A score for each group that the goal has a point in.
    pub fn against(&self, goal: &Self) -> Vec<Score> {
        let score = |group: Group| {
            let wanted = || (0..group.size()).filter(move |&point| goal.has(group, point));
            let holes = wanted()
                .filter(|&point| !self.has(group, point))
                .map(|point| group.describe(point));
            Score {
                group,
                wanted: wanted().count(),
                holes: holes.collect(),
            }
        };
        let scores = Group::ALL.iter().copied().map(score);
        scores.filter(|score| score.wanted > 0).collect()
    }
}

impl fmt::Display for Coverage {
    /// Its words in hex, with nothing for a zero.
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|word| match word {
            0 => out.write_str(","),
            _ => write!(out, "{word:x},"),
        })
    }
}

impl FromStr for Coverage {
    type Err = Error;

    /// Groups are only ever added at the end, so a shorter text is from an earlier release.
    fn from_str(text: &str) -> Result<Self, Error> {
        let mut coverage = Self::default();
        let words = coverage.0.iter_mut().zip(text.split(','));
        for (word, digits) in words.filter(|(_, digits)| !digits.is_empty()) {
            *word = u64::from_str_radix(digits, 16)
                .map_err(|_| Error::invalid("the coverage is garbled"))?;
        }
        Ok(coverage)
    }
}

serde_as_text!(Coverage);

/// Points that were reached, and points that were wanted.
#[derive(Clone, Copy)]
pub struct Share(pub usize, pub usize);

impl Share {
    pub fn of<'a>(scores: impl IntoIterator<Item = &'a Score>) -> Self {
        scores.into_iter().fold(Self(0, 0), |sum, score| {
            let reached = score.wanted - score.holes.len();
            Self(sum.0 + reached, sum.1 + score.wanted)
        })
    }

    /// Rounded down, so that 100 has no hole.
    pub fn percent(self) -> f64 {
        (1000 * self.0).checked_div(self.1).unwrap_or(0) as f64 / 10.0
    }
}
