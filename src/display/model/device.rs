//! The whole device: serial port, state and scan, driven by pin events.

use super::pins::{Edges, Pin, PinEvent, Pins};
use super::scan::{LitRow, Scan};
use super::serial::{SerialPort, Window};
use super::state::State;
use crate::display::table::Family;

/// A display, as its pins drive it. [`Checker`](crate::Checker) adds the rules.
///
/// The model has no oscillator of its own: its scan follows the rises of CLK I/O, whichever
/// side drives them. An RST that never has a level is taken as high. Pins that the family lacks
/// are ignored.
#[derive(Clone, Debug)]
pub struct Model {
    pins: Pins,
    port: SerialPort,
    state: State,
    /// `None` while the multiplex counter is unknown.
    scan: Option<Scan>,
    /// For RST and for LOAD: the pin had a level and is now X or Z, so it may be doing anything.
    has_lost_level: [bool; 2],
}

impl Model {
    /// A display at power-up, with all its state unknown.
    pub fn new(family: Family) -> Self {
        Self::from_state(State::unknown(family))
    }

    /// A display that starts from `state`. Its shift register and its scan are unknown.
    pub fn from_state(state: State) -> Self {
        Self {
            pins: Pins::UNKNOWN,
            port: SerialPort::default(),
            state,
            scan: None,
            has_lost_level: [false; 2],
        }
    }

    /// Takes the next event, and gives the LOAD window that it ends, if any.
    #[inline(always)]
    pub fn feed(&mut self, event: PinEvent) -> Option<Window> {
        self.step(&self.edges_of(event))
    }

    /// What an event changes on the pins that the family has.
    #[inline(always)]
    pub(crate) fn edges_of(&self, mut event: PinEvent) -> Edges {
        let pins = self.state.family().datasheet().pins;
        if pins.len() < Pin::ALL.len() {
            event.pins = event.pins.only(pins);
        }
        Edges::new(self.pins, event)
    }

    #[inline(always)]
    pub(crate) fn step(&mut self, edges: &Edges) -> Option<Window> {
        self.pins = edges.now;
        let mut window = self.port.step(edges);
        for (has_lost_level, pin) in self.has_lost_level.iter_mut().zip([Pin::Rst, Pin::Load]) {
            if edges.changed(pin) {
                *has_lost_level = edges.lost(pin);
            }
        }
        if edges.in_reset() {
            self.reset(edges);
        } else if self.has_lost_level != [false; 2] {
            self.forget_all();
        } else {
            self.clock(edges);
            if let Some(window) = &mut window {
                self.decode(window);
            }
        }
        window
    }

    /// For a part without RST, a bench signals a reset while the driving design is in reset. That
    /// does not reset the part, which decodes whatever window is cut short.
    #[cold]
    fn reset(&mut self, edges: &Edges) {
        if self.state.family().has_pin(Pin::Rst) {
            self.state.reset();
            self.port.clear();
            self.scan = Some(Scan::default());
        } else if edges.selected() {
            self.forget_all();
        }
    }

    #[inline(always)]
    fn clock(&mut self, edges: &Edges) {
        if edges.lost(Pin::Clkio) {
            self.scan = None;
        } else if let (true, Some(scan)) = (edges.rose(Pin::Clkio), &mut self.scan) {
            let prescale = self.state.control().is_some_and(|word| word.prescale);
            scan.tick(self.state.family(), prescale);
        }
    }

    fn decode(&mut self, window: &mut Window) {
        if window.cut && window.bits < 8 {
            return;
        }
        window.byte = self.port.byte();
        match window.byte {
            Some(byte) => window.effect = Some(self.state.apply(byte)),
            None => self.forget(),
        }
    }

    /// The state and the shift register may hold anything.
    #[cold]
    pub(crate) fn forget_all(&mut self) {
        self.forget();
        self.port.forget();
    }

    #[cold]
    fn forget(&mut self) {
        self.state.forget();
        self.scan = None;
    }

    /// Anything may happen on the pins before the next event. Gives the window that this cuts.
    pub(crate) fn lose_track(&mut self) -> Option<Window> {
        let open = self.port.open.map(|window| Window {
            cut: true,
            ..window
        });
        self.state.forget();
        *self = Self::from_state(self.state);
        open
    }

    /// The RAM and the control word.
    pub fn state(&self) -> &State {
        &self.state
    }

    /// The LEDs that are on now, or `None` while that is unknown.
    #[inline]
    #[doc(hidden)]
    pub fn lit(&self) -> Option<LitRow> {
        self.scan?.lit(&self.state)
    }

    /// The levels of the last event.
    pub fn pins(&self) -> Pins {
        self.pins
    }

    /// The window that is still open.
    pub(crate) fn open_window(&self) -> Option<&Window> {
        self.port.open.as_ref()
    }
}
