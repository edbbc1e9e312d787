//! The numbers that a manifest gives to ports.

use num_bigint::BigUint;

/// `12`, `0xFF`, `0b101`, `true` or Verilog's `8'hFF`, whose value must fit its size.
pub fn parse_number(text: &str) -> Option<BigUint> {
    let text = text
        .to_lowercase()
        .replace('_', "")
        .replace("true", "1")
        .replace("false", "0");
    let based = text.split_once('\'').map(|(_, rest)| rest).or(text
        .strip_prefix('0')
        .filter(|rest| rest.starts_with(['x', 'b'])));
    let (radix, digits) = match based.map(|rest| rest.split_at_checked(1)) {
        None => (10, text.as_str()),
        Some(Some(("x" | "h", digits))) => (16, digits),
        Some(Some(("d", digits))) => (10, digits),
        Some(Some(("b", digits))) => (2, digits),
        Some(_) => return None,
    };
    let size = text
        .split_once('\'')
        .and_then(|(size, _)| size.trim().parse().ok());
    BigUint::parse_bytes(digits.as_bytes(), radix)
        .filter(|value| size.is_none_or(|size| value.bits() <= size))
}

/// The same as the words of a port `width` bits wide.
pub fn parse_value(text: &str, width: u32) -> Option<Vec<u64>> {
    let value = parse_number(text).filter(|value| value.bits() <= width.into())?;
    let mut words = value.to_u64_digits();
    words.resize(width.div_ceil(64) as usize, 0);
    Some(words)
}

#[cfg(test)]
mod tests {
    use super::parse_value;

    #[test]
    fn ties_take_any_notation_that_fits() {
        for text in ["10", "0xA", "0b1010", "4'hA", "'d10"] {
            assert_eq!(parse_value(text, 4), Some(vec![10]), "{text}");
        }
        assert_eq!(
            parse_value("0x3_0000_0000_0000_0001", 130),
            Some(vec![1, 3, 0])
        );
        assert_eq!(
            [
                parse_value("16", 4),
                parse_value("high", 4),
                parse_value("4'", 4)
            ],
            [None, None, None]
        );
        assert_eq!(parse_value("4'hFF", 8), None);
    }
}
