//! How a port's bits are named, so that a manifest can pick some of them.

use serde::{Deserialize, Serialize};

use crate::base::nearest;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Layout {
    Bit,
    /// The element at `right` is the least significant.
    Array {
        left: i32,
        right: i32,
        element: Box<Layout>,
    },
    /// A packed struct, whose first member is the most significant.
    Struct(Vec<(String, Layout)>),
}

/// Some neighbouring bits of a port.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bits {
    pub low: u32,
    pub width: u32,
}

impl Layout {
    /// `[width - 1:0]`
    pub fn flat(width: u32) -> Self {
        Self::vector(width as i32 - 1, 0)
    }

    pub fn vector(left: i32, right: i32) -> Self {
        Self::Array {
            left,
            right,
            element: Self::Bit.into(),
        }
    }

    pub fn width(&self) -> u32 {
        match self {
            Self::Bit => 1,
            Self::Array {
                left,
                right,
                element,
            } => (left.abs_diff(*right) + 1) * element.width(),
            Self::Struct(members) => members.iter().map(|(_, member)| member.width()).sum(),
        }
    }

    /// The bits that selectors such as `.data[7:0]` or VHDL's `(7 downto 0)` pick, or else why they
    /// pick none. `name` is what they follow.
    pub fn select(&self, name: &str, selectors: &str) -> Result<Bits, String> {
        let selectors = selectors.trim();
        if selectors.is_empty() {
            return Ok(Bits {
                low: 0,
                width: self.width(),
            });
        }
        let end = match selectors.strip_prefix('.') {
            Some(rest) => rest.find(['.', '[', '(']).map(|at| at + 1),
            None => selectors.find([']', ')']).map(|at| at + 1),
        };
        let (first, rest) = selectors.split_at(end.unwrap_or(selectors.len()));
        let (low, part) = match first.strip_prefix('.') {
            Some(member) => self.member(name, member.trim())?,
            None => self.elements(name, first)?,
        };
        let inner = part.select(&format!("{name}{first}"), rest)?;
        Ok(Bits {
            low: low + inner.low,
            ..inner
        })
    }

    /// The member's lowest bit, and its layout.
    fn member(&self, name: &str, wanted: &str) -> Result<(u32, Self), String> {
        let Self::Struct(members) = self else {
            return Err(format!(
                "`{name}` has no members that this simulator can tell; name the bits, as in \
                 `{name}[0]`"
            ));
        };
        let names = || members.iter().map(|(name, _)| name);
        let at = names()
            .position(|it| it == wanted)
            .or(names().position(|it| it.eq_ignore_ascii_case(wanted)))
            .ok_or_else(|| nearest::unknown(&format!("member of `{name}`:"), wanted, names()))?;
        let below = members[at + 1..].iter().map(|(_, member)| member.width());
        Ok((below.sum(), members[at].1.clone()))
    }

    /// The same for `[3]` or `[7:4]`.
    fn elements(&self, name: &str, brackets: &str) -> Result<(u32, Self), String> {
        let Self::Array {
            left,
            right,
            element,
        } = self
        else {
            return Self::flat(self.width()).elements(name, brackets);
        };
        let inside = brackets.trim_matches(['[', ']', '(', ')']).to_lowercase();
        let inside = inside.replace("downto", ":").replace("to", ":");
        let indices: Option<Vec<i32>> =
            inside.split(':').map(|it| it.trim().parse().ok()).collect();
        let has = |index: &i32| (*left.min(right)..=*left.max(right)).contains(index);
        let place = |index: i32| index.abs_diff(*right);
        match indices.as_deref().unwrap_or_default() {
            [index] if has(index) => Ok((place(*index) * element.width(), (**element).clone())),
            [from, to] if has(from) && has(to) && place(*from) >= place(*to) => {
                let slice = Self::Array {
                    left: *from,
                    right: *to,
                    element: element.clone(),
                };
                Ok((place(*to) * element.width(), slice))
            }
            _ => Err(format!(
                "`{name}{brackets}` is not a bit or a slice of `{name}[{left}:{right}]`"
            )),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Layout;

    fn select(selectors: &str) -> Result<[u32; 2], String> {
        let pairs = Layout::Array {
            left: 0,
            right: 1,
            element: Layout::flat(4).into(),
        };
        let members = [
            ("valid", Layout::Bit),
            ("data", Layout::vector(8, 1)),
            ("pairs", pairs),
        ];
        let layout = Layout::Struct(members.map(|(name, it)| (name.into(), it)).into());
        layout
            .select("req", selectors)
            .map(|bits| [bits.low, bits.width])
    }

    #[test]
    fn selectors_follow_the_declared_indices() {
        let cases = [
            ("", [0, 17]),
            ("[16]", [16, 1]),
            (".VALID", [16, 1]),
            (".data", [8, 8]),
            (".data[1]", [8, 1]),
            (".data(8 downto 5)", [12, 4]),
            (".pairs[0]", [4, 4]),
            (".pairs[1][3:2]", [2, 2]),
            (".pairs(0 to 1)", [0, 8]),
        ];
        for (selectors, bits) in cases {
            assert_eq!(select(selectors), Ok(bits), "{selectors}");
        }
    }

    #[test]
    fn bits_that_are_not_there_or_are_reversed_are_refused() {
        for selectors in [
            ".data[0]",
            ".data[1:8]",
            ".data[",
            "[a]",
            "[1:2:3]",
            ".data.x",
            ".",
            "é",
        ] {
            assert!(select(selectors).is_err(), "{selectors}");
        }
        assert!(select(".dta").unwrap_err().contains("did you mean `data`"));
    }
}
