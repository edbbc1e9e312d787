//! Holds a manifest against the ports that the design really has.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::bus_wiring::BusWiring;
use super::manifest::{Active, Clock, Reset};
use super::manifest_file::ManifestFile;
use super::pin_wiring::{Pad, take_loads, take_pins};
use super::port_key::PortKey;
use super::role::Role;
use super::steps::check::StepPorts;
use super::steps::expression::Operand;
use super::steps::list::BadStep;
use super::steps::port_step::PortStep;
use super::steps::routines::Routines;
use super::steps::wiring::{check_routines, require_whole_send, take_stepped, take_varied};
use super::unnamed::UnnamedPorts;
use super::wire::{Ports, TopModule, Wire};
use crate::base::error::Result;
use crate::base::nearest;
use crate::base::number;
use crate::base::units::{Frequency, Time};
use crate::bus::naming::Uses;
use crate::display::model::pins::{Pin, Pins};
use crate::display::table::Family;
use crate::hdl::language::Language;
use crate::hdl::port::{Direction, Port, find_port};
use crate::sim::recipe::Pull;

/// How a design is connected to its bench. Every name in it is a port of the right kind.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Wiring {
    /// All of the manifest's `ports`, but for a LOAD that the design drives.
    pub pins: BTreeMap<PortKey, Pad>,
    /// Each display's LOAD. There is none where the steps drive it.
    pub loads: Vec<Pad>,
    pub bus: Option<BusWiring>,
    pub routines: Routines,
    pub step_ports: StepPorts,
    pub displays: usize,
    /// The main clock first.
    pub clocks: Vec<Clock>,
    /// Its wire is inverted if it is active low.
    pub reset: Option<(Reset, Wire)>,
    /// Inputs, with their values as 64-bit words.
    pub ties: Vec<(Wire, Vec<u64>)>,
    /// The inputs that the manifest's steps drive.
    pub stepped: Vec<Wire>,
    /// The inputs under `vary`, each with its name there.
    pub varied: Vec<(String, Wire)>,
    pub unnamed: UnnamedPorts,
}

impl Wiring {
    /// `clock` replaces the frequency of the manifest's main clock.
    pub fn new(
        dut: &ManifestFile,
        ports: &[Port],
        family: Family,
        clock: Option<Frequency>,
    ) -> Result<Self> {
        let manifest = &dut.manifest;
        let top = TopModule {
            name: manifest.top.clone(),
            ports: ports.to_vec(),
        };
        let mut ports = Ports {
            dut,
            top,
            driven: Vec::new(),
            watched: Vec::new(),
        };
        let on_its_line = |bad: BadStep| bad.error_in(&dut.file, manifest.keys_above_steps());
        let mut routines = Routines::new(manifest.step_lists()).map_err(on_its_line)?;
        let drives_pins = manifest.role.interface().drives_pins;
        let mut loads = Vec::new();
        if drives_pins {
            loads = take_loads(&mut ports, lacking_for_cascade(dut, &routines))?;
        }
        let displays = loads.len().max(1);
        let mut pins = take_pins(&mut ports, family, displays)?;
        if !drives_pins {
            loads.push(pins[&PortKey::Load].clone());
        }
        let at_rest = leave_out_lacking_pins(&mut pins, manifest.role, family);
        let is_read = |step: &PortStep| matches!(step, PortStep::Read(_) | PortStep::Poll(_));
        let uses = Uses {
            writes: true,
            reads: routines.port_steps().any(is_read),
        };
        let wire_bus = |bus| BusWiring::new(bus, &mut ports, uses);
        let bus = manifest.bus.as_ref().map(wire_bus).transpose()?;
        let has_rst = family.has_pin(Pin::Rst);
        let clocks = take_clocks(&mut ports, clock)?;
        let take_reset = |reset: &Reset| -> Result<_> {
            let wire = ports.take_sized(&["reset"], &reset.port, Direction::Input, 1)?;
            let inverted = reset.active == Active::Low;
            let reset = Reset {
                asserts_rst: reset.asserts_rst && has_rst,
                ..reset.clone()
            };
            Ok((reset, Wire { inverted, ..wire }))
        };
        let reset = manifest.reset.as_ref().map(take_reset).transpose()?;
        let step_ports = StepPorts {
            top: ports.top.clone(),
            reserved: ports.driven.clone(),
            has_clock: !clocks.is_empty(),
            is_vhdl: manifest.language() == Ok(Language::Vhdl),
            drives_load: loads.is_empty(),
            last_display: (1 << bits_to_count(displays)) - 1,
        };
        let ties = [take_ties(&mut ports)?, at_rest].concat();
        check_routines(&routines, &step_ports, bus.as_ref()).map_err(on_its_line)?;
        require_whole_send(dut, &routines, &step_ports)?;
        let stepped = take_stepped(&mut ports, &routines, &step_ports);
        let varied = take_varied(&mut ports, &step_ports, &stepped)?;
        if !has_rst {
            routines.reset_request.clear();
        }
        Ok(Self {
            unnamed: UnnamedPorts::find(&ports, &pins, family),
            pins,
            loads,
            bus,
            routines,
            step_ports,
            displays,
            clocks,
            reset,
            ties,
            stepped,
            varied,
        })
    }

    /// Whether the design has that port, or its steps do the same job.
    pub fn has(&self, key: PortKey) -> bool {
        let steps_do_the_job = || match key {
            PortKey::Byte => self.sends_by_steps(),
            PortKey::Display => self.routines.sends(Operand::Display),
            PortKey::Broadcast => self.routines.sends(Operand::Broadcast),
            PortKey::ResetRequest => !self.routines.reset_request.is_empty(),
            _ => false,
        };
        self.pins.contains_key(&key) || steps_do_the_job()
    }

    /// It takes its bytes by steps, in place of a handshake.
    pub fn sends_by_steps(&self) -> bool {
        !self.routines.send.is_empty()
    }

    /// Each of the design's ports that has a key under `ports`, with one for each display's LOAD.
    pub fn pads(&self) -> impl Iterator<Item = (PortKey, &Pad)> {
        let others = self.pins.iter().filter(|(key, _)| **key != PortKey::Load);
        let loads = self.loads.iter().map(|pad| (PortKey::Load, pad));
        others.map(|(key, pad)| (*key, pad)).chain(loads)
    }

    /// The bits of the number by which a byte is sent to one display.
    pub fn display_bits(&self) -> u32 {
        match self.pins.get(&PortKey::Display) {
            Some(pad) => pad.wire.width,
            None if self.has(PortKey::Display) => bits_to_count(self.displays),
            None => 0,
        }
    }

    /// It takes bytes from a user.
    pub fn takes_bytes(&self) -> bool {
        self.has(PortKey::Byte)
    }

    /// It shows the dots itself, on LEDs or on an OLED module.
    pub fn gives_light(&self) -> bool {
        self.has(PortKey::Rows) || self.has(PortKey::OledClk)
    }

    /// The peak current can be seen: on a port of its own, or in a module's contrast.
    pub fn shows_peak_current(&self) -> bool {
        self.has(PortKey::Peak) || self.has(PortKey::OledClk)
    }

    /// A clone with CLK I/O and no CLKSEL has no oscillator of its own.
    pub fn has_oscillator(&self) -> bool {
        self.has(PortKey::Clksel) || !self.has(PortKey::Clkio)
    }

    /// The design's own reset may come at any moment.
    pub fn resets_at_random(&self) -> bool {
        let reset = self.reset.as_ref();
        reset.is_some_and(|(reset, _)| reset.random != Some(false) && !reset.once)
    }

    pub fn resets_once(&self) -> bool {
        self.reset.as_ref().is_some_and(|(reset, _)| reset.once)
    }

    /// The design's own reset pulls the display's RST low at once.
    pub fn reset_asserts_rst(&self) -> bool {
        self.reset
            .as_ref()
            .is_some_and(|(reset, _)| reset.asserts_rst)
    }

    /// The length of `count` cycles of the slowest clock, or zero if there is no clock.
    pub fn slowest_cycles(&self, count: u64) -> Time {
        let lengths = self.clocks.iter().map(|it| it.frequency.cycles(count));
        lengths.max().unwrap_or_default()
    }
}

fn bits_to_count(displays: usize) -> u32 {
    displays.next_power_of_two().ilog2()
}

/// What the manifest would need, for its design to have more than one display.
fn lacking_for_cascade(dut: &ManifestFile, routines: &Routines) -> Option<&'static str> {
    let manifest = &dut.manifest;
    let is_addressed =
        manifest.ports.contains_key(&PortKey::Display) || routines.sends(Operand::Display);
    if is_addressed || !manifest.role.interface().takes_bytes() {
        None
    } else if manifest.sends_by_steps() {
        Some("`$display` in the steps of `send`")
    } else {
        Some("a `display` port")
    }
}

/// A manifest for several families may name a pin that this one lacks. Such an output is not
/// looked at, and such an input is tied to its resting level. Returns those ties.
fn leave_out_lacking_pins(
    pins: &mut BTreeMap<PortKey, Pad>,
    role: Role,
    family: Family,
) -> Vec<(Wire, Vec<u64>)> {
    let lacking = pins.extract_if(.., |key, _| key.pin_lacking(family).is_some());
    let inputs = lacking.filter(|(key, _)| key.direction(role) == Some(Direction::Input));
    let level = |key: PortKey| key.pin().is_some_and(|pin| Pins::IDLE.is_high(pin));
    inputs
        .map(|(key, pad)| (pad.wire, vec![level(key).into()]))
        .collect()
}

fn take_clocks(ports: &mut Ports<'_>, instead: Option<Frequency>) -> Result<Vec<Clock>> {
    let (manifest, mut clocks) = (&ports.dut.manifest, Vec::new());
    let main = manifest.clock.iter().map(|entry| ("clock", entry));
    let others = manifest.other_clocks.iter().map(|it| ("other_clocks", it));
    for (key, entry) in main.chain(others) {
        let Wire { port, .. } = ports.take_sized(&[key], &entry.port, Direction::Input, 1)?;
        if find_port(&ports.top.ports, &port).is_some_and(|whole| whole.width > 1) {
            let cause = format!("a clock needs a port of its own, and not a bit of `{port}`");
            return Err(ports.error_at(&[key], cause));
        }
        let frequency = match manifest.clock.as_ref().zip(instead) {
            Some((main, instead)) if key == "clock" || entry.phase.is_some() => {
                scaled(entry.frequency, main.frequency, instead).ok_or_else(|| {
                    let cause = format!(
                        "`{port}` is locked to `clock`, and with that at {instead} it has no whole \
                         frequency in Hz"
                    );
                    ports.error_at(&[key], cause)
                })?
            }
            _ => entry.frequency,
        };
        clocks.push(Clock {
            port,
            frequency,
            phase: entry.phase,
        });
    }
    Ok(clocks)
}

fn take_ties(ports: &mut Ports<'_>) -> Result<Vec<(Wire, Vec<u64>)>> {
    let (manifest, mut ties) = (&ports.dut.manifest, Vec::new());
    for (name, text) in &manifest.tie {
        let wire = ports.take(&["tie", name], name, Direction::Input)?;
        let value = number::bits(text).filter(|value| value.bits() <= wire.width.into());
        let value = value.ok_or_else(|| {
            let cause = format!(
                "`{text}` is not a number that fits the {} bits of `{name}`",
                wire.width
            );
            ports.error_at(&["tie", name], cause)
        })?;
        let mut words = value.to_u64_digits();
        words.resize(wire.width.div_ceil(64) as usize, 0);
        ties.push((wire, words));
    }
    let has_enable = |name: &String| {
        let mut entries = manifest.ports.values().flatten();
        entries.any(|entry| entry.enable.is_some() && entry.port.eq_ignore_ascii_case(name))
    };
    for (name, pull) in manifest.pull.iter().filter(|(name, _)| !has_enable(name)) {
        let Some(port) = find_port(&ports.top.ports, name).filter(|port| port.width > 0) else {
            let vectors = ports.top.ports.iter().filter(|port| port.width > 0);
            let choices = vectors.map(|port| &port.name);
            let cause = nearest::unknown(&format!("port of `{}`:", manifest.top), name, choices);
            return Err(ports.error_at(&["pull", name], cause));
        };
        // On an input that nothing else drives, a resistor is a tie.
        if port.direction == Direction::Input && ports.driven_bits(port) == 0 {
            let word = if *pull == Pull::Up { u64::MAX } else { 0 };
            let words = vec![word; port.width.div_ceil(64) as usize];
            ties.push((Wire::whole(port), words));
            ports.driven.push(Wire::whole(port));
        }
    }
    Ok(ties)
}

/// What becomes of `frequency` when the clock that it is locked to goes from `old` to `new`.
fn scaled(frequency: Frequency, old: Frequency, new: Frequency) -> Option<Frequency> {
    let product = u128::from(frequency.as_hz()) * u128::from(new.as_hz());
    let divisor = u128::from(old.as_hz());
    Frequency::checked_hz(product / divisor).filter(|_| product.is_multiple_of(divisor))
}
