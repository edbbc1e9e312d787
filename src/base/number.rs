//! Whole numbers of any size, as users write them anywhere in a file.

use num_bigint::{BigInt, BigUint};

/// `12`, `1_000`, `0xFF`, `0b101`, or Verilog's `8'hFF` or `'o17`, whose value must fit its size.
pub fn unsigned(text: &str) -> Option<BigUint> {
    let bare = text.to_lowercase().replace('_', "");
    let (size, based) = match bare.split_once('\'') {
        Some(("", based)) => (u64::MAX, based),
        Some((size, based)) => (size.trim().parse().ok()?, based),
        None if bare.starts_with("0x") || bare.starts_with("0b") => (u64::MAX, &bare[1..]),
        None if text.starts_with('_') => return None,
        None => return bare.parse().ok(),
    };
    let (base, digits) = based.split_at_checked(1)?;
    let radix = match base {
        "x" | "h" => 16,
        "d" => 10,
        "o" => 8,
        "b" => 2,
        _ => return None,
    };
    BigUint::parse_bytes(digits.trim().as_bytes(), radix).filter(|value| value.bits() <= size)
}

/// The same, or its negative.
pub fn signed(text: &str) -> Option<BigInt> {
    match text.strip_prefix('-') {
        Some(size) => unsigned(size).map(|size| -BigInt::from(size)),
        None => unsigned(text).map(BigInt::from),
    }
}

/// The value of a port: a number, `true` or `false`.
pub fn bits(text: &str) -> Option<BigUint> {
    let flag: Option<bool> = text.to_lowercase().parse().ok();
    flag.map(BigUint::from).or_else(|| unsigned(text))
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_notation_gives_the_same_number() {
        for text in ["10", "0xA", "0b10_10", "4'hA", "'d10", "8'o12", "010"] {
            assert_eq!(super::signed(text), Some(10.into()), "{text}");
        }
        for text in ["high", "4'", "4'hFF", "q'h1", "_1", "0x", "--1", ""] {
            assert_eq!(super::signed(text), None, "{text}");
        }
    }
}
