//! Holds a manifest's lists of steps, and its `vary`, against the design's ports.

use std::collections::BTreeSet;

use super::check::{StepInput, StepPorts};
use super::expression::{Operand, Operands};
use super::list::BadStep;
use super::port_step::{LOAD, PortStep};
use super::routines::{ManifestStep, Routines};
use crate::base::error::Result;
use crate::base::units::Time;
use crate::dut::bus_wiring::BusWiring;
use crate::dut::manifest::MAX_TIME;
use crate::dut::manifest_file::ManifestFile;
use crate::dut::wire::{Ports, Wire};

pub fn check_routines(
    routines: &Routines,
    ports: &StepPorts,
    bus: Option<&BusWiring>,
) -> Result<(), BadStep> {
    for (name, step) in routines.all() {
        let length = match step {
            ManifestStep::Port(step) => {
                ports.check(bus, *name, step)?;
                if let PortStep::Uart(uart) = step {
                    uart.length()
                } else {
                    Time::ZERO
                }
            }
            ManifestStep::Wait(length) => *length,
            ManifestStep::Repeat(_) => unreachable!("a routine is unrolled"),
        };
        if length > MAX_TIME {
            let cause = format!("this is longer than the limit of {MAX_TIME}");
            return Err(BadStep::wrong(*name, cause));
        }
    }
    Ok(())
}

/// The steps of `send` must give the design the byte, and the display a LOAD if the design does not.
pub fn require_whole_send(
    dut: &ManifestFile,
    routines: &Routines,
    ports: &StepPorts,
) -> Result<()> {
    let manifest = &dut.manifest;
    if !manifest.role.interface().takes_bytes() || !manifest.sends_by_steps() {
        return Ok(());
    }
    if !routines.sends(Operand::Byte) {
        let example = match manifest.bus {
            Some(_) => "write: {address: 0, value: $byte}",
            None => "set: {data: $byte}",
        };
        let cause = format!("no step of `send` writes the byte; add one such as `{example}`");
        return Err(dut
            .file
            .error_at(&[manifest.keys_above_steps(), &["send"]].concat(), cause));
    }
    let sets_load = |level| {
        routines.port_steps().any(|step| {
            let PortStep::Set(values) = step else {
                return false;
            };
            let mut loads = values
                .iter()
                .filter(|(name, _)| name.eq_ignore_ascii_case(LOAD));
            loads.any(|(_, value)| value.value(Operands::default()) == Some(level))
        })
    };
    if ports.drives_load && !(sets_load(0) && sets_load(1)) {
        let cause = format!(
            "a {} needs `load` under `ports`, or steps that drive LOAD both ways: `set: {{{LOAD}: 0}}` and `set: {{{LOAD}: 1}}`",
            manifest.role
        );
        return Err(dut.file.error_at(&["ports"], cause));
    }
    Ok(())
}

/// Takes the ports that the manifest's steps name, and returns the inputs among them.
pub fn take_stepped(ports: &mut Ports<'_>, routines: &Routines, known: &StepPorts) -> Vec<Wire> {
    let (mut inputs, mut outputs) = (BTreeSet::new(), BTreeSet::new());
    for step in routines.port_steps() {
        inputs.extend(step.inputs());
        if let PortStep::Until(values) = step {
            outputs.extend(values.keys());
        }
    }
    let outputs = outputs.into_iter().flat_map(|name| known.output(name));
    ports.watched.extend(outputs);
    let wire = |name| match known.input(name) {
        Ok(StepInput::Wire(wire)) => Some(wire),
        _ => None,
    };
    let stepped = Vec::from_iter(inputs.into_iter().filter_map(wire));
    ports.driven.extend(stepped.iter().cloned());
    stepped
}

pub fn take_varied(
    ports: &mut Ports<'_>,
    known: &StepPorts,
    stepped: &[Wire],
) -> Result<Vec<(String, Wire)>> {
    let mut varied = Vec::<(String, Wire)>::new();
    for (at, name) in ports.dut.manifest.vary.iter().enumerate() {
        let refuse = |cause| ports.error_at(&["vary", &at.to_string()], cause);
        let StepInput::Wire(wire) = known.input(name).map_err(refuse)? else {
            return Err(refuse("only the design's own inputs can vary".into()));
        };
        let mut others = stepped.iter().chain(varied.iter().map(|(_, wire)| wire));
        if others.any(|other| other.overlaps(&wire)) {
            return Err(refuse(format!("the input `{name}` is given twice")));
        }
        ports.driven.push(wire.clone());
        varied.push((name.clone(), wire));
    }
    Ok(varied)
}
