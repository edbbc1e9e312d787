//! How much some bytes look like what a driver sends.

use crate::display::model::command::Command;
use crate::display::table::Family;

/// Some bytes, as one family would take them.
pub struct Sense {
    bytes: usize,
    /// The addresses that are followed by all of a character's rows, in any order.
    pub characters: usize,
    /// The bytes that no driver has a reason to send: an undefined byte, an address straight after
    /// an address, or a row that has been written already since the last address.
    pub strays: usize,
    /// The addresses and rows that are not part of a whole character.
    fragments: usize,
}

impl Sense {
    pub fn of(family: Family, bytes: &[u8]) -> Self {
        let (mut characters, mut strays, mut writes) = (0, 0, 0);
        // A bit for each row since the last address or clear.
        let (mut written, mut is_addressed) = (0u8, false);
        for &byte in bytes {
            let row = match Command::decode(family, byte) {
                _ if !Command::is_defined(family, byte) => None,
                Command::Row { row, .. } => Some(row),
                Command::NextRow(_) => Some(written.count_ones() as u8),
                Command::Select(_) => {
                    strays += usize::from(is_addressed && written == 0);
                    (written, is_addressed, writes) = (0, true, writes + 1);
                    continue;
                }
                Command::Clear | Command::ClearAndSet(_) => {
                    (written, is_addressed) = (0, false);
                    continue;
                }
                _ => continue,
            };
            match row.filter(|&row| usize::from(row) < family.rows() && written >> row & 1 == 0) {
                Some(row) => {
                    (written, writes) = (written | 1 << row, writes + 1);
                    let is_whole = written.count_ones() as usize == family.rows();
                    characters += usize::from(is_addressed && is_whole);
                }
                None => strays += 1,
            }
        }
        Self {
            bytes: bytes.len(),
            characters,
            strays,
            fragments: writes - characters * (family.rows() + 1),
        }
    }

    fn is_mostly_sound(&self) -> bool {
        10 * self.strays <= self.bytes
    }

    /// Whether this reading of some traffic is a driver's, and `other` cannot be.
    pub fn refutes(&self, other: &Self) -> bool {
        self.characters > 0
            && self.is_mostly_sound()
            && !other.is_mostly_sound()
            && 3 * self.strays <= other.strays
    }

    /// The same, or else this reading is nothing but whole characters, and `other` has none. That
    /// takes too many coincidences for one mistake, but is no proof of two at once.
    pub fn outweighs(&self, other: &Self) -> bool {
        let is_flawless = self.characters > 0 && self.strays == 0 && self.fragments == 0;
        self.refutes(other) || is_flawless && other.characters == 0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const WHOLE: [u8; 6] = [0xB0, 0x00, 0x20, 0x40, 0x60, 0x80];

    /// The characters, strays and fragments in some bytes.
    fn counts(family: Family, bytes: &[u8]) -> [usize; 3] {
        let sense = Sense::of(family, bytes);
        [sense.characters, sense.strays, sense.fragments]
    }

    /// A reading of 100 bytes.
    fn reading([characters, strays, fragments]: [usize; 3]) -> Sense {
        Sense {
            bytes: 100,
            characters,
            strays,
            fragments,
        }
    }

    #[test]
    fn numbered_rows_are_counted() {
        let cases: [(&[u8], _); 8] = [
            (&WHOLE.repeat(2), [2, 0, 0]),
            (&[0xB0, 0x80, 0x60, 0xF0, 0x40, 0x20, 0x00], [1, 0, 0]),
            (&WHOLE[..5], [0, 0, 5]),
            (&WHOLE[1..], [0, 0, 5]),
            (&[0xB0, 0xB1], [0, 1, 2]),
            (&[0xB0, 0xC0, 0xB1], [0, 0, 2]),
            (&[0xB0, 0x20, 0x21], [0, 1, 2]),
            (&[0xC1, 0xBF], [0, 2, 0]),
        ];
        for (bytes, expected) in cases {
            assert_eq!(counts(Family::Scd5510xA, bytes), expected, "{bytes:02X?}");
        }
    }

    #[test]
    fn an_eighth_row_is_a_stray() {
        let bytes = [0xA0, 1, 2, 3, 4, 5, 6, 7, 8];
        assert_eq!(counts(Family::Sce578x, &bytes[..8]), [1, 0, 0]);
        assert_eq!(counts(Family::Sce578x, &bytes), [1, 1, 0]);
    }

    #[test]
    fn a_reading_refutes_one_with_over_a_tenth_of_strays_and_three_times_its_own() {
        let refutes = |it, strays| reading(it).refutes(&reading([0, strays, 0]));
        assert!(refutes([1, 0, 5], 11));
        assert!(!refutes([1, 0, 5], 10));
        assert!(!refutes([0, 0, 5], 11));
        assert!(refutes([1, 10, 5], 30));
        assert!(!refutes([1, 10, 5], 29));
        assert!(!refutes([1, 11, 5], 90));
    }

    #[test]
    fn a_flawless_reading_outweighs_one_without_a_character() {
        let outweighs = |it, other| reading(it).outweighs(&reading(other));
        assert!(outweighs([1, 0, 0], [0, 0, 6]));
        assert!(!outweighs([1, 0, 0], [1, 0, 6]));
        for flawed in [[0, 0, 0], [1, 1, 0], [1, 0, 1]] {
            assert!(!outweighs(flawed, [0, 0, 6]), "{flawed:?}");
        }
        assert!(outweighs([1, 1, 1], [1, 11, 0]));
    }
}
