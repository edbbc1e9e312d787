//! A master for a design's register bus.

use std::collections::BTreeMap;
use std::fmt;

use super::dut::Dut;
use super::failure::{Failure, Result};
use super::signal::Signal;
use super::trigger::named;
use crate::bus::kind::BusKind;
use crate::bus::line::Line;
use crate::bus::master::{Access, Lines, Master, Word};
use crate::bus::naming::{self, Uses};
use crate::bus::options::{WishboneMode, WishboneOptions};
use crate::hdl::port::Direction;

/// Where a bus is on a design. Its ports are found by their usual names after the prefix, in any
/// letter case, and with or without `_i` and `_o`.
///
/// ```no_run
/// use dotbench::testbench::{BusKind, BusPorts, Dut, Result, Signal};
///
/// async fn send(dut: &Dut, clk: &Signal) -> Result {
///     let mut bus = BusPorts::new(BusKind::Apb, "apb_").connect(dut, clk)?;
///     bus.write(0x0, 0xC0).await?;
///     while bus.read(0x4).await? & 1 == 0 {}
///     Ok(())
/// }
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct BusPorts {
    kind: BusKind,
    prefix: String,
    named: BTreeMap<String, String>,
    seed: u32,
    mode: Option<WishboneMode>,
    relies_on_stb: bool,
}

impl BusPorts {
    /// The ports of that bus whose names begin with `prefix`.
    pub fn new(kind: BusKind, prefix: &str) -> Self {
        Self {
            kind,
            prefix: prefix.into(),
            named: BTreeMap::new(),
            seed: 0,
            mode: None,
            relies_on_stb: false,
        }
    }

    /// Names the port for one of the specification's signals, as in `port("dat_w", "wdata")`.
    pub fn port(mut self, signal: &str, port: &str) -> Self {
        self.named.insert(signal.into(), port.into());
        self
    }

    /// Seeds the master's idle cycles, its garbage and its other free choices. The default is 0.
    pub fn seed(self, seed: u32) -> Self {
        Self { seed, ..self }
    }

    /// Sets a Wishbone slave's mode. By default, one with a `stall` is pipelined.
    pub fn mode(self, mode: WishboneMode) -> Self {
        let mode = Some(mode);
        Self { mode, ..self }
    }

    /// Says that a Wishbone slave is never given STB without CYC, and so need not ignore it.
    pub fn relies_on_stb(mut self) -> Self {
        self.relies_on_stb = true;
        self
    }

    /// Puts the bus at rest, and gives its master. Do this before the design's reset.
    pub fn connect(&self, dut: &Dut, clock: &Signal) -> Result<BusMaster> {
        let find = |reads| {
            let uses = Uses {
                writes: true,
                reads,
            };
            naming::find(self.kind, &self.prefix, &self.named, &dut.ports, uses)
                .map_err(|error| error.cause)
        };
        let (names, mut lines) = (find(false).map_err(Failure::new)?, BTreeMap::new());
        for spec in self.kind.spec().lines {
            let Some(name) = names.get(&spec.line) else {
                continue;
            };
            let signal = dut.signal(name)?;
            if signal.width() > spec.max_width
                || signal.is_input != (spec.direction == Direction::Input)
            {
                return Err(Failure::new(format!(
                    "{signal:?} has the wrong width or direction for `{}`",
                    spec.line
                )));
            }
            lines.insert(spec.line, signal);
        }
        let usual_mode = WishboneMode::usual(lines.contains_key(&Line::Stall));
        let options = WishboneOptions {
            mode: self.mode.unwrap_or(usual_mode),
            relies_on_stb: self.relies_on_stb,
        };
        let mut bus = BusMaster {
            kind: self.kind,
            master: self.kind.master(self.seed, options),
            lines: Signals(lines),
            clock: clock.clone(),
            cannot_read: find(true).err(),
        };
        bus.master.drive(&mut bus.lines);
        Ok(bus)
    }
}

struct Signals(BTreeMap<Line, Signal>);

impl Signals {
    fn largest(&self, line: Line) -> u64 {
        self.0
            .get(&line)
            .map_or(0, |signal| u64::MAX >> (64 - signal.width()))
    }
}

impl Lines for Signals {
    fn set(&mut self, line: Line, value: u64) {
        if let Some(signal) = self.0.get(&line) {
            signal.set(value & self.largest(line));
        }
    }

    fn get(&self, line: Line) -> Option<Word> {
        self.0.get(&line).map(Signal::word)
    }
}

/// Makes one access at a time, with all the freedom that its bus gives a master. An access fails if
/// the slave breaks a rule of the bus, or answers with an error.
pub struct BusMaster {
    kind: BusKind,
    master: Box<dyn Master>,
    lines: Signals,
    clock: Signal,
    /// Which port the design lacks for a read.
    cannot_read: Option<String>,
}

impl fmt::Debug for BusMaster {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("BusMaster")
            .field("kind", &self.kind)
            .finish_non_exhaustive()
    }
}

impl BusMaster {
    /// Writes all lanes. The address is the value on the address port.
    pub async fn write(&mut self, address: u64, value: u64) -> Result {
        self.access(Access {
            address,
            data: Some(value),
            ..Access::default()
        })
        .await
        .map(drop)
    }

    /// Reads, and fails if a bit is X or Z.
    pub async fn read(&mut self, address: u64) -> Result<u64> {
        if let Some(why) = &self.cannot_read {
            return Err(Failure::new(why));
        }
        let access = Access {
            address,
            ..Access::default()
        };
        match self.access(access).await? {
            Word { value, unknown: 0 } => Ok(value),
            _ => Err(Failure::new(format!("the data was X or Z, in {access}"))),
        }
    }

    async fn access(&mut self, access: Access) -> Result<Word> {
        let spec = self.kind.spec();
        let [address, data] = if access.data.is_some() {
            spec.write
        } else {
            spec.read
        };
        if access.address > self.lines.largest(address)
            || access.data > Some(self.lines.largest(data))
        {
            return Err(Failure::new(format!(
                "{access} does not fit `{address}` and `{data}`"
            )));
        }
        self.master.begin(access);
        loop {
            self.master.drive(&mut self.lines);
            let edge = self.clock.rising_edge();
            named(&self.clock.kernel, self.master.awaited(), edge).await;
            let sampled = self.master.sample(&self.lines);
            let read = sampled.map_err(|fault| Failure::new(format!("{fault}, in {access}")))?;
            if self.master.oldest().is_none() {
                self.master.drive(&mut self.lines);
                return Ok(read.map(|read| read.word).unwrap_or_default());
            }
        }
    }
}
