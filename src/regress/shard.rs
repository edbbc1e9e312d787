//! One part of a run, and how far it has come.

use std::collections::BTreeSet;
use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::base::error::Error;
use crate::base::serde_text::serde_as_text;

/// Number `index` of `count`, from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Shard {
    pub index: u32,
    pub count: u32,
}

impl Shard {
    pub const WHOLE: Self = Self { index: 1, count: 1 };

    /// The run's number for this shard's case of that turn. In each turn the shards share out the
    /// next `count` cases, shifted at random so that none gets only the slow suites.
    pub fn case(self, turn: u64) -> u64 {
        let count = u64::from(self.count);
        let shift = turn.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32;
        turn * count + (u64::from(self.index - 1) + shift) % count
    }

    /// Its share of `total` cases.
    pub fn turns(self, total: u64) -> u64 {
        let whole = total / u64::from(self.count);
        whole + u64::from(!total.is_multiple_of(u64::from(self.count)) && self.case(whole) < total)
    }
}

impl FromStr for Shard {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let numbers = text.split_once('/').and_then(|(i, n)| {
            Some(Self {
                index: i.trim().parse().ok()?,
                count: n.trim().parse().ok()?,
            })
        });
        numbers
            .filter(|shard| (1..=shard.count).contains(&shard.index) && shard.count <= 100_000)
            .ok_or_else(|| {
                Error::invalid(format!(
                    "`{text}` is not a shard; write I/N, with I from 1 to N and N up to 100000"
                ))
            })
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}/{}", self.index, self.count)
    }
}

serde_as_text!(Shard);

/// The turns of a shard that are finished: all before `first_open`, and a few after it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Finished {
    pub shard: Shard,
    pub first_open: u64,
    pub beyond: BTreeSet<u64>,
}

impl Finished {
    pub fn none(shard: Shard) -> Self {
        Self {
            shard,
            first_open: 0,
            beyond: BTreeSet::new(),
        }
    }

    pub fn insert(&mut self, turn: u64) {
        self.beyond.insert(turn);
        while self.beyond.remove(&self.first_open) {
            self.first_open += 1;
        }
    }

    /// The turns that are left, in order and without end.
    pub fn open(self) -> impl Iterator<Item = u64> {
        (self.first_open..).filter(move |turn| !self.beyond.contains(turn))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shards_share_out_every_case_once() {
        for (count, total) in [(1, 5), (3, 100), (7, 3), (12, 120)] {
            let cases = |index| {
                (0..Shard { index, count }.turns(total))
                    .map(move |turn| Shard { index, count }.case(turn))
            };
            let mut all: Vec<u64> = (1..=count).flat_map(cases).collect();
            all.sort();
            assert_eq!(all, Vec::from_iter(0..total));
        }
    }

    #[test]
    fn finished_turns_are_not_run_again() {
        let mut finished = Finished::none(Shard::WHOLE);
        [1, 0, 3].into_iter().for_each(|turn| finished.insert(turn));
        assert_eq!((finished.first_open, finished.beyond.len()), (2, 1));
        assert_eq!(Vec::from_iter(finished.open().take(2)), [2, 4]);
    }
}
