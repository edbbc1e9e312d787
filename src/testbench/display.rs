//! A display's pins on a design: driving them, and watching them.

use std::collections::BTreeSet;

use futures_channel::mpsc;
use futures_util::{StreamExt, future};

use super::dut::Dut;
use super::failure::Result;
use super::signal::Signal;
use super::trigger::named;
use crate::base::units::Time;
use crate::display::model::host::byte_events;
use crate::display::model::pins::{Pin, PinEvent, Pins};
use crate::sim::signal::Flag;

/// The signals that are a display's pins, with the real part's polarities.
#[derive(Clone, Debug)]
pub struct DisplayPins {
    pub(super) dut: Dut,
    signals: Vec<(Pin, Signal)>,
}

impl DisplayPins {
    /// The three pins that every display needs, by their names in the design.
    pub fn new(dut: &Dut, sdclk: &str, data: &str, load: &str) -> Result<Self> {
        let none = Self {
            dut: dut.clone(),
            signals: Vec::new(),
        };
        none.with(Pin::Sdclk, sdclk)?
            .with(Pin::Data, data)?
            .with(Pin::Load, load)
    }

    /// Adds RST, CLKSEL or CLK I/O.
    pub fn with(mut self, pin: Pin, name: &str) -> Result<Self> {
        let signal = self.dut.signal(name)?;
        signal.require_one_bit();
        self.signals.retain(|(other, _)| *other != pin);
        self.signals.push((pin, signal));
        Ok(self)
    }

    fn read(&self) -> PinEvent {
        let mut pins = Pins::UNKNOWN;
        for (pin, signal) in &self.signals {
            let level = (!signal.has_flag(Flag::Unknown)).then(|| signal.is_high());
            pins = pins.with(*pin, level);
        }
        PinEvent {
            time: self.dut.now(),
            pins,
        }
    }

    /// The pins whose runt flags are set. Each pulse of zero width toggles its pin's.
    fn runt_flags(&self) -> BTreeSet<Pin> {
        let has_edges = |pin: &Pin| matches!(pin, Pin::Rst | Pin::Load | Pin::Sdclk);
        let flagged = self
            .signals
            .iter()
            .filter(|(pin, signal)| has_edges(pin) && signal.has_flag(Flag::Runt));
        flagged.map(|(pin, _)| *pin).collect()
    }

    /// Calls `each` with the levels at the end of this instant, and of each that changes one. It
    /// also gets the pins that have had a pulse of zero width in that instant.
    pub(super) fn watch(&self, mut each: impl FnMut(PinEvent, BTreeSet<Pin>) -> Result + 'static) {
        let (pins, mut flags) = (self.clone(), None);
        self.dut.spawn::<()>(async move {
            loop {
                pins.dut.settle().await;
                let now = pins.runt_flags();
                let runts = flags.replace(now.clone()).map(|before| &before ^ &now);
                each(pins.read(), runts.unwrap_or_default())?;
                let signals = pins.signals.iter().map(|(_, signal)| signal);
                future::select_all(signals.flat_map(Signal::any_change)).await;
            }
        });
    }
}

/// Plays the host to a design that stands in for a display, at comfortably legal timing.
#[derive(Debug)]
pub struct HostDriver {
    pins: DisplayPins,
}

impl HostDriver {
    /// Puts the bus at rest, and CLKSEL high if it is among the pins.
    pub fn new(pins: &DisplayPins) -> Self {
        let driver = Self { pins: pins.clone() };
        let driven = [Pin::Rst, Pin::Load, Pin::Data, Pin::Sdclk, Pin::Clksel];
        driver.drive(Pins::IDLE, &driven);
        driver
    }

    fn drive(&self, levels: Pins, which: &[Pin]) {
        for (pin, signal) in &self.pins.signals {
            if which.contains(pin) {
                signal.set(levels.is_high(*pin).into());
            }
        }
    }

    /// Pulses RST.
    ///
    /// # Panics
    /// If RST is not among the pins.
    pub async fn reset(&self) {
        let rst = self.pins.signals.iter().find(|(pin, _)| *pin == Pin::Rst);
        let (_, rst) = rst.expect("a reset needs `DisplayPins::with(Pin::Rst, ...)`");
        self.pins.dut.timer(Time::ns(100)).await;
        rst.pulse(false, Time::us(1)).await;
        self.pins.dut.timer(Time::ns(100)).await;
    }

    /// Sends bytes, each in its own window. [`Font::encode`](crate::Font::encode) makes them from
    /// text.
    pub async fn send(&self, bytes: &[u8]) {
        let dut = &self.pins.dut;
        for &byte in bytes {
            for event in byte_events(byte, dut.now()) {
                dut.timer(event.time - dut.now()).await;
                self.drive(event.pins, &[Pin::Load, Pin::Data, Pin::Sdclk]);
            }
        }
    }
}

/// Every change on a display's pins, from now on. None is lost between two calls.
#[derive(Debug)]
pub struct PinMonitor {
    dut: Dut,
    events: mpsc::UnboundedReceiver<PinEvent>,
}

impl PinMonitor {
    /// Starts to watch. The first event has the levels at the end of this instant.
    pub fn start(pins: &DisplayPins) -> Self {
        let (sender, events) = mpsc::unbounded();
        pins.watch(move |event, _runts| {
            // A monitor that has been dropped wants no more.
            let _ = sender.unbounded_send(event);
            Ok(())
        });
        Self {
            dut: pins.dut.clone(),
            events,
        }
    }

    /// The next event.
    pub async fn next(&mut self) -> PinEvent {
        let what = "a change on the display's pins";
        let event = named(&self.dut.kernel, what, self.events.next()).await;
        event.expect("the watching task lasts as long as the test")
    }
}
