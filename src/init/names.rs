//! Tells what a port is for, from its name, its direction and its width.

use super::draft::Guess;
use crate::base::names::{self, bare};
use crate::dut::manifest::Active;
use crate::dut::port_key::PortKey;
use crate::hdl::layout::Layout;
use crate::hdl::port::{Direction, Port};

pub fn words_for(key: PortKey) -> Vec<&'static str> {
    let names = match key {
        PortKey::Sdclk => names::SDCLK,
        PortKey::Data => names::DATA,
        PortKey::Load => names::LOAD,
        PortKey::Rst => names::RESET,
        PortKey::Clksel => names::CLKSEL,
        PortKey::Clkio => names::CLKIO,
        PortKey::Byte => names::BYTE,
        PortKey::Valid => names::VALID,
        PortKey::Ready => names::READY,
        PortKey::Display => &["display"],
        PortKey::Broadcast => &["broadcast"],
        PortKey::Rows => names::ROWS,
        PortKey::Cols => names::COLUMNS,
        _ => &[],
    };
    names::each(names).collect()
}

/// A name's words in lower case, as in `o_SPI_csN2`, which has `spi`, `cs`, `n` and `2`.
pub fn words(name: &str) -> Vec<String> {
    let mut spaced = String::new();
    for (before, letter) in " ".chars().chain(name.chars()).zip(name.chars()) {
        let starts_word = before.is_lowercase() && letter.is_uppercase()
            || before.is_numeric() != letter.is_numeric();
        spaced.extend(starts_word.then_some('_').into_iter().chain([letter]));
    }
    let parts = bare(&spaced);
    parts
        .split(|c: char| !c.is_alphanumeric())
        .filter(|it| !it.is_empty())
        .map(String::from)
        .collect()
}

/// Whether a word is `stem` with a mark of being active low, as in `nrst`, `csn` or `csb`.
fn is_low_form(word: &str, stem: &str) -> bool {
    word.strip_prefix('n') == Some(stem)
        || word
            .strip_prefix(stem)
            .is_some_and(|end| ["n", "b"].contains(&end))
}

/// Whether a name says that its port is active low.
pub fn is_named_low(name: &str, stems: &[&str]) -> bool {
    words(name).iter().any(|word| {
        ["n", "ni", "no"].contains(&word.as_str())
            || stems.iter().any(|stem| is_low_form(word, stem))
    })
}

/// The level at which a reset is active, from the `words` of its module.
pub fn reset_level(name: &str, source: &[String]) -> Option<Active> {
    let lower = name.to_lowercase();
    // Each use, with the two words before it and the rest of its comparison.
    let uses = source.windows(8).filter(|around| around[2] == lower);
    let uses: Vec<(String, String)> = uses
        .map(|around| (around[..2].concat(), around[3..].concat()))
        .collect();
    let by_edge = uses.iter().find_map(|(before, _)| {
        [("posedge", Active::High), ("negedge", Active::Low)]
            .into_iter()
            .find(|(edge, _)| before.ends_with(edge))
    });
    let is_tested_high = |(before, after): &(String, String)| {
        let compared = after
            .strip_prefix('=')
            .map(|rest| rest.trim_start_matches(['=', '\'']).replacen("1'b", "", 1));
        match (before.as_str(), compared) {
            (_, Some(value)) => Some(value.starts_with('1')),
            ("(!" | "(~" | "ifnot", _) => Some(false),
            (before, _) if before == "if(" || before.ends_with("if") => Some(true),
            _ => None,
        }
    };
    let has_other_suffix = words(name)
        .last()
        .is_some_and(|word| ["b", "l", "x"].contains(&word.as_str()));
    match (by_edge, uses.iter().find_map(is_tested_high)) {
        (Some((_, level)), _) => Some(level),
        _ if is_named_low(name, &words_for(PortKey::Rst)) => Some(Active::Low),
        (_, Some(false)) if has_other_suffix => Some(Active::Low),
        // That may be a reset which is active low, or the other branch first.
        (_, Some(false)) => None,
        (_, None) if has_other_suffix => None,
        _ => Some(Active::High),
    }
}

/// The ports that have no purpose yet. Each member of a packed struct counts as a port.
pub struct FreePorts(pub Vec<Port>);

impl FreePorts {
    pub fn new(ports: &[Port]) -> Self {
        let all = ports.iter().flat_map(members);
        Self(all.filter(|port| port.width > 0).collect())
    }

    fn fitting(
        &self,
        direction: Direction,
        fits: impl Fn(u32) -> bool,
    ) -> impl Iterator<Item = &Port> {
        let is_input = direction == Direction::Input;
        let is_fitting = move |port: &&Port| port.is_input() == is_input && fits(port.width);
        self.0.iter().filter(is_fitting)
    }

    /// The ports whose names suit best. `clk` is a better clock than `clk_enable`.
    pub fn named(
        &self,
        direction: Direction,
        fits: impl Fn(u32) -> bool,
        stems: &[&str],
    ) -> Vec<Port> {
        let rank = |port: &Port| {
            let words = words(&port.name);
            if words.iter().any(|word| word == "oe") {
                return None;
            }
            let is_form = |word: &String, stem: &&str| word == stem || is_low_form(word, stem);
            let stem = stems
                .iter()
                .position(|stem| words.iter().any(|word| is_form(word, stem)))?;
            let is_of_receiver = words
                .iter()
                .any(|word| ["rx", "miso", "rd"].contains(&word.as_str()));
            let goes_on = words
                .iter()
                .rev()
                .take_while(|word| !is_form(word, &stems[stem]))
                .any(|word| word.len() > 2 && word != "pad" && word != "mhz");
            Some((is_of_receiver, goes_on, stem))
        };
        let ranked: Vec<_> = self
            .fitting(direction, fits)
            .filter_map(|port| Some((rank(port)?, port)))
            .collect();
        let best = ranked.iter().map(|(rank, _)| *rank).min();
        ranked
            .into_iter()
            .filter(|(rank, _)| Some(*rank) == best)
            .map(|(_, port)| port.clone())
            .collect()
    }

    /// Takes the one port whose name suits. `None` if no name does.
    pub fn take_named(
        &mut self,
        direction: Direction,
        fits: impl Fn(u32) -> bool,
        stems: &[&str],
    ) -> Option<Guess<Port>> {
        match &self.named(direction, fits, stems)[..] {
            [] => None,
            [only] => Some(Ok(self.take(only.clone()))),
            several => Some(Err(several.iter().map(|port| port.name.clone()).collect())),
        }
    }

    /// Takes the one port that is left of that kind.
    pub fn take_last(&mut self, direction: Direction, fits: impl Fn(u32) -> bool) -> Guess<Port> {
        match self.fitting(direction, fits).collect::<Vec<_>>()[..] {
            [only] => Ok(self.take(only.clone())),
            ref several => Err(several.iter().map(|port| port.name.clone()).collect()),
        }
    }

    pub fn names(&self, direction: Direction, fits: impl Fn(u32) -> bool) -> Vec<String> {
        self.fitting(direction, fits)
            .map(|port| port.name.clone())
            .collect()
    }

    fn take(&mut self, port: Port) -> Port {
        self.0.retain(|other| other.name != port.name);
        port
    }
}

fn members(port: &Port) -> Vec<Port> {
    let Some(Layout::Struct(members)) = &port.layout else {
        return vec![port.clone()];
    };
    let ports_in = |(name, layout): &(String, Layout)| {
        let name = format!("{}.{name}", port.name);
        self::members(&Port::new(name, port.direction, Some(layout.clone())))
    };
    members.iter().flat_map(ports_in).collect()
}

#[cfg(test)]
mod tests {
    use super::{Active, reset_level};

    #[test]
    fn a_resets_level_comes_from_its_edge_its_name_or_its_test() {
        let (high, low) = (Some(Active::High), Some(Active::Low));
        for (name, source, level) in [
            ("rst", "clk or negedge rst", low),
            ("rst_n", "; if ( rst_n )", low),
            ("rst", "; if ( rst ) ; assign r = ! rst", high),
            ("reset", "; if ( reset = = 1 ' b1 )", high),
            ("reset", "; if ( reset = = 1 ' b0 )", None),
            ("reset", "; ; if reset = '0' then", None),
            ("RST_X", "; if ( ~ rst_x )", low),
            ("rst_b", ". r ( rst_b )", None),
            ("rst", ". r ( rst )", high),
        ] {
            let words: Vec<String> = source
                .split(' ')
                .chain([";"; 5])
                .map(String::from)
                .collect();
            assert_eq!(reset_level(name, &words), level, "{source}");
        }
    }
}
