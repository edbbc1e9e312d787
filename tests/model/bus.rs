//! A host that drives a checker's pins, from scripts such as `1 us LOAD=0, 50 ns SDCLK=1 DATA=x`.

use dotbench::{Checker, Family, Finding, Pin, PinEvent, Pins, Report, State, Time, Window};

pub const SCD: Family = Family::Scd5510xA;
pub const SCDV: Family = Family::Scdv554x;
pub const SCE: Family = Family::Sce578x;
pub const FAMILIES: [Family; 3] = [SCD, SCDV, SCE];
pub const PS: Time = Time::ps(1);
pub const NONE: [&str; 0] = [];

/// The byte that selects a character.
pub fn address(family: Family, character: u8) -> u8 {
    character + if family == SCD { 0xB0 } else { 0xA0 }
}

/// The bytes that light the first `count` dots, character by character and row by row.
pub fn light(family: Family, count: usize) -> Vec<u8> {
    let mut bytes = Vec::new();
    for line in 0..count.div_ceil(5) {
        let (character, row) = ((line / family.rows()) as u8, (line % family.rows()) as u8);
        let dots = (1 << (count - line * 5).min(5)) - 1;
        bytes.extend((row == 0).then(|| address(family, character)));
        bytes.push(if family == SCE { dots } else { row << 5 | dots });
    }
    bytes
}

/// The state after a reset and these bytes.
pub fn state_after(family: Family, bytes: &[u8]) -> State {
    let mut state = State::after_reset(family);
    for &byte in bytes {
        state.apply(byte);
    }
    state
}

/// The rows of one character, with a space between them.
pub fn cell(state: &State, character: usize) -> String {
    let rows = state.ram().rows();
    rows.iter()
        .map(|row| row.split(' ').nth(character).unwrap())
        .collect::<Vec<_>>()
        .join(" ")
}

#[derive(Clone)]
pub struct Bus {
    pub checker: Checker,
    pub now: Time,
    pub windows: Vec<Window>,
    pins: Pins,
}

impl Bus {
    /// A checker that has seen no event.
    pub fn on(checker: Checker) -> Self {
        Self {
            checker,
            now: Time::ZERO,
            windows: Vec::new(),
            pins: Pins::UNKNOWN,
        }
    }

    /// A display at power-up, whose pins have no level yet.
    pub fn blind(family: Family) -> Self {
        Self::on(Checker::new(family.into()))
    }

    /// A display at power-up, on an idle bus.
    pub fn cold(family: Family) -> Self {
        Self::blind(family).play("0 ns RST=1 LOAD=1 CLKSEL=1 DATA=0 SDCLK=0 CLKIO=0")
    }

    /// A display whose reset ends now, at 2 us.
    pub fn reset(family: Family) -> Self {
        Self::cold(family).play("1 us RST=0, 1 us RST=1")
    }

    /// Each step is a delay, and the pins that then change in one event.
    pub fn play(mut self, script: &str) -> Self {
        for step in script.split(',') {
            let (changes, delay): (Vec<_>, Vec<_>) =
                step.split_whitespace().partition(|word| word.contains('='));
            for change in changes {
                let (name, level) = change.split_once('=').unwrap();
                let pin = Pin::ALL
                    .iter()
                    .find(|pin| format!("{pin:?}").eq_ignore_ascii_case(name))
                    .unwrap();
                self.pins = self.pins.with(*pin, (level != "x").then_some(level == "1"));
            }
            self.emit(delay.concat().parse().unwrap());
        }
        self
    }

    fn emit(&mut self, delay: Time) {
        self.now += delay;
        self.windows.extend(self.checker.feed(PinEvent {
            time: self.now,
            pins: self.pins,
        }));
    }

    /// Clocks out `0`, `1` and `x` from left to right, in 300 ns each.
    pub fn bits(self, bits: &str) -> Self {
        bits.chars().fold(self, |bus, bit| {
            bus.play(&format!("80 ns DATA={bit}, 100 ns SDCLK=1, 120 ns SDCLK=0"))
        })
    }

    /// Clocks out a byte, least significant bit first.
    pub fn shift(self, byte: u8) -> Self {
        self.bits(&format!("{:08b}", byte.reverse_bits()))
    }

    /// A window of any length, at legal timing.
    pub fn window(self, bits: &str) -> Self {
        self.play("2.2 us LOAD=0").bits(bits).play("100 ns LOAD=1")
    }

    /// Legal windows of 3.5 us each, the gap before them included. The last ends now.
    pub fn send(self, bytes: &[u8]) -> Self {
        bytes.iter().fold(self, |bus, &byte| {
            bus.play("1 us LOAD=0").shift(byte).play("100 ns LOAD=1")
        })
    }

    /// So many whole periods of CLK I/O, each ending with its rise.
    pub fn clock(mut self, count: u64, period: Time) -> Self {
        for _ in 0..count {
            for (delay, level) in [(period / 2, false), (period - period / 2, true)] {
                self.pins = self.pins.with(Pin::Clkio, level);
                self.emit(delay);
            }
        }
        self
    }

    pub fn state(&self) -> State {
        *self.checker.model().state()
    }

    /// What each window decoded.
    pub fn bytes(&self) -> Vec<Option<u8>> {
        self.windows.iter().map(|window| window.byte).collect()
    }

    pub fn report(&self) -> Report {
        self.checker.clone().finish()
    }

    /// The findings if the stream ended now, as `error[t_ds]` or `error[t_ds] x2`.
    pub fn found(&self) -> Vec<String> {
        let name = |finding: &Finding| {
            let times = if finding.count == 1 {
                String::new()
            } else {
                format!(" x{}", finding.count)
            };
            format!("{}[{}]{times}", finding.severity, finding.rule)
        };
        self.report().findings.iter().map(name).collect()
    }

    /// Those of the timing table alone.
    pub fn timing(&self) -> Vec<String> {
        self.found()
            .into_iter()
            .filter(|name| name.contains("[t_"))
            .collect()
    }

    #[track_caller]
    pub fn finding(&self, rule: &str) -> Finding {
        let finding = self
            .report()
            .findings
            .into_iter()
            .find(|finding| finding.rule.name() == rule);
        finding.unwrap_or_else(|| panic!("no {rule} among {:?}", self.found()))
    }
}
