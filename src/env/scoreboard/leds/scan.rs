//! A clone's LEDs against the model's, instant by instant.
//!
//! At every instant the clone must show what the model showed at some instant within the lag.

use std::collections::VecDeque;

use crate::base::units::Time;
use crate::display::model::dots::Dots;
use crate::display::model::scan::LitRow;
use crate::display::rules::finding::Finding;
use crate::display::rules::rule::Rule;
use crate::display::table::Family;
use crate::env::verdict::Verdict;

pub struct ScanCheck {
    family: Family,
    lag: Time,
    /// What the model shows now. `None` is unknown, and allows anything.
    current: Option<LitRow>,
    /// What it showed before, each with the last instant at which the clone may still show it.
    earlier: VecDeque<(Option<LitRow>, Time)>,
    actual: LitRow,
}

impl ScanCheck {
    pub fn new(family: Family, lag: Time) -> Self {
        Self {
            family,
            lag,
            current: None,
            earlier: VecDeque::new(),
            actual: LitRow::default(),
        }
    }

    /// When [`advance`](Self::advance) next has work, once that instant is over.
    pub fn due(&self) -> Time {
        self.earlier.front().map_or(Time::MAX, |(_, until)| *until)
    }

    /// Lets everything before `now` pass.
    pub fn advance(&mut self, now: Time) -> Verdict {
        while let Some((_, until)) = self.earlier.pop_front_if(|(_, until)| *until < now) {
            self.check(until)?;
        }
        Ok(())
    }

    #[inline]
    pub fn model_shows(&mut self, now: Time, lit: Option<LitRow>) {
        if lit != self.current {
            self.earlier
                .push_back((std::mem::replace(&mut self.current, lit), now + self.lag));
        }
    }

    pub fn clone_shows(&mut self, now: Time, lit: LitRow) -> Verdict {
        self.actual = lit;
        self.check(now)
    }

    fn check(&self, time: Time) -> Verdict {
        let allows = |shown: &Option<LitRow>| shown.is_none_or(|shown| shown == self.actual);
        if allows(&self.current) || self.earlier.iter().any(|(shown, _)| allows(shown)) {
            return Ok(());
        }
        let dots = |lit: LitRow| {
            let is_lit = |row| row == usize::from(lit.row);
            Dots::from_rows(self.family, |row| if is_lit(row) { lit.columns } else { 0 })
        };
        let message = format!("the lit LEDs are not the model's of the last {}", self.lag);
        Err(Finding::new(Rule::LightMismatch, time, message)
            .with_dots(&dots(self.current.unwrap_or_default()), &dots(self.actual))
            .into())
    }
}
