//! Times and frequencies: exact integers, written with their units.

use std::fmt;
use std::ops::{Add, AddAssign, Div, Mul, Sub};
use std::str::FromStr;

use super::error::Error;
use super::serde_text::serde_as_text;

pub const PS_PER_SECOND: u64 = 1_000_000_000_000;

/// An instant or an interval, in whole picoseconds. Arithmetic saturates.
///
/// ```
/// use dotbench::Time;
/// assert_eq!("2.2 us".parse::<Time>()?, Time::ns(2200));
/// assert_eq!(Time::ps(49_999).to_string(), "49.999 ns");
/// # Ok::<(), dotbench::Error>(())
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Time(u64);

impl Time {
    /// No time, or the start.
    pub const ZERO: Self = Self(0);
    /// Later than anything: about 213 days.
    pub const MAX: Self = Self(u64::MAX);

    /// A time in picoseconds.
    pub const fn ps(count: u64) -> Self {
        Self(count)
    }

    /// A time in nanoseconds.
    pub const fn ns(count: u64) -> Self {
        Self(count.saturating_mul(1_000))
    }

    /// A time in microseconds.
    pub const fn us(count: u64) -> Self {
        Self(count.saturating_mul(1_000_000))
    }

    /// A time in milliseconds.
    pub const fn ms(count: u64) -> Self {
        Self(count.saturating_mul(1_000_000_000))
    }

    /// The number of picoseconds.
    pub const fn as_ps(self) -> u64 {
        self.0
    }

    /// The number of nanoseconds, with its fraction.
    pub fn as_ns(self) -> f64 {
        self.0 as f64 / 1e3
    }

    /// As a time on the wall's clock.
    pub(crate) fn as_duration(self) -> std::time::Duration {
        std::time::Duration::from_nanos(self.0 / 1000)
    }

    /// Rounded down to a multiple of `unit`.
    pub(crate) fn in_whole(self, unit: Self) -> Self {
        Self(self.0 / unit.0 * unit.0)
    }

    /// Rounded down to three digits.
    pub(crate) fn roughly(self) -> Self {
        self.in_whole(Self(10u64.pow(self.0.max(1).ilog10().saturating_sub(2))))
    }
}

impl Add for Time {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0))
    }
}

impl AddAssign for Time {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl Sub for Time {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self(self.0.saturating_sub(other.0))
    }
}

impl Mul<u64> for Time {
    type Output = Self;
    fn mul(self, factor: u64) -> Self {
        Self(self.0.saturating_mul(factor))
    }
}

impl Div<u64> for Time {
    type Output = Self;
    fn div(self, divisor: u64) -> Self {
        Self(self.0 / divisor)
    }
}

/// A rate in whole hertz, from 1 Hz to 500 GHz.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Frequency(u64);

impl Frequency {
    const MAX_HZ: u64 = PS_PER_SECOND / 2;

    /// A frequency in hertz.
    ///
    /// # Panics
    /// If that is outside the type's range.
    pub const fn hz(count: u64) -> Self {
        assert!(
            count > 0 && count <= Self::MAX_HZ,
            "a frequency is 1 Hz to 500 GHz"
        );
        Self(count)
    }

    /// A frequency in hertz, if that is inside the type's range.
    pub(crate) fn checked_hz(count: impl TryInto<u64>) -> Option<Self> {
        let count = count.try_into().ok()?;
        (1..=Self::MAX_HZ).contains(&count).then_some(Self(count))
    }

    /// A frequency in kilohertz. Panics as [`hz`](Self::hz) does.
    pub const fn khz(count: u64) -> Self {
        Self::hz(count.saturating_mul(1_000))
    }

    /// A frequency in megahertz. Panics as [`hz`](Self::hz) does.
    pub const fn mhz(count: u64) -> Self {
        Self::hz(count.saturating_mul(1_000_000))
    }

    /// The number of hertz.
    pub const fn as_hz(self) -> u64 {
        self.0
    }

    /// One period, rounded down to a picosecond.
    pub const fn period(self) -> Time {
        Time(PS_PER_SECOND / self.0)
    }

    /// The number of periods in `time`, to the nearest whole one.
    pub(crate) fn cycles_in(self, time: Time) -> u64 {
        let second = u128::from(PS_PER_SECOND);
        ((u128::from(time.0) * u128::from(self.0) + second / 2) / second) as u64
    }

    /// How many whole periods fit in that time.
    pub(crate) fn whole_cycles_in(self, time: Time) -> u64 {
        (u128::from(time.0) * u128::from(self.0) / u128::from(PS_PER_SECOND)) as u64
    }

    /// The length of `count` periods, rounded up to a picosecond.
    pub fn cycles(self, count: u64) -> Time {
        let ps = (u128::from(count) * u128::from(PS_PER_SECOND)).div_ceil(self.0.into());
        Time(ps.try_into().unwrap_or(u64::MAX))
    }
}

/// Units with their powers of ten, largest first.
type Units = [(&'static str, u32)];
const TIME_UNITS: &Units = &[("s", 12), ("ms", 9), ("us", 6), ("ns", 3), ("ps", 0)];
const RATE_UNITS: &Units = &[("GHz", 9), ("MHz", 6), ("kHz", 3), ("Hz", 0)];

fn write_scaled(out: &mut fmt::Formatter<'_>, value: u64, units: &Units) -> fmt::Result {
    let smallest = &units[units.len() - 1];
    let (unit, power) = units
        .iter()
        .find(|(_, p)| value >= 10u64.pow(*p))
        .unwrap_or(smallest);
    let scale = 10u64.pow(*power);
    let exact = format!("{}.{:02$}", value / scale, value % scale, *power as usize);
    out.pad(&format!(
        "{} {unit}",
        exact.trim_end_matches('0').trim_end_matches('.')
    ))
}

fn parse_scaled(text: &str, units: &Units, example: &str) -> Result<u64, Error> {
    let bad = |why: &str| Error::invalid(format!("`{text}` {why}; write it like `{example}`"));
    let plain = text.trim().replace(['µ', 'μ'], "u").replace('_', "");
    let (number, unit) = plain.split_at(plain.find(char::is_alphabetic).unwrap_or(plain.len()));
    let Some((_, power)) = units
        .iter()
        .find(|(name, _)| name.eq_ignore_ascii_case(unit))
    else {
        let names: Vec<_> = units.iter().map(|(name, _)| *name).collect();
        return Err(bad(&format!("needs one of the units {}", names.join(", "))));
    };
    let (whole, fraction) = number.trim().split_once('.').unwrap_or((number.trim(), ""));
    let digits = format!("{whole}{fraction}");
    if digits.is_empty() || !digits.bytes().all(|c| c.is_ascii_digit()) {
        return Err(bad("needs a positive number, with a point for decimals"));
    }
    let (fraction, places) = (fraction.trim_end_matches('0'), *power as usize);
    if fraction.len() > places {
        return Err(bad(&format!(
            "is finer than 1 {}",
            units[units.len() - 1].0
        )));
    }
    format!("0{whole}{fraction:0<places$}")
        .parse()
        .map_err(|_| bad("is too large"))
}

impl FromStr for Time {
    type Err = Error;
    fn from_str(text: &str) -> Result<Self, Error> {
        // Minutes and hours are read as seconds, and scaled.
        let lower = text.trim().to_lowercase();
        let in_unit = |(unit, seconds): (&str, u64)| {
            let as_seconds = format!("{}s", lower.strip_suffix(unit)?);
            let ps = parse_scaled(&as_seconds, &TIME_UNITS[..1], "").ok()?;
            Some(Self(ps) * seconds)
        };
        let long = [("min", 60), ("h", 3600)].into_iter().find_map(in_unit);
        long.map_or_else(|| parse_scaled(text, TIME_UNITS, "600 ns").map(Self), Ok)
    }
}

impl FromStr for Frequency {
    type Err = Error;
    fn from_str(text: &str) -> Result<Self, Error> {
        Self::checked_hz(parse_scaled(text, RATE_UNITS, "12 MHz")?)
            .ok_or_else(|| Error::invalid(format!("`{text}` is outside 1 Hz to 500 GHz")))
    }
}

macro_rules! written_with {
    ($type:ty, $units:expr) => {
        impl fmt::Display for $type {
            fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
                write_scaled(out, self.0, $units)
            }
        }

        impl fmt::Debug for $type {
            fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
                fmt::Display::fmt(self, out)
            }
        }

        serde_as_text!($type);
    };
}
written_with!(Time, TIME_UNITS);
written_with!(Frequency, RATE_UNITS);

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn times_survive_being_written_and_read() {
        for ps in [
            0,
            1,
            10,
            999,
            1000,
            49_999,
            100_000,
            2_200_000,
            1_000_000_000_001,
            u64::MAX,
        ] {
            assert_eq!(Time(ps).to_string().parse::<Time>().unwrap(), Time(ps));
        }
    }

    #[test]
    fn units_are_read_in_any_spelling() {
        for text in ["1.5us", " 1500 NS ", "1.50 µs", "1_500_000 ps", ".0015 ms"] {
            assert_eq!(text.parse::<Time>().unwrap(), Time::ns(1500), "{text}");
        }
        assert_eq!("0.5 H".parse::<Time>().unwrap(), "30min".parse().unwrap());
        assert_eq!(
            "245.76 khz".parse::<Frequency>().unwrap(),
            Frequency::hz(245_760)
        );
    }

    #[test]
    fn a_bad_quantity_says_why() {
        for (text, why) in [
            ("600", "units"),
            ("1,5 us", "point"),
            ("-1 ns", "positive"),
            ("0.5 ps", "finer"),
            ("99999999999 s", "too large"),
        ] {
            assert!(
                text.parse::<Time>().unwrap_err().to_string().contains(why),
                "{text}"
            );
        }
        assert!("0 Hz".parse::<Frequency>().is_err());
    }
}
