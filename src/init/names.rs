//! Tells what a port is for, from its name, its direction and its width.

use super::draft::Guess;
use crate::base::names::{self, OUTPUT_ENABLE, group_of, words};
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

/// Whether an enable's name says that the pad is driven while it is low, as with Xilinx's `_t`.
pub fn is_enable_low(name: &str) -> bool {
    let words = words(name);
    let is_mark = |word: &String| group_of(OUTPUT_ENABLE, word).is_some();
    let mut from_mark = words.iter().skip_while(|word| !is_mark(word));
    from_mark
        .any(|word| ["oen", "oeb", "noe", "oenb", "t", "tri", "n", "no"].contains(&word.as_str()))
}

/// Whether `enable` is named after `pin`, as `sck_oe` and `sck_t` are after `sck` or `sck_o`.
fn enables(enable: &Port, pin: &Port) -> bool {
    let is_mark = |word: &String| group_of(OUTPUT_ENABLE, word).is_some();
    let stem = |name: &str| {
        let mut words = words(name);
        words.retain(|word| !is_mark(word) && !["n", "no", "o", "out"].contains(&word.as_str()));
        words
    };
    !enable.is_input()
        && !pin.is_input()
        && (enable.width == 1 || enable.width == pin.width)
        && words(&enable.name).iter().any(is_mark)
        && !words(&pin.name).iter().any(is_mark)
        && stem(&enable.name) == stem(&pin.name)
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

    fn is_an_enable(&self, port: &Port) -> bool {
        self.0.iter().any(|pin| enables(port, pin))
    }

    /// The output that switches the driver of a pin: one that is named after it, or else one that
    /// is named after its group, as `spi_oe` is for `spi_sck`.
    pub fn enable_of(&self, pin: &Port) -> Option<Port> {
        let own = self.0.iter().find(|port| enables(port, pin));
        let is_shared = |port: &&Port| {
            let (marks, stem): (Vec<_>, Vec<_>) = words(&port.name)
                .into_iter()
                .partition(|word| group_of(OUTPUT_ENABLE, word) == Some(0));
            let pin_words = words(&pin.name);
            !port.is_input()
                && port.width == 1
                && !marks.is_empty()
                && !stem.is_empty()
                && pin_words.starts_with(&stem)
        };
        own.or_else(|| self.0.iter().find(is_shared)).cloned()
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
            if words
                .iter()
                .any(|word| group_of(OUTPUT_ENABLE, word) == Some(0))
                || self.is_an_enable(port)
            {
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
