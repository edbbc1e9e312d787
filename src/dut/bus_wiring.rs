//! Holds a manifest's `bus` against the ports that the design really has.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::bus_steps::{Bus, BusStep, Number, Operand};
use super::manifest::MAX_TIME;
use super::wire::{Ports, Wire};
use crate::base::error::Result;
use crate::bus::line::Line;
use crate::bus::naming::{self, Uses};
use crate::bus::options::{WishboneMode, WishboneOptions};
use crate::hdl::port::Direction;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct BusWiring {
    pub bus: Bus,
    pub lines: BTreeMap<Line, Wire>,
}

/// What is wrong with a step, and the keys under that step which lead there.
type Mistake = (&'static [&'static str], String);

impl BusWiring {
    /// `last_display` is the largest value that `$display` can have.
    pub fn new(bus: &Bus, ports: &mut Ports<'_>, last_display: u64) -> Result<Self> {
        let uses = Uses {
            writes: true,
            reads: bus
                .steps()
                .any(|step| step.read.is_some() || step.poll.is_some()),
        };
        let prefix = bus.prefix.as_deref().unwrap_or_default();
        let names =
            naming::find(bus.kind, prefix, &bus.ports, ports.all, uses).map_err(|error| {
                match &error.key {
                    Some(key) => ports.error_at(&["bus", "ports", key], error.cause),
                    None => ports.error_at(&["bus", "prefix"], error.cause),
                }
            })?;
        let mut lines = BTreeMap::new();
        for spec in bus.kind.spec().lines {
            let Some(name) = names.get(&spec.line) else {
                continue;
            };
            let (line, keys) = (spec.line, ["bus", "ports", &spec.line.to_string()]);
            let wire = ports.take(&keys, name, spec.direction)?;
            if wire.width > spec.max_width {
                let cause = format!(
                    "`{name}` is {} bits wide, and `{line}` has at most {}; name a slice of it under `ports`, or write `{line}: none`",
                    wire.width, spec.max_width
                );
                return Err(ports.error_at(&keys, cause));
            }
            lines.insert(line, wire);
        }
        let wiring = Self {
            bus: bus.clone(),
            lines,
        };
        for (list, steps) in bus.lists() {
            for (at, step) in steps.iter().enumerate() {
                wiring
                    .check_step(list, step, last_display)
                    .map_err(|(keys, cause)| {
                        ports.error_at(&[&["bus", list, &at.to_string()], keys].concat(), cause)
                    })?;
            }
        }
        if !bus.sends(Operand::Byte) {
            let cause = "no step of `send` writes the byte; add one such as `write: {address: 0, value: $byte}`";
            return Err(ports.error_at(&["bus", "send"], cause));
        }
        Ok(wiring)
    }

    pub fn wishbone_options(&self) -> WishboneOptions {
        let usual_mode = WishboneMode::usual(self.lines.contains_key(&Line::Stall));
        WishboneOptions {
            mode: self.bus.mode.unwrap_or(usual_mode),
            relies_on_stb: self.bus.relies_on_stb,
        }
    }

    /// The lines that the design drives.
    pub fn outputs(&self) -> impl Iterator<Item = (Line, &Wire)> {
        let lines = self.bus.kind.spec().lines.iter();
        let outputs = lines.filter(|spec| spec.direction != Direction::Input);
        outputs.filter_map(|spec| Some((spec.line, self.lines.get(&spec.line)?)))
    }

    /// The largest value that a line can carry. One that the design lacks carries only 0.
    pub fn largest(&self, line: Line) -> u64 {
        self.lines
            .get(&line)
            .map_or(0, |wire| u64::MAX >> (64 - wire.width))
    }

    /// "the 4 bits of `wb_adr_i`"
    fn describe(&self, line: Line) -> String {
        match self.lines.get(&line) {
            Some(Wire { width: 1, port, .. }) => format!("the one bit of `{port}`"),
            Some(Wire { width, port, .. }) => format!("the {width} bits of `{port}`"),
            None => format!("a design with no port for `{line}`"),
        }
    }

    fn check_step(&self, list: &str, step: &BusStep, last_display: u64) -> Result<(), Mistake> {
        let spec = self.bus.kind.spec();
        match (&step.write, &step.read, &step.poll, step.wait) {
            (Some(write), None, None, None) => {
                self.check_address(spec.write[0], write.address)
                    .map_err(|cause| (&["write", "address"][..], cause))?;
                let wrong = |cause| Err((&["write", "value"][..], cause));
                let is_constant = |(operand, _): &_| matches!(operand, Operand::Constant(_));
                if list != "send" && !write.value.0.iter().all(is_constant) {
                    return wrong(format!(
                        "only the steps of `send` have a byte and its display, and this is `{list}`"
                    ));
                }
                let most = write.value_for([0xFF, last_display, 1]);
                match most.filter(|&most| most <= self.largest(spec.write[1])) {
                    Some(_) => Ok(()),
                    None => wrong(format!(
                        "this value, with its shift, does not fit {}",
                        self.describe(spec.write[1])
                    )),
                }
            }
            (None, Some(read), None, None) if read.mask.is_some() && read.expect.is_none() => {
                Err((
                    &["read", "mask"],
                    "`mask` has no effect without `expect`".into(),
                ))
            }
            (None, Some(read), None, None) => self
                .check_read(read.address, read.mask, read.expect)
                .map_err(|cause| (&["read"][..], cause)),
            (None, None, Some(poll), None) => self
                .check_read(poll.address, poll.mask, Some(poll.until))
                .map_err(|cause| (&["poll"][..], cause)),
            (None, None, None, Some(length)) if length > MAX_TIME => Err((
                &["wait"],
                format!("this is longer than the limit of {MAX_TIME}"),
            )),
            (None, None, None, Some(_)) => Ok(()),
            _ => Err((
                &[],
                "a step is exactly one of `write`, `read`, `poll` and `wait`".into(),
            )),
        }
    }

    fn check_address(&self, line: Line, address: Number) -> Result<(), String> {
        let (largest, word) = (Number(self.largest(line)), Number(address.0 / 4));
        if address.0 <= largest.0 {
            return Ok(());
        }
        let hint = if address.0.is_multiple_of(4) && word.0 <= largest.0 {
            format!("; if the port counts words of 32 bits, did you mean {word}?")
        } else {
            String::new()
        };
        Err(format!(
            "the address {address} does not fit {}, whose largest is {largest}{hint}",
            self.describe(line)
        ))
    }

    fn check_read(
        &self,
        address: Number,
        mask: Option<Number>,
        wanted: Option<Number>,
    ) -> Result<(), String> {
        let [address_line, data_line] = self.bus.kind.spec().read;
        self.check_address(address_line, address)?;
        let all = Number(self.largest(data_line));
        match (mask.unwrap_or(all), wanted) {
            (Number(0), _) => Err("a `mask` of 0 looks at no bit".into()),
            (mask, _) if mask.0 > all.0 => Err(format!(
                "the mask {mask} does not fit {}",
                self.describe(data_line)
            )),
            (mask, Some(wanted)) if wanted.0 & !mask.0 != 0 => {
                let nearest = Number(wanted.0 << mask.0.trailing_zeros() & mask.0);
                Err(format!(
                    "the bits of the mask {mask} can never be {wanted}; did you mean {nearest}?"
                ))
            }
            _ => Ok(()),
        }
    }
}
