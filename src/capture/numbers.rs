//! Numbers, rates and time units as capture tools write them.

use crate::base::units::{Frequency, PS_PER_SECOND, Time};

pub const TOO_LATE: &str = "the time is past the limit of 213 days";

/// A decimal number times ten to the `power`, rounded. It may have a sign, an exponent, and a
/// comma for its point.
pub fn scaled(text: &str, power: i32) -> Option<i128> {
    let (number, exponent) = text
        .split_once(['e', 'E'])
        .map_or((text, Ok(0)), |(n, e)| (n, e.parse::<i16>()));
    let unsigned = number.strip_prefix(['-', '+']).unwrap_or(number);
    let (whole, fraction) = unsigned.split_once(['.', ',']).unwrap_or((unsigned, ""));
    let digits = || whole.bytes().chain(fraction.bytes());
    if digits().next().is_none()
        || !digits().all(|digit| digit.is_ascii_digit())
        || text.ends_with(',')
    {
        return None;
    }
    // One digit more than is kept, to round by.
    let wanted = whole.len() as i64 + i64::from(exponent.ok()?) + i64::from(power) + 1;
    let mut tenths = digits()
        .chain(std::iter::repeat(b'0'))
        .take(wanted.clamp(0, 400) as usize);
    let tenths = tenths.try_fold(0i128, |sum, digit| {
        sum.checked_mul(10)?.checked_add((digit - b'0').into())
    })?;
    let sign = if number.starts_with('-') { -1 } else { 1 };
    Some(sign * (tenths / 10 + i128::from(tenths % 10 >= 5)))
}

/// A number, and what follows it.
pub fn split_unit(text: &str) -> (&str, &str) {
    let is_exponent = |at: usize| {
        text[at + 1..].starts_with(|c: char| c.is_ascii_digit() || c == '+' || c == '-')
    };
    let unit = text
        .char_indices()
        .find(|&(at, c)| c.is_alphabetic() && !(matches!(c, 'e' | 'E') && is_exponent(at)));
    let (number, unit) = text.split_at(unit.map_or(text.len(), |(at, _)| at));
    (number.trim(), unit.trim())
}

/// The power of ten that turns a time in this unit into picoseconds.
pub fn time_unit(unit: &str) -> Option<i32> {
    let unit = unit.to_lowercase().replace(['µ', 'μ'], "u");
    let prefix = ["seconds", "second", "secs", "sec", "s"]
        .iter()
        .find_map(|end| unit.strip_suffix(end))?;
    let prefixes = [
        ("", ""),
        ("m", "milli"),
        ("u", "micro"),
        ("n", "nano"),
        ("p", "pico"),
        ("f", "femto"),
    ];
    prefixes
        .iter()
        .position(|&(short, long)| prefix == short || prefix == long)
        .map(|at| 12 - 3 * at as i32)
}

/// `10 MHz`, `1e+08Hz`, `500 kS/s` or `24000000`. No capture is taken in millihertz, so `m` is
/// mega.
pub fn rate(text: &str) -> Option<Frequency> {
    let (number, unit) = split_unit(text);
    let power = match unit.chars().next().map(|c| c.to_ascii_lowercase()) {
        None | Some('h' | 's') => 0,
        Some('k') => 3,
        Some('m') => 6,
        Some('g') => 9,
        Some(_) => return None,
    };
    // `500,000 Hz` has two readings, a thousand times apart.
    let is_grouped = |(whole, rest): (&str, &str)| whole.len() <= 3 && rest.len() == 3;
    if power == 0
        && number.split_once([',', '.']).is_some_and(is_grouped)
        && !number.contains(['e', 'E'])
    {
        return None;
    }
    Frequency::checked_hz(scaled(number, power)?)
}

/// The rate of `count` samples in `span_ps` picoseconds, to the nearest hertz, if there can be one.
pub fn rate_of(count: i128, span_ps: i128) -> Option<Frequency> {
    let hz = (count * i128::from(PS_PER_SECOND) + span_ps / 2).checked_div(span_ps)?;
    Frequency::checked_hz(hz)
}

/// The length of a file's tick, as a fraction of picoseconds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Tick(u64, u64);

impl Tick {
    pub fn of_rate(rate: Frequency) -> Self {
        // In lowest terms, a time needs no division of 128 bits.
        let common = num_integer::gcd(PS_PER_SECOND, rate.as_hz());
        Self(PS_PER_SECOND / common, rate.as_hz() / common)
    }

    /// From `10 ns`.
    pub fn of_timescale(text: &str) -> Option<Self> {
        let (number, unit) = split_unit(text);
        let femtoseconds = u64::try_from(scaled(number, time_unit(unit)? + 3)?)
            .ok()
            .filter(|&length| length > 0)?;
        Some(if femtoseconds % 1000 == 0 {
            Self(femtoseconds / 1000, 1)
        } else {
            Self(femtoseconds, 1000)
        })
    }

    #[inline(always)]
    pub fn times(self, count: u128) -> Option<Time> {
        let Self(ps, per) = self;
        // Arithmetic on 128 bits is slow, and few captures are long enough to need it.
        let short = u64::try_from(count).ok().and_then(|it| it.checked_mul(ps));
        match short {
            Some(product) if per == 1 => Some(Time::ps(product)),
            Some(product) => Some(Time::ps(product / per)),
            None => {
                let long = count.checked_mul(ps.into())? / u128::from(per);
                long.try_into().ok().map(Time::ps)
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn noise_in_the_last_digits_rounds_away() {
        for text in [
            "0.0000033999999999",
            "3,4E-06",
            "+.0000034000000001",
            "340e-8",
        ] {
            assert_eq!(scaled(text, 12), Some(3_400_000), "{text}");
        }
        assert_eq!(
            [scaled("-2e-5", 12), scaled("1e-99", 12)],
            [Some(-20_000_000), Some(0)]
        );
        assert_eq!(
            ["", "1,", "1.2.3", "1e99", "nan"].map(|text| scaled(text, 12)),
            [None; 5]
        );
    }

    #[test]
    fn rates_are_read_as_tools_write_them() {
        for text in [
            "2 mHz",
            "2MHz",
            "2e+06Hz",
            "2000000",
            "2000 kS/s",
            "0,002 GHz",
        ] {
            assert_eq!(rate(text), Some(Frequency::mhz(2)), "{text}");
        }
        assert_eq!(["0", "fast", "500,000 Hz"].map(rate), [None; 3]);
    }
}
