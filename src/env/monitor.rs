//! The monitor: it keeps the present value of each port that the scoreboard looks at.

use super::inputs::signal_of;
use crate::bus::line::Line;
use crate::bus::master::Word;
use crate::display::model::dots::Dots;
use crate::display::model::pins::{Pin, Pins};
use crate::display::table::Family;
use crate::dut::pin_wiring::Pad;
use crate::dut::port_key::PortKey;
use crate::dut::target::Target;
use crate::dut::wire::Wire;
use crate::sim::recipe::Pull;
use crate::sim::signal::{Change, Flag, SignalHandle};
use crate::sim::simulator::Simulation;

/// Which groups of ports changed in one evaluation.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Changed(u8);

impl Changed {
    pub const PINS: Self = Self(1);
    pub const LIGHT: Self = Self(2);
    pub const STATE: Self = Self(4);
    pub const OSCILLATOR: Self = Self(8);
    /// `ready`, a line on which a slave answers, or an output that a step waits for.
    pub const READY: Self = Self(16);
    /// A pin has had a pulse of zero width.
    pub const RUNT: Self = Self(32);
    pub const LEDS: Self = Self(Self::LIGHT.0 | Self::STATE.0 | Self::OSCILLATOR.0);
    pub const ALL: Self = Self(31);

    pub fn has(self, group: Self) -> bool {
        self.0 & group.0 != 0
    }

    fn of(key: PortKey) -> Self {
        match key {
            PortKey::Rst | PortKey::Load | PortKey::Data | PortKey::Sdclk | PortKey::Clkio => {
                Self::PINS
            }
            PortKey::Clksel | PortKey::ClkioOut => Self(Self::PINS.0 | Self::OSCILLATOR.0),
            PortKey::Ready => Self::READY,
            PortKey::ClkioEnable => Self::OSCILLATOR,
            PortKey::Rows | PortKey::Cols => Self::LIGHT,
            _ if key.is_of_oled() => Self::LIGHT,
            PortKey::Peak
            | PortKey::Ram
            | PortKey::Level
            | PortKey::LampTest
            | PortKey::PowerDown
            | PortKey::Prescale => Self::STATE,
            _ => Self::default(),
        }
    }
}

#[derive(Clone, Copy, Default)]
struct WatchedWord {
    value: u64,
    group: Changed,
}

/// Where a port is among the words.
#[derive(Clone, Copy)]
pub struct WatchedPort {
    first_word: usize,
    /// The first word of each [`Flag`] that the port can have.
    first_flag_words: [Option<usize>; 3],
    /// The wire's bits in the port.
    low: usize,
    width: u32,
    inverted: bool,
}

/// A [`Pad`] among the words.
#[derive(Clone, Copy)]
struct WatchedPad {
    port: WatchedPort,
    enable: Option<WatchedPort>,
    pull: Option<Pull>,
}

pub struct PortMonitor {
    family: Family,
    /// By the simulation's word numbers, with a spare at the end.
    words: Vec<WatchedWord>,
    /// All but LOAD.
    pads: [Option<WatchedPad>; PortKey::ALL.len()],
    /// Each display's LOAD, unless the steps drive it.
    loads: Vec<WatchedPad>,
    /// The level that the steps give LOAD, if they drive it.
    pub load_from_steps: Option<bool>,
    /// A slave's outputs on its bus.
    bus_lines: [Option<WatchedPort>; Line::COUNT],
    /// The display's pins whose ports can be X or Z.
    four_state_pins: Vec<Pin>,
    /// RST as the environment has it, where the design has none or has not been reset yet.
    pub rst_override: Option<bool>,
    /// The design's ports can be X.
    pub has_four_states: bool,
    pending: Changed,
}

impl PortMonitor {
    pub fn new(target: &Target) -> Self {
        Self {
            family: target.part.family(),
            words: Vec::new(),
            pads: [None; PortKey::ALL.len()],
            loads: Vec::new(),
            load_from_steps: target.wiring.loads.is_empty().then_some(true),
            bus_lines: [None; Line::COUNT],
            four_state_pins: Vec::new(),
            rst_override: None,
            has_four_states: false,
            pending: Changed::default(),
        }
    }

    /// Starts to watch, from the values of this moment.
    pub fn attach(&mut self, target: &Target, sim: &mut dyn Simulation) {
        for (key, Pad { wire, enable, pull }) in target.wiring.pads() {
            let group = Changed::of(key);
            if group == Changed::default() {
                continue;
            }
            let has_edges = matches!(key, PortKey::Sdclk | PortKey::Load | PortKey::Rst);
            let is_decoded = (wire.low..wire.low + wire.width)
                .any(|bit| target.decoded_pins.contains(&(wire.port.clone(), bit)));
            let port = self.watch_wire(sim, wire, group, has_edges && !is_decoded);
            let pad = WatchedPad {
                port,
                enable: enable
                    .as_ref()
                    .map(|wire| self.watch_wire(sim, wire, group, false)),
                pull: *pull,
            };
            if key == PortKey::Load {
                self.loads.push(pad);
            } else {
                self.pads[key as usize] = Some(pad);
            }
            let can_be = |flag: Flag| port.first_flag_words[flag as usize].is_some();
            let may_be_unknown = can_be(Flag::Unknown) || enable.is_some();
            let pin = key
                .pin()
                .filter(|pin| may_be_unknown && !self.four_state_pins.contains(pin));
            self.four_state_pins.extend(pin);
            self.has_four_states |= can_be(Flag::Undefined);
        }
        self.four_state_pins.sort_by_key(|&pin| pin as u8);
        let Some(bus) = &target.wiring.bus else {
            return;
        };
        for (line, wire) in bus.outputs() {
            let is_answer = bus.kind.spec().answers.contains(&line);
            let group = if is_answer {
                Changed::READY
            } else {
                Changed::default()
            };
            self.bus_lines[line as usize] = Some(self.watch_wire(sim, wire, group, false));
        }
    }

    /// Starts to watch an output that a step waits for. Its changes end a run from now on.
    pub fn watch_output(&mut self, sim: &mut dyn Simulation, wire: &Wire) -> WatchedPort {
        self.watch_wire(sim, wire, Changed::READY, false)
    }

    fn watch_wire(
        &mut self,
        sim: &mut dyn Simulation,
        wire: &Wire,
        group: Changed,
        has_edges: bool,
    ) -> WatchedPort {
        let signal = signal_of(sim, &wire.port);
        let first_word = self.watch(sim, signal, group);
        let groups = [
            (Flag::Unknown, Some(group)),
            (Flag::Undefined, Some(group)),
            (Flag::Runt, has_edges.then_some(Changed::RUNT)),
        ];
        let first_flag_words = groups.map(|(flag, group)| {
            let (flags, group) = sim.find_flags(&wire.port, flag).zip(group)?;
            Some(self.watch(sim, flags, group))
        });
        WatchedPort {
            first_word,
            first_flag_words,
            low: wire.low as usize,
            width: wire.width,
            inverted: wire.inverted,
        }
    }

    /// Returns the number of the signal's first word.
    fn watch(&mut self, sim: &mut dyn Simulation, signal: SignalHandle, group: Changed) -> usize {
        let length = self.words.len().max(signal.words().end as usize + 1);
        self.words.resize(length, WatchedWord::default());
        // The driver waits for `ready`, whose port may have other wires too.
        let all_groups = Changed(self.words[signal.word as usize].group.0 | group.0);
        sim.watch(signal, true, all_groups.has(Changed::READY));
        for word in signal.words() {
            let slot = &mut self.words[word as usize];
            *slot = WatchedWord {
                value: sim.peek(word),
                group: Changed(slot.group.0 | group.0),
            };
        }
        signal.word as usize
    }

    /// Takes one change. At the end of an evaluation, gives the groups that changed in it.
    pub fn take(&mut self, change: &Change) -> Option<Changed> {
        if let Some(word) = self.words.get_mut(change.word as usize) {
            word.value = change.value;
            self.pending.0 |= word.group.0;
        }
        change
            .last
            .then(|| std::mem::take(&mut self.pending))
            .filter(|changed| changed.0 != 0)
    }

    /// The 64 bits of a signal from bit `low` up.
    fn word_from(&self, first_word: usize, low: usize) -> u64 {
        let at = first_word + low / 64;
        let both = u128::from(self.words[at + 1].value) << 64 | u128::from(self.words[at].value);
        (both >> (low % 64)) as u64
    }

    fn flags_from(&self, port: WatchedPort, flag: Flag, low: usize) -> u64 {
        port.first_flag_words[flag as usize].map_or(0, |word| self.word_from(word, port.low + low))
    }

    /// A display's pad, and which slice of it is that display's.
    #[inline(always)]
    fn pad(&self, key: PortKey, display: usize) -> Option<(&WatchedPad, usize)> {
        if key == PortKey::Load {
            return Some((self.loads.get(display)?, 0));
        }
        let slice = if key.is_per_display() { display } else { 0 };
        Some((self.pads[key as usize].as_ref()?, slice))
    }

    /// Up to 63 bits of a port, from bit `low` up. A bit that is X or Z is 0.
    fn bits(&self, port: WatchedPort, low: usize, width: usize) -> u64 {
        let levels = self.word_from(port.first_word, port.low + low);
        let active = if port.inverted { !levels } else { levels };
        active & !self.flags_from(port, Flag::Unknown, low) & ((1 << width) - 1)
    }

    /// The levels of a wire of up to 64 bits.
    pub fn word(&self, port: WatchedPort) -> Word {
        let mask = u64::MAX >> (64 - port.width);
        let unknown = self.flags_from(port, Flag::Unknown, 0) & mask;
        let value = self.word_from(port.first_word, port.low) & mask & !unknown;
        Word { value, unknown }
    }

    pub fn bus_line(&self, line: Line) -> Option<Word> {
        self.bus_lines[line as usize].map(|port| self.word(port))
    }

    /// One display's slice of an output that is no pin of the display, if the design has it.
    pub fn value(&self, key: PortKey, display: usize) -> Option<u64> {
        let ((pad, slice), width) = (self.pad(key, display)?, key.width(self.family));
        Some(self.bits(pad.port, slice * width, width))
    }

    /// Whether the design drives the pad. It is `None` while its enable is X or Z.
    #[inline(always)]
    fn is_enabled(&self, pad: &WatchedPad) -> Option<bool> {
        let Some(enable) = pad.enable else {
            return Some(true);
        };
        let Word { value, unknown } = self.word(enable);
        (unknown == 0).then_some((value != 0) != enable.inverted)
    }

    /// Like [`value`](Self::value), for a port of one bit. It is written out because it runs
    /// several times for each change of a pin.
    #[inline(always)]
    pub fn flag(&self, key: PortKey, display: usize) -> Option<bool> {
        let (pad @ WatchedPad { port, pull, .. }, slice) = self.pad(key, display)?;
        if self.is_enabled(pad) != Some(true) {
            return Some(pull.is_some_and(|pull| (pull == Pull::Up) != port.inverted));
        }
        let at = port.low + slice;
        let is_set =
            |first_word: usize| self.words[first_word + at / 64].value >> (at % 64) & 1 != 0;
        let is_unknown = port.first_flag_words[Flag::Unknown as usize].is_some_and(is_set);
        Some((is_set(port.first_word) != port.inverted) & !is_unknown)
    }

    /// The level of a one-bit port, unless it is X or Z.
    pub fn level(&self, key: PortKey, display: usize) -> Option<bool> {
        self.flag(key, display)
            .filter(|_| !self.has_flag(key, Flag::Unknown, display))
    }

    pub fn ram(&self, display: usize) -> Option<Dots> {
        let (pad, _) = self.pad(PortKey::Ram, display)?;
        let (rows, width) = (self.family.rows(), self.family.width());
        Some(Dots::from_rows(self.family, |row| {
            self.bits(pad.port, (display * rows + row) * width, width)
        }))
    }

    /// Whether any bit of one display's slice of a port has that flag.
    pub fn has_flag(&self, key: PortKey, flag: Flag, display: usize) -> bool {
        let Some((pad, slice)) = self.pad(key, display) else {
            return false;
        };
        match (self.is_enabled(pad), flag) {
            (Some(true), _) | (_, Flag::Runt) => {}
            (Some(false), _) => return flag == Flag::Unknown && pad.pull.is_none(),
            (None, _) => return true,
        }
        let width = key.width(self.family);
        (0..width).step_by(64).any(|low| {
            let spare_bits = 64 - (width - low).min(64);
            self.flags_from(pad.port, flag, slice * width + low) << spare_bits != 0
        })
    }

    /// Whether a display's pin has an enable, and that is off.
    pub fn is_disabled(&self, key: PortKey, display: usize) -> bool {
        self.pad(key, display)
            .is_some_and(|(pad, _)| self.is_enabled(pad) == Some(false))
    }

    /// The pins of one display that are X or Z.
    pub fn unknown_pins(&self, display: usize) -> impl Iterator<Item = Pin> {
        let pins = self.four_state_pins.iter().copied();
        pins.filter(move |&pin| self.has_flag(pin.into(), Flag::Unknown, display))
    }

    /// The levels on one display's pins. CLK I/O is the pad, whichever side drives it.
    pub fn pins(&self, display: usize) -> Pins {
        let clkio = self.flag(PortKey::Clkio, display);
        let clksel = self.flag(PortKey::Clksel, display);
        let internal = clksel.unwrap_or(clkio.is_none());
        let mut pins = Pins::UNKNOWN
            .with(Pin::Rst, self.flag(PortKey::Rst, display))
            .with(
                Pin::Load,
                self.flag(PortKey::Load, display).or(self.load_from_steps),
            )
            .with(Pin::Data, self.flag(PortKey::Data, display))
            .with(Pin::Sdclk, self.flag(PortKey::Sdclk, display))
            .with(Pin::Clksel, internal)
            .with(Pin::Clkio, clkio);
        for pin in self.unknown_pins(display) {
            pins = pins.with(pin, None);
        }
        if internal {
            pins = pins.with(Pin::Clkio, self.flag(PortKey::ClkioOut, display));
        }
        pins.with(Pin::Rst, self.rst_override.or(pins.level(Pin::Rst)))
    }
}
