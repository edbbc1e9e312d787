//! The random generator, and the kinds of choice that stimulus makes with it.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use crate::base::units::Time;

pub struct Random(pub Xoshiro256PlusPlus);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    /// True with that chance.
    pub fn percent(&mut self, chance: u32) -> bool {
        self.below(100) < chance.into()
    }

    pub fn below(&mut self, limit: u64) -> u64 {
        self.0.random_range(0..limit)
    }

    pub fn byte(&mut self) -> u8 {
        self.0.random()
    }

    pub fn between(&mut self, least: Time, most: Time) -> Time {
        least + Time::ps(self.below((most - least).as_ps() + 1))
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len() as u64) as usize]
    }

    /// One of the choices, in proportion to its weight. At least one weight is above zero.
    pub fn weighted<T: Copy>(&mut self, choices: &[(T, u32)]) -> T {
        let mut roll = self.below(choices.iter().map(|(_, weight)| u64::from(*weight)).sum());
        for &(choice, weight) in choices {
            match roll.checked_sub(weight.into()) {
                Some(rest) => roll = rest,
                None => return choice,
            }
        }
        unreachable!("the roll is below the sum of the weights")
    }

    /// At a minimum, just above it, or anywhere up to `spread` above it.
    pub fn at_least(&mut self, minimum: Time, spread: Time) -> Time {
        let above = self.weighted(&[
            (Time::ZERO, 4),
            (Time::ps(1), 1),
            (Time::ns(1), 1),
            (spread, 4),
        ]);
        self.between(minimum, minimum + above.min(spread))
    }

    /// Just below a minimum, or down to half of it.
    pub fn below_minimum(&mut self, minimum: Time) -> Time {
        let below = self.pick(&[Time::ps(1), Time::ns(1), minimum / 2]);
        self.between(minimum - below, minimum - Time::ps(1))
    }
}
