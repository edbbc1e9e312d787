//! What a module must show by now: all of the model's picture but the recent changes.

use std::collections::VecDeque;

use crate::base::units::Time;
use crate::display::model::command::Control;
use crate::display::model::dots::Dots;
use crate::display::table::Family;

/// Each dot has its own deadline, so a host that never pauses does not put the check off.
pub struct ExpectedPicture {
    picture: Dots,
    control: Option<Control>,
    /// When each dot last changed, by its row and its bit in that row's word.
    dot_changes: [[Time; 64]; Family::MAX_ROWS],
    control_change: Time,
    /// The changes that the module need not show yet. The clone's start is the first.
    pending: VecDeque<Time>,
}

impl ExpectedPicture {
    pub fn new(family: Family, start_up: Time) -> Self {
        Self {
            picture: Dots::unknown(family),
            control: None,
            dot_changes: [[start_up; 64]; Family::MAX_ROWS],
            control_change: start_up,
            pending: [start_up].into(),
        }
    }

    /// Takes what the model shows from `now` on.
    pub fn follow(&mut self, now: Time, picture: Dots, control: Option<Control>) {
        let before = std::mem::replace(&mut self.picture, picture);
        for (row, changes) in self.dot_changes.iter_mut().enumerate() {
            let changed = before.lit_in(row) ^ picture.lit_in(row)
                | before.unknown_in(row) ^ picture.unknown_in(row);
            for bit in (0..changes.len()).filter(|bit| changed >> bit & 1 != 0) {
                changes[bit] = now;
            }
        }
        if std::mem::replace(&mut self.control, control) != control {
            self.control_change = now;
        }
        self.pending.push_back(now);
    }

    /// The oldest change that the module need not show yet.
    pub fn oldest_pending(&self) -> Option<Time> {
        self.pending.front().copied()
    }

    /// From now on, the module must show that change too.
    pub fn require_oldest(&mut self) {
        self.pending.pop_front();
    }

    fn is_pending(&self, change: Time) -> bool {
        self.oldest_pending().is_some_and(|oldest| change >= oldest)
    }

    /// The picture, in which the dots that may still be on their way are unknown.
    pub fn dots(&self) -> Dots {
        self.picture.without(|row| {
            let bits = 0..self.picture.family().width();
            let pending = bits.filter(|&bit| self.is_pending(self.dot_changes[row][bit]));
            pending.map(|bit| 1 << bit).sum()
        })
    }

    /// The control word, unless it is unknown or may still be on its way.
    pub fn control(&self) -> Option<Control> {
        self.control
            .filter(|_| !self.is_pending(self.control_change))
    }
}
