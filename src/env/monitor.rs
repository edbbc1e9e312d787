//! The monitor: it keeps the present value of each port that the scoreboard looks at.

use crate::display::model::dots::Dots;
use crate::display::model::pins::{Pin, Pins};
use crate::display::table::Family;
use crate::dut::port_key::PortKey;
use crate::dut::target::Target;
use crate::sim::signal::{Change, SignalHandle};
use crate::sim::simulator::Simulation;

/// Which groups of ports changed in one evaluation.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Changed(u8);

impl Changed {
    pub const PINS: Self = Self(1);
    pub const LIGHT: Self = Self(2);
    pub const STATE: Self = Self(4);
    pub const OSCILLATOR: Self = Self(8);
    pub const READY: Self = Self(16);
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
struct WatchedPort {
    first_word: usize,
    /// The first word of the port's floating bits, if it can have any.
    first_floating_word: Option<usize>,
    inverted: bool,
}

pub struct PortMonitor {
    family: Family,
    /// By the simulation's word numbers, with a spare at the end.
    words: Vec<WatchedWord>,
    ports: [Option<WatchedPort>; PortKey::ALL.len()],
    /// The display's pins whose ports can float.
    tristate_pins: Vec<Pin>,
    /// RST as the environment has it, where the design has none or has not been reset yet.
    pub rst_override: Option<bool>,
    pending: Changed,
}

impl PortMonitor {
    pub fn new(target: &Target) -> Self {
        Self {
            family: target.part.family(),
            words: Vec::new(),
            ports: [None; PortKey::ALL.len()],
            tristate_pins: Vec::new(),
            rst_override: None,
            pending: Changed::default(),
        }
    }

    /// Starts to watch, from the values of this moment.
    pub fn attach(&mut self, target: &Target, sim: &mut dyn Simulation) {
        for (&key, wire) in target
            .wiring
            .pins
            .iter()
            .filter(|(key, _)| Changed::of(**key) != Changed::default())
        {
            let signal = sim
                .find(&wire.port)
                .expect("the wiring was checked against this build");
            let floating = sim.find_floating(&wire.port);
            self.ports[key as usize] = Some(WatchedPort {
                first_word: self.watch(sim, signal, key),
                first_floating_word: floating.map(|floating| self.watch(sim, floating, key)),
                inverted: wire.inverted,
            });
            self.tristate_pins
                .extend(key.pin().filter(|_| floating.is_some()));
        }
    }

    /// Returns the number of the signal's first word.
    fn watch(&mut self, sim: &mut dyn Simulation, signal: SignalHandle, key: PortKey) -> usize {
        // The driver waits for `ready`.
        sim.watch(signal, true, key == PortKey::Ready);
        self.words.resize(
            self.words.len().max(signal.words().end as usize + 1),
            WatchedWord::default(),
        );
        for word in signal.words() {
            let slot = &mut self.words[word as usize];
            *slot = WatchedWord {
                value: sim.peek(word),
                group: Changed(slot.group.0 | Changed::of(key).0),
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

    fn floating_from(&self, port: WatchedPort, low: usize) -> u64 {
        port.first_floating_word
            .map_or(0, |word| self.word_from(word, low))
    }

    /// Up to 63 bits of a port, from bit `low` up. A bit that floats drives nothing, so it is 0.
    fn bits(&self, key: PortKey, low: usize, width: usize) -> Option<u64> {
        let port = self.ports[key as usize]?;
        let levels = self.word_from(port.first_word, low);
        let active = if port.inverted { !levels } else { levels };
        Some(active & !self.floating_from(port, low) & ((1 << width) - 1))
    }

    /// One display's slice of a port, if the design has that port.
    pub fn value(&self, key: PortKey, display: usize) -> Option<u64> {
        let width = key.width(self.family);
        self.bits(
            key,
            if key.is_per_display() {
                display * width
            } else {
                0
            },
            width,
        )
    }

    pub fn flag(&self, key: PortKey, display: usize) -> Option<bool> {
        self.bits(key, if key.is_per_display() { display } else { 0 }, 1)
            .map(|bit| bit == 1)
    }

    pub fn ram(&self, display: usize) -> Option<Dots> {
        self.ports[PortKey::Ram as usize]?;
        let (rows, width) = (self.family.rows(), self.family.width());
        Some(Dots::from_rows(self.family, |row| {
            self.bits(PortKey::Ram, (display * rows + row) * width, width)
                .unwrap_or(0)
        }))
    }

    /// The pins of one display that are Z.
    pub fn floating_pins(&self, display: usize) -> impl Iterator<Item = Pin> {
        self.tristate_pins.iter().copied().filter(move |&pin| {
            let key = PortKey::from(pin);
            let bit = if key.is_per_display() { display } else { 0 };
            self.ports[key as usize].is_some_and(|port| self.floating_from(port, bit) & 1 == 1)
        })
    }

    /// The levels on one display's pins. CLK I/O is the pad, whichever side drives it.
    pub fn pins(&self, display: usize) -> Pins {
        let clkio = self.flag(PortKey::Clkio, display);
        let internal = self
            .flag(PortKey::Clksel, display)
            .unwrap_or(clkio.is_none());
        let driven = Pins::UNKNOWN
            .with(Pin::Rst, self.flag(PortKey::Rst, display))
            .with(Pin::Load, self.flag(PortKey::Load, display))
            .with(Pin::Data, self.flag(PortKey::Data, display))
            .with(Pin::Sdclk, self.flag(PortKey::Sdclk, display))
            .with(Pin::Clksel, internal)
            .with(Pin::Clkio, clkio);
        let pins = self
            .floating_pins(display)
            .fold(driven, |pins, pin| pins.with(pin, None));
        let pins = if internal {
            pins.with(Pin::Clkio, self.flag(PortKey::ClkioOut, display))
        } else {
            pins
        };
        pins.with(Pin::Rst, self.rst_override.or(pins.level(Pin::Rst)))
    }
}
