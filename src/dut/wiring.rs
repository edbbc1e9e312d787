//! Holds a manifest against the ports that the design really has.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::bus_steps::Operand;
use super::bus_wiring::BusWiring;
use super::manifest::{Active, Clock, Reset};
use super::manifest_file::ManifestFile;
use super::port_key::PortKey;
use super::role::Role;
use super::wire::{Ports, Wire};
use crate::base::error::Result;
use crate::base::nearest;
use crate::base::number;
use crate::base::units::{Frequency, Time};
use crate::display::model::pins::{Pin, Pins};
use crate::display::table::Family;
use crate::hdl::port::{Direction, Port, find_port};
use crate::sim::recipe::Pull;

const MAX_DISPLAYS: u32 = 16;

/// How a design is connected to its bench. Every name in it is a port of the right kind.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Wiring {
    pub pins: BTreeMap<PortKey, Wire>,
    pub bus: Option<BusWiring>,
    pub displays: usize,
    /// The main clock first.
    pub clocks: Vec<Clock>,
    /// Its wire is inverted if it is active low.
    pub reset: Option<(Reset, Wire)>,
    /// Inputs, with their values as 64-bit words.
    pub ties: Vec<(Wire, Vec<u64>)>,
    /// Inputs that the manifest does not mention, or not whole. They are held low.
    pub unconnected: Vec<String>,
    /// Where the design drives a display and the manifest has no `rst`: the outputs of one bit that
    /// the manifest does not mention.
    pub possible_rsts: Vec<String>,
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
        let mut ports = Ports {
            dut,
            all: ports,
            driven: Vec::new(),
            watched: Vec::new(),
        };
        let displays = count_displays(&mut ports)?;
        let mut pins = take_pins(&mut ports, family, displays)?;
        let at_rest = leave_out_lacking_pins(&mut pins, manifest.role, family);
        let last_display = (1 << bits_to_count(displays)) - 1;
        let wire_bus = |bus| BusWiring::new(bus, &mut ports, last_display);
        let mut bus = manifest.bus.as_ref().map(wire_bus).transpose()?;
        let has_rst = family.has_pin(Pin::Rst);
        if let Some(BusWiring { bus, .. }) = bus.as_mut().filter(|_| !has_rst) {
            bus.reset_request.clear();
        }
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
        let ties = [take_ties(&mut ports)?, at_rest].concat();
        let is_unconnected = |port: &&Port| {
            port.direction == Direction::Input && ports.driven_bits(port) < port.width.max(1)
        };
        let name = |port: &Port| match ports.driven_bits(port) {
            0 => port.name.clone(),
            _ => format!("{} (in part)", port.name),
        };
        let unconnected = ports.all.iter().filter(is_unconnected).map(name).collect();
        let lacks_rst =
            manifest.role.interface().may_drive_rst(family) && !pins.contains_key(&PortKey::Rst);
        let could_be_rst = |port: &&Port| {
            lacks_rst
                && port.direction != Direction::Input
                && port.width == 1
                && !ports.watched.contains(&port.name)
        };
        let possible_rsts = ports.all.iter().filter(could_be_rst);
        Ok(Self {
            possible_rsts: possible_rsts.map(|port| port.name.clone()).collect(),
            pins,
            bus,
            displays,
            clocks,
            reset,
            ties,
            unconnected,
        })
    }

    /// Whether the design has that port, or its bus's steps do the same job.
    pub fn has(&self, key: PortKey) -> bool {
        let does_the_job = |BusWiring { bus, .. }: &BusWiring| match key {
            PortKey::Byte => true,
            PortKey::Display => bus.sends(Operand::Display),
            PortKey::Broadcast => bus.sends(Operand::Broadcast),
            PortKey::ResetRequest => !bus.reset_request.is_empty(),
            _ => false,
        };
        self.pins.contains_key(&key) || self.bus.as_ref().is_some_and(does_the_job)
    }

    /// The bits of the number by which a byte is sent to one display.
    pub fn display_bits(&self) -> u32 {
        match self.pins.get(&PortKey::Display) {
            Some(wire) => wire.width,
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

fn count_displays(ports: &mut Ports<'_>) -> Result<usize> {
    let manifest = &ports.dut.manifest;
    let interface = manifest.role.interface();
    if !interface.drives_pins {
        return Ok(1);
    }
    let (keys, name) = (["ports", "load"], &manifest.ports[&PortKey::Load].port);
    let load = ports.take(&keys, name, Direction::Output)?;
    let bus = manifest.bus.as_ref();
    let is_addressed = manifest.ports.contains_key(&PortKey::Display)
        || bus.is_some_and(|bus| bus.sends(Operand::Display));
    let limit = match manifest.bus {
        _ if is_addressed || !interface.takes_bytes() => None,
        Some(_) => Some("`$display` in the steps of `send`"),
        None => Some("a `display` port"),
    };
    let needs = match limit {
        Some(what) if load.width > 1 => {
            format!("1 without {what}; name one bit, as in `{name}[0]`")
        }
        None if load.width > MAX_DISPLAYS => format!("{MAX_DISPLAYS} at most"),
        _ => return Ok(load.width as usize),
    };
    let width = load.width;
    let cause = format!("`{name}` is {width} bits wide, and `load` needs {needs}");
    Err(ports.error_at(&keys, cause))
}

fn take_pins(
    ports: &mut Ports<'_>,
    family: Family,
    displays: usize,
) -> Result<BTreeMap<PortKey, Wire>> {
    let (manifest, mut pins) = (&ports.dut.manifest, BTreeMap::new());
    for (&key, entry) in &manifest.ports {
        let keys = ["ports", key.name()];
        let direction = key
            .direction(manifest.role)
            .expect("the manifest was checked");
        let width = key.width(family) * if key.is_per_display() { displays } else { 1 };
        let wire = match key {
            PortKey::Display => ports.take(&keys, &entry.port, direction)?,
            _ => ports.take_sized(&keys, &entry.port, direction, width)?,
        };
        if key == PortKey::Display && (wire.width > 8 || 1 << wire.width < displays) {
            let cause = format!(
                "`{}` is {} bits wide, and `display` needs up to 8 that can count {displays} displays",
                entry.port, wire.width
            );
            return Err(ports.error_at(&keys, cause));
        }
        let inverted = entry
            .active
            .is_some_and(|active| (active == Active::Low) != key.is_active_low());
        pins.insert(key, Wire { inverted, ..wire });
    }
    Ok(pins)
}

/// A manifest for several families may name a pin that this one lacks. Such an output is not
/// looked at, and such an input is tied to its resting level. Returns those ties.
fn leave_out_lacking_pins(
    pins: &mut BTreeMap<PortKey, Wire>,
    role: Role,
    family: Family,
) -> Vec<(Wire, Vec<u64>)> {
    let lacking = pins.extract_if(.., |key, _| key.pin_lacking(family).is_some());
    let inputs = lacking.filter(|(key, _)| key.direction(role) == Some(Direction::Input));
    let level = |key: PortKey| key.pin().is_some_and(|pin| Pins::IDLE.is_high(pin));
    inputs
        .map(|(key, wire)| (wire, vec![level(key).into()]))
        .collect()
}

fn take_clocks(ports: &mut Ports<'_>, instead: Option<Frequency>) -> Result<Vec<Clock>> {
    let (manifest, mut clocks) = (&ports.dut.manifest, Vec::new());
    let main = manifest.clock.iter().map(|entry| ("clock", entry));
    let others = manifest.other_clocks.iter().map(|it| ("other_clocks", it));
    for (key, entry) in main.chain(others) {
        let Wire { port, .. } = ports.take_sized(&[key], &entry.port, Direction::Input, 1)?;
        if find_port(ports.all, &port).is_some_and(|whole| whole.width > 1) {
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
    for (name, pull) in &manifest.pull {
        let Some(port) = find_port(ports.all, name).filter(|port| port.width > 0) else {
            let vectors = ports.all.iter().filter(|port| port.width > 0);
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
