//! A record of a clone's LEDs while its picture stays the same, and the period of that pattern.
//!
//! Nothing here knows how the clone scans. It may go by rows, by columns or by bit planes.

use std::collections::BTreeMap;

use crate::base::units::Time;

/// The most periods that are tried. Only a scan that is many times too fast suggests more.
const MAX_CANDIDATES: usize = 64;
/// A pattern that differs from its repeat for this share of its lit time is the same but for the
/// jitter of a clock.
const JITTER: f64 = 0.01;

/// The rows and columns that are on, a bit for each. Each dot where two of them cross is lit.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Lit {
    pub rows: u64,
    pub columns: u64,
}

impl Lit {
    /// All that give no light are equal.
    pub fn new(rows: u64, columns: u64) -> Self {
        if rows == 0 || columns == 0 {
            Self::default()
        } else {
            Self { rows, columns }
        }
    }

    pub fn is_dark(self) -> bool {
        self.rows == 0
    }

    /// The dots that are lit in one row.
    pub fn in_row(self, row: usize) -> u64 {
        if self.rows >> row & 1 != 0 {
            self.columns
        } else {
            0
        }
    }

    fn first_dot(self) -> Self {
        let lowest = |bits: u64| bits & bits.wrapping_neg();
        Self::new(lowest(self.rows), lowest(self.columns))
    }

    fn includes(self, dot: Self) -> bool {
        self.rows & dot.rows != 0 && self.columns & dot.columns != 0
    }
}

/// Each stretch of time in which the LEDs did not change, by its end. They follow one another, and
/// times count from the start of the first.
#[derive(Default)]
pub struct Trace(Vec<(Time, Lit)>);

impl Trace {
    pub fn clear(&mut self) {
        self.0.clear();
    }

    /// The LEDs were like this from the end of the trace until `end`.
    pub fn extend(&mut self, end: Time, lit: Lit) {
        self.0.pop_if(|(_, last)| *last == lit);
        self.0.push((end, lit));
    }

    pub fn length(&self) -> Time {
        self.0.last().map_or(Time::ZERO, |(end, _)| *end)
    }

    /// Each stretch with its start and its end.
    fn stretches(&self) -> impl Iterator<Item = (Time, Time, Lit)> {
        self.0.iter().scan(Time::ZERO, |start, &(end, lit)| {
            Some((std::mem::replace(start, end), end, lit))
        })
    }

    /// The dots of one row that were ever lit.
    pub fn seen_in_row(&self, row: usize) -> u64 {
        self.0
            .iter()
            .fold(0, |dots, (_, lit)| dots | lit.in_row(row))
    }

    /// The share of the time that each state of the LEDs has in a period. It is the mean over every
    /// place at which that period fits in the trace, so a small error in its length does no harm.
    pub fn shares(&self, period: Time) -> BTreeMap<Lit, f64> {
        let (period, length) = (period.as_ns(), self.length().as_ns());
        // An instant's weight rises over the first period, and falls over the last.
        let ramp = |time: f64| time.max(0.0).powi(2) / 2.0;
        let weight_until = |time: Time| {
            let time = time.as_ns();
            ramp(time) - ramp(time - period) - ramp(time - (length - period))
        };
        let (mut shares, total) = (BTreeMap::new(), weight_until(self.length()));
        for (start, end, lit) in self.stretches() {
            *shares.entry(lit).or_default() += (weight_until(end) - weight_until(start)) / total;
        }
        shares
    }

    /// The shortest time, up to `longest`, after which the whole pattern repeats. It may differ from
    /// its repeat for the share `tolerance` of its lit time. The trace must hold it twice.
    ///
    /// A dimmer that runs freely beside the scan has another phase in each frame. Failing an exact
    /// repeat, it is therefore enough that the light adds up alike all through the period.
    pub fn period(&self, longest: Time, tolerance: f64) -> Option<Time> {
        let mut candidates = self.candidates();
        candidates.retain(|&period| period <= longest.min(self.length() / 2));
        let mut tried = Vec::new();
        for period in candidates.into_iter().take(MAX_CANDIDATES) {
            let difference = self.difference_after(period);
            if difference <= JITTER {
                return Some(period);
            }
            tried.push((period, difference));
        }
        let least = tried.iter().map(|(_, it)| *it).reduce(f64::min)?;
        let is_as_good = |(_, difference): &&(Time, f64)| *difference <= tolerance.min(2.0 * least);
        let exact = tried.iter().find(is_as_good).map(|(period, _)| *period);
        let mut periods = tried.iter().map(|(period, _)| *period);
        exact.or_else(|| periods.find(|&period| self.drift_after(period) <= tolerance))
    }

    /// The times that could be the period, shortest first. One dot's longest dark time comes once
    /// in each period, and perhaps more often, so the period is the distance between two of those.
    fn candidates(&self) -> Vec<Time> {
        let Some((_, first_light)) = self.0.iter().find(|(_, lit)| !lit.is_dark()) else {
            return Vec::new();
        };
        let dot = first_light.first_dot();
        // When the dot came on, and for how long it had been off, if the trace shows all of that.
        let mut onsets: Vec<(Time, Option<Time>)> = Vec::new();
        let mut last_lit = None;
        for (start, end, _) in self.stretches().filter(|(.., lit)| lit.includes(dot)) {
            if start > last_lit.unwrap_or_default() {
                onsets.push((start, last_lit.map(|last| start - last)));
            }
            last_lit = Some(end);
        }
        let Some(&(anchor, Some(longest))) = onsets.iter().max_by_key(|(_, dark)| *dark) else {
            return Vec::new();
        };
        let mut distances: Vec<Time> = onsets
            .iter()
            .filter(|(time, dark)| *time != anchor && dark.is_none_or(|it| it >= longest / 10 * 9))
            .map(|&(time, _)| time.max(anchor) - time.min(anchor))
            .collect();
        distances.sort();
        distances.dedup();
        distances
    }

    /// Each stretch by its length, with the LEDs then and `shift` later.
    fn beside_later(&self, shift: Time) -> impl Iterator<Item = (Time, Lit, Lit)> {
        let mut earlier = self.0.iter().peekable();
        let mut later = self.0.iter().skip_while(move |it| it.0 <= shift).peekable();
        let mut now = Time::ZERO;
        std::iter::from_fn(move || {
            let (&&(one_end, one), &&(other_end, other)) = earlier.peek().zip(later.peek())?;
            let end = one_end.min(other_end - shift);
            earlier.next_if(|_| one_end == end);
            later.next_if(|_| other_end - shift == end);
            Some((end - std::mem::replace(&mut now, end), one, other))
        })
    }

    /// For how long the LEDs differ from what they are `shift` later, as a share of the time for
    /// which either is lit.
    fn difference_after(&self, shift: Time) -> f64 {
        let [mut lit, mut different] = [Time::ZERO; 2];
        for (length, one, other) in self.beside_later(shift) {
            if !one.is_dark() || !other.is_dark() {
                lit += length;
            }
            if one != other {
                different += length;
            }
        }
        different.as_ns() / lit.as_ns()
    }

    /// How far the light so far ever gets ahead of the light `shift` later, or behind it, as a share
    /// of the light in that time.
    fn drift_after(&self, shift: Time) -> f64 {
        // For each state of the LEDs, its lead now and its largest.
        let mut leads = BTreeMap::<Lit, [f64; 2]>::new();
        for (length, one, other) in self.beside_later(shift).filter(|it| it.1 != it.2) {
            for (lit, change) in [(one, length.as_ns()), (other, -length.as_ns())] {
                let [lead, largest] = leads.entry(lit).or_default();
                *lead += change;
                *largest = largest.max(lead.abs());
            }
        }
        leads.remove(&Lit::default());
        let lit_stretches = self.stretches().filter(|(.., lit)| !lit.is_dark());
        let lit: f64 = lit_stretches.map(|(from, to, _)| (to - from).as_ns()).sum();
        let drift: f64 = leads.values().map(|[_, largest]| largest).sum();
        drift / (lit * shift.as_ns() / self.length().as_ns())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A trace of slots of 4 us, from slot `first` on.
    fn trace_of(first: u64, slots: u64, lit_in: impl Fn(u64) -> Lit) -> Trace {
        let mut trace = Trace::default();
        for slot in 0..slots {
            trace.extend(Time::us(4) * (slot + 1), lit_in(first + slot));
        }
        trace
    }

    #[test]
    fn the_period_is_that_of_the_whole_pattern_wherever_the_trace_starts() {
        // Five rows in each of 15 subframes, of which 8 are lit as evenly as can be.
        let subframes = |slot: u64| {
            let is_lit = slot / 20 * 8 % 15 < 8;
            Lit::new(u64::from(is_lit) << (slot / 4 % 5), 0b101)
        };
        for first in (0..300).step_by(7) {
            let period = trace_of(first, 700, subframes).period(Time::ms(2), 0.25);
            assert_eq!(period, Some(Time::us(1200)), "from slot {first}");
        }
    }

    #[test]
    fn a_dimmer_that_runs_freely_leaves_the_scans_period() {
        // Rows of 64 slots, with 63 of them lit for one slot in three.
        let dimmed = |slot: u64| {
            let is_lit = !slot.is_multiple_of(64) && slot.is_multiple_of(3);
            Lit::new(u64::from(is_lit) << (slot / 64 % 5), 1)
        };
        let trace = trace_of(0, 1500, dimmed);
        let shares = trace.shares(trace.period(Time::us(2600), 0.25).unwrap());
        for row in 0..5 {
            let share = shares[&Lit::new(1 << row, 1)];
            assert!((share * 320.0 - 21.0).abs() < 0.2, "{share}");
        }
        let every_other_frame = |slot: u64| dimmed(slot * (slot / 320 % 2));
        let period = trace_of(0, 1500, every_other_frame).period(Time::ms(2), 0.25);
        assert_eq!(period, None);
    }

    #[test]
    fn a_pattern_that_is_too_slow_or_stands_still_has_no_period() {
        let rows = |slot: u64| Lit::new(1 << (slot / 64 % 5), 1);
        let trace = trace_of(0, 1000, rows);
        assert_eq!(trace.period(Time::ms(2), 0.25), Some(Time::us(1280)));
        assert_eq!(trace.period(Time::ms(1), 0.25), None);
        let stuck = trace_of(0, 1000, |_| Lit::new(1, 1));
        assert_eq!(stuck.period(Time::ms(2), 0.25), None);
    }
}
