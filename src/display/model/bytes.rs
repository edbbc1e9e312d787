//! Bytes as people write them: `C0 B0 1E`.

use std::fmt;
use std::str::FromStr;

use crate::base::error::Error;
use crate::base::serde_text::serde_as_text;

/// A list of bytes, written as pairs of hex digits.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Bytes(pub Vec<u8>);

impl FromStr for Bytes {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let words = text.split(|c: char| c.is_whitespace() || c == ',' || c == ';');
        let read = |word: &str| {
            let digits = word
                .strip_prefix("0x")
                .or(word.strip_prefix("0X"))
                .unwrap_or(word);
            let is_pair = digits.len() == 2 && digits.bytes().all(|c| c.is_ascii_hexdigit());
            u8::from_str_radix(digits, 16)
                .ok()
                .filter(|_| is_pair)
                .ok_or_else(|| {
                    Error::invalid(format!(
                        "`{word}` is not a byte; write two hex digits each, like `C0 B0 1E`"
                    ))
                })
        };
        words
            .filter(|word| !word.is_empty())
            .map(read)
            .collect::<Result<_, _>>()
            .map(Self)
    }
}

impl fmt::Display for Bytes {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let pairs: Vec<String> = self.0.iter().map(|byte| format!("{byte:02X}")).collect();
        out.write_str(&pairs.join(" "))
    }
}

serde_as_text!(Bytes);
