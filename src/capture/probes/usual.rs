//! Which of a display's pins a signal's name suggests.

use crate::base::names::{self, Names};
use crate::display::model::pins::Pin;

/// How sure a name is, surest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Likeness {
    /// It names the display too, like `disp_rst_n`.
    Display,
    /// A pin's name in a scope that names the display, like `u_display.rst_n`.
    InDisplay,
    Usual,
    /// Its last word is usual, and is set off only by a capital, like `sdCS`.
    CamelCase,
    /// Other things are called so too, like `clk`.
    Vague,
    VagueCamelCase,
    /// It mostly means something else, like `txd`.
    Rare,
}

const NAMES: [(Pin, Names); 6] = [
    (Pin::Clksel, names::CLKSEL),
    (Pin::Clkio, names::CLKIO),
    (Pin::Sdclk, names::SDCLK),
    (Pin::Data, names::DATA),
    (Pin::Load, names::LOAD),
    (Pin::Rst, names::RST),
];

/// Marks of polarity and direction, which may follow the word that counts.
const MARKS: &str = "n b l i o ni no in out pin pad w";
const DISPLAY: [&str; 6] = ["disp", "led", "lcd", "scd", "sce", "osram"];

/// In lower case, split at anything that is no letter.
fn words(text: &str) -> Vec<String> {
    text.to_lowercase()
        .split(|c: char| !c.is_alphabetic())
        .filter(|word| !word.is_empty())
        .map(String::from)
        .collect()
}

/// With `_` before each capital that follows a small letter, as in `sd_CSn`. With `in_capitals`,
/// also before the last of several capitals, as in `LCD_Data`.
fn split_camel_case(path: &str, in_capitals: bool) -> String {
    let letters: Vec<char> = path.chars().collect();
    let is_small = |at: usize| letters.get(at).is_some_and(|letter| letter.is_lowercase());
    let mut split = String::new();
    for (at, &letter) in letters.iter().enumerate() {
        if at > 0 && letter.is_uppercase() && (is_small(at - 1) || in_capitals && is_small(at + 1))
        {
            split.push('_');
        }
        split.push(letter);
    }
    split
}

/// The first word of a signal's own name, which the signals of one port tend to share.
pub fn prefix(path: &str) -> Option<String> {
    let leaf = path.rsplit(['.', '/', '|']).next()?;
    words(&split_camel_case(leaf, true)).into_iter().next()
}

/// The pin that a signal's path suggests.
pub fn pin_of(path: &str) -> Option<(Pin, Likeness)> {
    pin_of_words(path).or_else(|| {
        let mut splits = [false, true]
            .into_iter()
            .map(|more| split_camel_case(path, more));
        let (pin, likeness) = splits.find_map(|split| pin_of_words(&split))?;
        Some(match likeness {
            Likeness::Vague => (pin, Likeness::VagueCamelCase),
            Likeness::Rare => (pin, likeness),
            _ => (pin, Likeness::CamelCase),
        })
    })
}

fn pin_of_words(path: &str) -> Option<(Pin, Likeness)> {
    let path = path.replace("I/O", "IO").replace("i/o", "io");
    let mut levels = path.trim_end_matches(['.', '/']).rsplit(['.', '/', '|']);
    let mut leaf = words(levels.next()?);
    let scope = words(levels.next().unwrap_or_default());
    let is_mark = |word: &mut String| MARKS.split(' ').any(|mark| mark == word);
    while leaf.pop_if(is_mark).is_some() {}
    // `clk_sel` is one word, and so are `ncs`, `csb` and `rstn` with their polarity.
    let last = leaf.last()?.as_str();
    let pair = leaf[leaf.len().saturating_sub(2)..].concat();
    let forms = [
        Some(&*pair),
        Some(last),
        last.strip_prefix('n'),
        last.strip_suffix(['n', 'b']),
    ];
    let listed = |form: &str| {
        let mut all = NAMES.iter();
        all.find_map(|&(pin, names)| Some((pin, names::group_of(names, form)?)))
    };
    let (pin, group) = forms.into_iter().flatten().find_map(listed)?;
    let is_display = |word: &String| DISPLAY.iter().any(|start| word.starts_with(start));
    let likeness = match group {
        0 if leaf.iter().any(is_display) => Likeness::Display,
        0 if scope.iter().any(is_display) => Likeness::InDisplay,
        0 => Likeness::Usual,
        1 => Likeness::Vague,
        _ => Likeness::Rare,
    };
    Some((pin, likeness))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_known_with_their_decorations() {
        for (names, expected) in [
            (
                "SCK,tb.spi_clk_o,Serial Clock",
                Some((Pin::Sdclk, Likeness::Usual)),
            ),
            (
                "CS#,SSEL,nCS,/CS,tb.load_ni,csb,uc_CSN,cs_n[1]",
                Some((Pin::Load, Likeness::Usual)),
            ),
            ("CLK I/O,clk_io", Some((Pin::Clkio, Likeness::Usual))),
            ("clk_sel_n", Some((Pin::Clksel, Likeness::Usual))),
            (
                "sys_clk,u_disp/clk,Clock",
                Some((Pin::Sdclk, Likeness::Vague)),
            ),
            ("tb.disp_rstn", Some((Pin::Rst, Likeness::Display))),
            ("u_disp/sdata", Some((Pin::Data, Likeness::InDisplay))),
            (
                "sdCS,LCDLoad,spiCSn",
                Some((Pin::Load, Likeness::CamelCase)),
            ),
            ("tb.dispClk", Some((Pin::Sdclk, Likeness::VagueCamelCase))),
            ("dataValid,data_valid,sck_q,MISO,Channel 2,n,", None),
        ] {
            names
                .split(',')
                .for_each(|name| assert_eq!(pin_of(name), expected, "{name}"));
        }
    }
}
