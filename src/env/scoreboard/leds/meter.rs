//! A light meter: judges a clone by what an eye would see, whatever its scan order or oscillator.
//!
//! While the model's picture stays the same, it records the LEDs, finds the period of their
//! pattern, and adds up each dot's lit time over whole periods. A picture that stays for long is
//! judged anew every few frames, so that a late fault is not lost in the mean.

use super::trace::{Lit, Trace};
use crate::base::units::Time;
use crate::display::model::command::Level;
use crate::display::model::dots::Dots;
use crate::display::rules::finding::Finding;
use crate::display::rules::rule::Rule;
use crate::display::table::Family;
use crate::env::coverage::settings::Lighting;
use crate::env::scoreboard::light::LightReading;
use crate::env::verdict::{Verdict, fail};

/// How far a level, or a frame on an external clock, may be off.
const TOLERANCE: f64 = 0.05;
/// A measurement ends after this many of the longest legal frames, and the next begins.
const FRAMES_PER_MEASUREMENT: u64 = 3;
/// The share of its lit time for which a pattern may differ from its repeat: where any legal frame
/// would have been seen twice, and where the true frame may still be to come.
const DIFFERENCE: f64 = 0.25;
const DIFFERENCE_IN_A_SHORT_TRACE: f64 = 0.02;

/// What should be seen for as long as it stays the same.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct ExpectedLight {
    pub picture: Dots,
    pub level: Level,
    pub lighting: Lighting,
    /// The shortest and the longest that a frame may be, if the multiplex clock is fit to judge by.
    pub frame: Option<[Time; 2]>,
}

#[derive(Clone, Copy)]
struct Frame {
    length: Time,
    /// Of the pattern, which may repeat within the frame.
    period: Time,
}

/// The least, mean and most share of time for which the expected dots were lit.
struct Shares {
    time: Time,
    level: Level,
    range: [f64; 3],
}

pub struct Meter {
    family: Family,
    settle: Time,
    /// The clone scans as the model does, so each picture's period is its frame.
    has_exact_scan: bool,
    expected: Option<ExpectedLight>,
    /// When the present measurement begins. The first waits for the clone to settle.
    from: Time,
    trace: Trace,
    /// What the expected light's earlier measurements have given.
    earlier: Option<LightReading>,
    /// The LEDs since `since`.
    actual: Lit,
    since: Time,
    /// The share of time for which a dot should be lit at 100 %.
    full: Option<f64>,
    /// Measured before 100 % was.
    waiting: Vec<Shares>,
    /// The share of time for which a dot was lit at 100 %.
    pub duty: Option<f64>,
    /// How many measurements have been judged.
    pub judged: u64,
    /// The lightings whose light has been measured, a bit for each.
    pub measured: u64,
}

impl Meter {
    /// `exact_lag` is that of a clone which scans as the model does. Any other clone gets a frame to
    /// settle, and its first picture at 100 % sets the scale.
    pub fn new(family: Family, exact_lag: Option<Time>) -> Self {
        Self {
            family,
            settle: exact_lag.unwrap_or(family.longest_frame()),
            has_exact_scan: exact_lag.is_some(),
            expected: None,
            from: Time::ZERO,
            trace: Trace::default(),
            earlier: None,
            actual: Lit::default(),
            since: Time::ZERO,
            full: exact_lag.map(|_| family.full_duty()),
            waiting: Vec::new(),
            duty: None,
            judged: 0,
            measured: 0,
        }
    }

    /// Judges the old light, if this one differs. Its clock was steady until `steady_until`.
    pub fn model_shows(
        &mut self,
        now: Time,
        steady_until: Time,
        expected: Option<ExpectedLight>,
    ) -> Verdict {
        if expected != self.expected {
            self.read(now, steady_until)?;
            (self.expected, self.earlier) = (expected, None);
            self.from = now + self.settle;
            self.trace.clear();
        }
        Ok(())
    }

    pub fn clone_shows(&mut self, now: Time, steady_until: Time, lit: Lit) -> Verdict {
        self.account(now, steady_until)?;
        self.actual = lit;
        Ok(())
    }

    /// Judges the light so far, and gives what was measured if it was watched for a whole frame.
    pub fn read(&mut self, now: Time, steady_until: Time) -> Verdict<Option<LightReading>> {
        self.account(now, steady_until)?;
        self.judge_measurement()
    }

    /// Adds the light up to `now`.
    fn account(&mut self, now: Time, steady_until: Time) -> Verdict {
        let start = std::mem::replace(&mut self.since, now).max(self.from);
        let Some(expected) = self.expected.as_ref().filter(|_| now > start) else {
            return Ok(());
        };
        self.require_no_stray_dot(start, &expected.picture)?;
        let Some([_, longest]) = expected.frame else {
            return Ok(());
        };
        let (end, length) = (now.min(steady_until), longest * FRAMES_PER_MEASUREMENT);
        while end > self.from + length {
            self.trace.extend(length, self.actual);
            self.earlier = self.judge_measurement()?;
            self.from += length;
            self.trace.clear();
        }
        if end - self.from > self.trace.length() {
            self.trace.extend(end - self.from, self.actual);
        }
        Ok(())
    }

    fn require_no_stray_dot(&self, time: Time, picture: &Dots) -> Verdict {
        let Lit { rows, columns } = self.actual;
        let is_wrong = |&row: &usize| {
            self.actual.in_row(row) & !picture.lit_in(row) & !picture.unknown_in(row) != 0
        };
        let Some(row) = (0..self.family.rows()).find(is_wrong) else {
            return Ok(());
        };
        // The other rows are shown as they should be: they may not have had their turn.
        let actual = Dots::from_rows(self.family, |at| match self.actual.in_row(at) {
            0 => picture.lit_in(at),
            lit if columns.count_ones() == 1 => lit | picture.lit_in(at),
            lit => lit,
        });
        let finding = if rows.count_ones() > 1 && columns.count_ones() > 1 {
            let message = format!(
                "the rows {rows:#b} are driven at once, which lights a dot of row {row} that \
                 should be dark"
            );
            Finding::new(Rule::TwoRows, time, message)
        } else {
            let message = format!("row {row} has a dot lit that should be dark");
            Finding::new(Rule::LightMismatch, time, message)
        };
        Err(finding.with_dots(picture, &actual).into())
    }

    /// Gives all that has been read of the expected light, with the present measurement if that is
    /// long enough to judge.
    fn judge_measurement(&mut self) -> Verdict<Option<LightReading>> {
        let frame_range = self.expected.as_ref().and_then(|expected| expected.frame);
        let Some(range) = frame_range.filter(|[_, longest]| self.trace.length() > *longest) else {
            return Ok(self.earlier.clone());
        };
        let expected = self.expected.expect("it has a frame");
        // A fault in the picture was there to see after one frame, however long the light stayed
        // the same.
        let shown = self.from + range[1];
        let seen = Dots::from_rows(self.family, |row| self.trace.seen_in_row(row));
        if !expected.picture.allows(&seen) {
            let message = "dots that should be lit stayed dark for a whole frame";
            let finding = Finding::new(Rule::LightMismatch, shown, message);
            return Err(finding.with_dots(&expected.picture, &seen).into());
        }
        let is_dark = seen.lit_count() == 0;
        let frame = if is_dark {
            None
        } else {
            self.find_frame(expected.level, range)?
        };
        let frames = frame.map_or(0, |it| self.trace.length().as_ps() / it.length.as_ps());
        let shares = frame.and_then(|frame| self.shares(&expected.picture, frame.period));
        let mean = shares.map(|[_, mean, _]| mean);
        self.judged += 1;
        self.measured |= u64::from(mean.is_some() || expected.level == Level::DARK)
            << expected.lighting.number();
        if expected.level == Level::FULL {
            (self.full, self.duty) = (self.full.or(mean), self.duty.or(mean));
        }
        self.waiting.extend(shares.map(|range| Shares {
            time: shown,
            level: expected.level,
            range,
        }));
        self.judge_levels()?;

        let fifteenths = |(mean, full): (f64, f64)| (15e3 * mean / full).round() / 1e3;
        let level = mean.zip(self.full).map(fifteenths);
        let earlier = self.earlier.as_ref();
        Ok(Some(LightReading {
            dots: seen.rows(),
            level: level
                .or(is_dark.then_some(0.0))
                .or(earlier.and_then(|it| it.level)),
            frames: frames as u32 + earlier.map_or(0, |earlier| earlier.frames),
        }))
    }

    /// The frame, unless the trace is too short to show it.
    fn find_frame(&self, level: Level, [shortest, longest]: [Time; 2]) -> Verdict<Option<Frame>> {
        let wrong = |what: String| {
            let message =
                format!("{what}; the multiplex clock's range gives {shortest} to {longest}");
            fail(Rule::FrameRate, self.from + self.trace.length(), message)
        };
        let length = self.trace.length();
        let period = if length > longest * 2 {
            match self.trace.period(longest, DIFFERENCE) {
                None => match self.trace.period(Time::MAX, DIFFERENCE) {
                    Some(period) => return wrong(format!("a frame took {period}")),
                    None => return wrong(format!("no frame was like the last in {length}")),
                },
                found => found,
            }
        } else {
            self.trace.period(longest, DIFFERENCE_IN_A_SHORT_TRACE)
        };
        let Some(period) = period else {
            return Ok(None);
        };
        // A clone that spreads its light over subframes repeats within a frame, except at the
        // dimmest level.
        let is_whole_frame = self.has_exact_scan || level.fifteenths() == 1;
        let frame = if is_whole_frame {
            period
        } else {
            period * shortest.as_ps().div_ceil(period.as_ps())
        };
        if !(shortest..=longest).contains(&frame) {
            return wrong(format!("a frame took {period}"));
        }
        Ok(Some(Frame {
            length: frame,
            period,
        }))
    }

    /// The least, mean and most share of the time for which the picture's dots were lit.
    fn shares(&self, picture: &Dots, period: Time) -> Option<[f64; 3]> {
        let states = self.trace.shares(period);
        let dots = (0..self.family.rows())
            .flat_map(|row| (0..self.family.width()).map(move |bit| (row, 1u64 << bit)));
        let share = |(row, bit): (usize, u64)| {
            let lights = states.iter().filter(|(lit, _)| lit.in_row(row) & bit != 0);
            lights.map(|(_, share)| share).sum::<f64>()
        };
        let shares: Vec<f64> = dots
            .filter(|&(row, bit)| picture.lit_in(row) & bit != 0)
            .map(share)
            .collect();
        let least = shares.iter().copied().reduce(f64::min)?;
        let most = shares.iter().copied().reduce(f64::max)?;
        let mean = shares.iter().sum::<f64>() / shares.len() as f64;
        Some([least, mean, most])
    }

    fn judge_levels(&mut self) -> Verdict {
        let Some(full) = self.full else { return Ok(()) };
        for Shares { time, level, range } in self.waiting.drain(..) {
            let [least, _, most] = range;
            let wanted = f64::from(level.fifteenths());
            let off = [least, most]
                .map(|share| 15.0 * share / full)
                .into_iter()
                .find(|got| (got / wanted - 1.0).abs() > TOLERANCE);
            if let Some(got) = off {
                let message = format!(
                    "at {level} a dot gave {got:.2} fifteenths of full light, and should give \
                     {wanted}"
                );
                return fail(Rule::LevelMismatch, time, message);
            }
        }
        Ok(())
    }
}

/// The frames that an external clock of this period should give, or the oscillator with none.
pub fn frame_range(family: Family, period: Option<Time>, prescale: bool) -> Option<[Time; 2]> {
    let divisor = if prescale { Family::PRESCALE } else { 1 };
    let [slowest, fastest] = Family::MUX_CLOCK;
    let clocks = family.frame_clocks() * divisor;
    let Some(period) = period else {
        return Some([fastest.period() * clocks, slowest.cycles(clocks)]);
    };
    // On a faster clock, a clone's own clock is too coarse to give a level within the tolerance.
    let in_range =
        (fastest.period() - Time::ns(1)..=slowest.cycles(1)).contains(&(period * divisor));
    let scaled = |factor: f64| Time::ps(((period * clocks).as_ps() as f64 * factor) as u64);
    in_range.then(|| [scaled(1.0 - TOLERANCE), scaled(1.0 + TOLERANCE)])
}
