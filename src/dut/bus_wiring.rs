//! Holds a manifest's `bus` against the ports that the design really has.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::manifest::Bus;
use super::steps::expression::{Number, Operands};
use super::steps::list::{Mistake, mistake};
use super::steps::port_step::{Poll, Read, Write};
use super::wire::{Ports, Wire};
use crate::base::error::Result;
use crate::bus::kind::BusKind;
use crate::bus::line::Line;
use crate::bus::naming::{self, Uses};
use crate::bus::options::{WishboneMode, WishboneOptions};
use crate::hdl::port::Direction;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct BusWiring {
    pub kind: BusKind,
    pub wishbone: WishboneOptions,
    pub lines: BTreeMap<Line, Wire>,
}

impl BusWiring {
    pub fn new(bus: &Bus, ports: &mut Ports<'_>, uses: Uses) -> Result<Self> {
        let prefix = bus.prefix.as_deref().unwrap_or_default();
        let names = naming::find(bus.kind, prefix, &bus.ports, &ports.top.ports, uses).map_err(
            |error| match &error.key {
                Some(key) => ports.error_at(&["bus", "ports", key], error.cause),
                None => ports.error_at(&["bus", "prefix"], error.cause),
            },
        )?;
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
        let usual_mode = WishboneMode::usual(lines.contains_key(&Line::Stall));
        Ok(Self {
            kind: bus.kind,
            wishbone: WishboneOptions {
                mode: bus.mode.unwrap_or(usual_mode),
                relies_on_stb: bus.relies_on_stb,
            },
            lines,
        })
    }

    /// The lines that the design drives.
    pub fn outputs(&self) -> impl Iterator<Item = (Line, &Wire)> {
        let lines = self.kind.spec().lines.iter();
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

    /// `operands` are those with which its value is largest.
    pub fn check_write(&self, write: &Write, operands: Operands) -> Result<(), Mistake> {
        let [address_line, data_line] = self.kind.spec().write;
        self.check_address(address_line, write.address)
            .or_else(|cause| mistake(&["write", "address"], cause))?;
        if write
            .data(operands)
            .is_some_and(|most| most <= self.largest(data_line))
        {
            return Ok(());
        }
        let line = self.describe(data_line);
        mistake(
            &["write", "value"],
            format!("this value, with its shift, does not fit {line}"),
        )
    }

    pub fn check_read(&self, read: &Read) -> Result<(), Mistake> {
        if read.mask.is_some() && read.expect.is_none() {
            return mistake(&["read", "mask"], "`mask` has no effect without `expect`");
        }
        self.check_bits(read.address, read.mask, read.expect)
            .or_else(|cause| mistake(&["read"], cause))
    }

    pub fn check_poll(&self, poll: &Poll) -> Result<(), Mistake> {
        self.check_bits(poll.address, poll.mask, Some(poll.until))
            .or_else(|cause| mistake(&["poll"], cause))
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

    fn check_bits(
        &self,
        address: Number,
        mask: Option<Number>,
        wanted: Option<Number>,
    ) -> Result<(), String> {
        let [address_line, data_line] = self.kind.spec().read;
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
