//! Holds a manifest's `ports` against the ports that the design really has.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::manifest::{Active, PortEntry};
use super::port_key::PortKey;
use super::wire::{Ports, Wire};
use crate::base::error::Result;
use crate::display::table::Family;
use crate::hdl::port::Direction;
use crate::sim::recipe::Pull;

const MAX_DISPLAYS: usize = 16;

/// A port of the design with a purpose, as the bench sees it from outside the chip.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Pad {
    pub wire: Wire,
    /// While this bit is off, the pad floats or has the level of its resistor.
    pub enable: Option<Wire>,
    pub pull: Option<Pull>,
}

impl Pad {
    fn bit(&self, at: u32) -> Self {
        let own_bit = |enable: &Wire| enable.bit(at.min(enable.width - 1));
        Self {
            wire: self.wire.bit(at),
            enable: self.enable.as_ref().map(own_bit),
            pull: self.pull,
        }
    }
}

/// The pad that the manifest names at `keys`. With no `width`, any will do.
fn take_pad(
    ports: &mut Ports<'_>,
    (key, keys): (PortKey, &[&str]),
    entry: &PortEntry,
    width: Option<usize>,
) -> Result<Pad> {
    let manifest = &ports.dut.manifest;
    let direction = key
        .direction(manifest.role)
        .expect("the manifest was checked");
    let mut wire = match width {
        Some(width) => ports.take_sized(keys, &entry.port, direction, width)?,
        None => ports.take(keys, &entry.port, direction)?,
    };
    let is_low = |active| active == Active::Low;
    wire.inverted = (entry.active).is_some_and(|active| is_low(active) != key.is_active_low());
    let mut enable = None;
    if let Some(named) = &entry.enable {
        let keys = [keys, &["enable"]].concat();
        let found = ports.take(&keys, &named.port, Direction::Output)?;
        if found.width != 1 && (key != PortKey::Load || found.width != wire.width) {
            let (name, width) = (&named.port, found.width);
            let cause = format!(
                "`{name}` is {width} bits wide; name the one bit that enables `{}`",
                entry.port
            );
            return Err(ports.error_at(&keys, cause));
        }
        let inverted = named.active.is_some_and(is_low);
        enable = Some(Wire { inverted, ..found });
    }
    let pull_on = |name: &str| {
        manifest
            .pull
            .iter()
            .find(|(it, _)| it.eq_ignore_ascii_case(name))
    };
    let pull = pull_on(&entry.port)
        .or(pull_on(&wire.port))
        .map(|(_, pull)| *pull);
    Ok(Pad { wire, enable, pull })
}

/// Each display's LOAD, where the design drives it. `addressing` says what the design would need
/// for more than one display, if it lacks that.
pub fn take_loads(ports: &mut Ports<'_>, addressing: Option<&str>) -> Result<Vec<Pad>> {
    let manifest = &ports.dut.manifest;
    let Some(entries) = manifest.ports.get(&PortKey::Load) else {
        return Ok(Vec::new());
    };
    let mut loads = Vec::<Pad>::new();
    for (at, entry) in entries.iter().enumerate() {
        let position = at.to_string();
        let keys = &["ports", "load", &position][..if entries.len() > 1 { 3 } else { 2 }];
        let pad = take_pad(ports, (PortKey::Load, keys), entry, None)?;
        if loads.iter().any(|other| other.wire.overlaps(&pad.wire)) {
            return Err(ports.error_at(keys, format!("`{}` is given twice", entry.port)));
        }
        loads.extend((0..pad.wire.width).map(|bit| pad.bit(bit)));
    }
    let (count, first) = (loads.len(), &entries[0].port);
    let needs = match addressing {
        Some(what) if entries.len() > 1 => format!("1 without {what}"),
        Some(what) if count > 1 => format!("1 without {what}; name one bit, as in `{first}[0]`"),
        _ if count > MAX_DISPLAYS => format!("{MAX_DISPLAYS} at most"),
        _ => return Ok(loads),
    };
    let name = if entries.len() > 1 {
        "this list".into()
    } else {
        format!("`{first}`")
    };
    let cause = format!("{name} is {count} bits wide, and `load` needs {needs}");
    Err(ports.error_at(&["ports", "load"], cause))
}

/// All but those that [`take_loads`] takes.
pub fn take_pins(
    ports: &mut Ports<'_>,
    family: Family,
    displays: usize,
) -> Result<BTreeMap<PortKey, Pad>> {
    let (manifest, mut pins) = (&ports.dut.manifest, BTreeMap::new());
    for (&key, entries) in &manifest.ports {
        if key == PortKey::Load && manifest.role.interface().drives_pins {
            continue;
        }
        let (keys, entry) = (["ports", key.name()], &entries[0]);
        let width = key.width(family) * if key.is_per_display() { displays } else { 1 };
        let width = (key != PortKey::Display).then_some(width);
        let pad = take_pad(ports, (key, &keys), entry, width)?;
        let width = pad.wire.width;
        if key == PortKey::Display && (width > 8 || 1 << width < displays) {
            let cause = format!(
                "`{}` is {width} bits wide, and `display` needs up to 8 that can count {displays} displays",
                entry.port
            );
            return Err(ports.error_at(&keys, cause));
        }
        pins.insert(key, pad);
    }
    Ok(pins)
}
