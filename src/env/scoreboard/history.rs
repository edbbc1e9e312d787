//! All that a display's pins did in one case, to compare with another simulator's or to write as a
//! waveform.

use crate::base::units::Time;
use crate::display::model::pins::{Pin, PinEvent, Pins};

/// Enough for about 800 000 bytes of traffic. That many events take 256 MB of memory.
pub const MAX_EVENTS: usize = 1 << 24;

/// The levels at the end of each instant.
#[derive(Default)]
pub struct PinHistory {
    events: Vec<PinEvent>,
    /// Of the events before this time, only the last is kept.
    from: Time,
    /// When it came to have more than [`MAX_EVENTS`].
    pub cut_at: Option<Time>,
}

pub struct PinDifference {
    pub time: Time,
    pub pin: Pin,
    /// It is high in the first history, and low in the second.
    pub is_high_first: bool,
}

impl PinHistory {
    pub fn starting_at(from: Time) -> Self {
        Self {
            from,
            ..Self::default()
        }
    }

    pub fn push(&mut self, event: PinEvent) {
        self.events
            .pop_if(|last| last.time == event.time || event.time <= self.from);
        if self.events.len() < MAX_EVENTS {
            self.events.push(event);
        } else {
            self.cut_at.get_or_insert(event.time);
        }
    }

    /// The first event, and each that changes that pin.
    pub fn changes_of(&self, pin: Pin) -> impl Iterator<Item = &PinEvent> {
        let is_same =
            move |one: &PinEvent, next: &PinEvent| one.pins.level(pin) == next.pins.level(pin);
        self.events.chunk_by(is_same).map(|run| &run[0])
    }

    /// The first instant before `end` at which a pin has a level in both, and not the same.
    pub fn first_difference(&self, other: &Self, end: Time) -> Option<PinDifference> {
        let mut sides = [self, other].map(|it| (it.events.iter().peekable(), Pins::UNKNOWN));
        loop {
            let next = sides
                .iter_mut()
                .filter_map(|(rest, _)| Some(rest.peek()?.time));
            let time = next.min().filter(|&time| time < end)?;
            for (rest, pins) in &mut sides {
                if let Some(event) = rest.next_if(|event| event.time == time) {
                    *pins = event.pins;
                }
            }
            let [first, second] = [sides[0].1, sides[1].1];
            let differs = |&&pin: &&Pin| {
                first.is_high(pin) && second.is_low(pin) || first.is_low(pin) && second.is_high(pin)
            };
            if let Some(&pin) = Pin::ALL.iter().find(differs) {
                return Some(PinDifference {
                    time,
                    pin,
                    is_high_first: first.is_high(pin),
                });
            }
        }
    }
}
