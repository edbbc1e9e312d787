//! A design and its properties as one circuit.

use std::fs;

use super::aig::{Aig, Literal, Simulation, Trace};
use super::harness;
use super::property::Property;
use super::question::{Changes, question};
use crate::base::error::{Error, IoContext, Result};
use crate::dut::assets::Assets;
use crate::dut::target::Target;
use crate::synth::gates::Gates;

/// The modules of `rtl/formal` that a proof needs.
const MODULES: [&str; 6] = ["", "_user", "_timing", "_timer", "_delivery", "_watchdog"];

pub struct Model {
    pub aig: Aig,
    pub steps_per_clock: u64,
    /// The clocks that the design is given to take or to deliver a byte.
    pub timeout: u64,
}

impl Model {
    pub fn build(
        target: &Target,
        gates: &mut Gates<'_>,
        assets: &Assets,
        timeout: u64,
    ) -> Result<Self> {
        let read = |name: &str| {
            let path = assets
                .root
                .join(format!("rtl/formal/dotbench_formal{name}.sv"));
            fs::read_to_string(&path).cannot("read", &path)
        };
        let mut sources: Vec<String> = MODULES.into_iter().map(read).collect::<Result<_>>()?;
        let lacks_port = || Error::Tool("its netlist lacks one of the manifest's ports".into());
        sources.push(harness::write(target, gates, timeout).ok_or_else(lacks_port)?);
        let aig = Aig::read(&gates.write_aiger(&sources, harness::TOP)?);
        let aig = aig.ok_or_else(|| Error::Tool("cannot read Yosys's AIGER file".into()))?;
        Ok(Self {
            steps_per_clock: if gates.uses_half_clocks { 2 } else { 1 },
            timeout,
            aig,
        })
    }

    fn broken(&self, property: &Property) -> Literal {
        self.aig.output("broken_o", property.bit)
    }

    /// The file that asks an engine whether one of the properties can break.
    pub fn question(&self, properties: &[Property], changes: &Changes) -> Vec<u8> {
        let bad = Vec::from_iter(properties.iter().map(|it| self.broken(it)));
        question(&self.aig, &bad, changes)
    }

    /// Those of the properties that the trace breaks.
    pub fn broken_by(&self, trace: &Trace, properties: &[Property]) -> Vec<Property> {
        let (mut simulation, mut unbroken) = (Simulation::new(&self.aig), properties.to_vec());
        for inputs in trace {
            simulation.step(inputs);
            unbroken.retain(|it| !simulation.is_high(self.broken(it)));
        }
        properties
            .iter()
            .copied()
            .filter(|it| !unbroken.contains(it))
            .collect()
    }

    /// Whether a byte arrives if one is offered at once. If none can, a proof says nothing.
    pub fn delivers_a_byte(&self, target: &Target) -> bool {
        let mut inputs = vec![false; self.aig.inputs];
        self.aig
            .input("want_send_i")
            .into_iter()
            .for_each(|input| inputs[input] = true);
        let (mut simulation, delivered) = (
            Simulation::new(&self.aig),
            self.aig.output("delivered_o", 0),
        );
        let clocks = harness::reset_clocks(target) + 2 * self.timeout;
        (0..clocks * self.steps_per_clock).any(|_| {
            simulation.step(&inputs);
            simulation.is_high(delivered)
        })
    }
}
