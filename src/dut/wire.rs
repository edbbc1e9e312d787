//! From the name that a manifest gives, such as `req[7:0]`, to bits of a port.

use serde::{Deserialize, Serialize};

use super::manifest_file::ManifestFile;
use crate::base::error::{Error, Result};
use crate::base::nearest;
use crate::hdl::layout::Bits;
use crate::hdl::port::{Direction, Port, find_port};

/// A port, or some neighbouring bits of one.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Wire {
    pub port: String,
    /// Its lowest bit in the port.
    pub low: u32,
    pub width: u32,
    /// Its polarity is the opposite of the real part's.
    pub inverted: bool,
}

impl Wire {
    pub fn whole(port: &Port) -> Self {
        Self {
            port: port.name.clone(),
            low: 0,
            width: port.width,
            inverted: false,
        }
    }

    /// The wire's bit at that position.
    pub fn bit(&self, at: u32) -> Self {
        Self {
            low: self.low + at,
            width: 1,
            ..self.clone()
        }
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        self.port == other.port
            && self.low < other.low + other.width
            && other.low < self.low + self.width
    }
}

/// A design's ports, to be looked up by name.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct TopModule {
    pub name: String,
    pub ports: Vec<Port>,
}

impl TopModule {
    /// The port with the longest name that `name` begins with, and the selectors after that.
    fn split<'n>(&self, name: &'n str) -> Option<(&Port, &'n str)> {
        let ends = name.match_indices(['.', '[', '(']).map(|(at, _)| at);
        let mut ends = ends.chain([name.len()]).rev();
        ends.find_map(|end| Some((find_port(&self.ports, name[..end].trim())?, &name[end..])))
    }

    pub fn wire(&self, name: &str, direction: Direction) -> Result<Wire, String> {
        let suits = |port: &&Port| kind(port.direction) == kind(direction);
        let unknown = || {
            let what = format!("{} of `{}`:", kind(direction), self.name);
            let names = self.ports.iter().filter(suits).map(|port| &port.name);
            nearest::unknown(&what, name, names)
        };
        let (port, selectors) = self.split(name).ok_or_else(unknown)?;
        if port.width == 0 {
            return Err(format!(
                "`{}` is not a bit vector, so it cannot be driven or read",
                port.name
            ));
        }
        if port.direction == Direction::Inout && direction == Direction::Input {
            return Err(format!(
                "`{name}` is an inout, which cannot be driven; split it into input, output and enable"
            ));
        }
        if !suits(&port) {
            let kind = kind(port.direction);
            return Err(format!("`{name}` is an {kind}; {}", unknown()));
        }
        let Bits { low, width } = match (&port.layout, selectors) {
            (_, "") => return Ok(Wire::whole(port)),
            (Some(layout), _) => layout.select(&port.name, selectors)?,
            (None, _) => return Err(format!("`{}` has no bits that can be named", port.name)),
        };
        Ok(Wire {
            low,
            width,
            ..Wire::whole(port)
        })
    }
}

/// A design's ports, and those that the manifest has taken so far.
pub struct Ports<'a> {
    pub dut: &'a ManifestFile,
    pub top: TopModule,
    pub driven: Vec<Wire>,
    pub watched: Vec<Wire>,
}

fn kind(direction: Direction) -> &'static str {
    if direction == Direction::Input {
        "input"
    } else {
        "output"
    }
}

impl Ports<'_> {
    pub fn error_at(&self, keys: &[&str], cause: impl ToString) -> Error {
        self.dut.file.error_at(keys, cause)
    }

    /// The wire that the manifest names at `keys`.
    pub fn take(&mut self, keys: &[&str], name: &str, direction: Direction) -> Result<Wire> {
        let wire = self
            .top
            .wire(name, direction)
            .map_err(|cause| self.error_at(keys, cause))?;
        if direction == Direction::Input {
            if self.driven.iter().any(|other| other.overlaps(&wire)) {
                return Err(self.error_at(keys, format!("the input `{name}` is given twice")));
            }
            self.driven.push(wire.clone());
        } else {
            self.watched.push(wire.clone());
        }
        Ok(wire)
    }

    pub fn take_sized(
        &mut self,
        keys: &[&str],
        name: &str,
        direction: Direction,
        width: usize,
    ) -> Result<Wire> {
        let wire = self.take(keys, name, direction)?;
        if wire.width as usize == width {
            return Ok(wire);
        }
        let fitting = self
            .top
            .ports
            .iter()
            .filter(|other| other.width as usize == width && other.direction == direction);
        let hint = nearest::nearest(name, fitting.map(|other| &other.name))
            .first()
            .map(|other| format!("; did you mean `{other}`?"));
        let cause = format!(
            "`{name}` is {} bits wide, and `{}` needs {width}",
            wire.width,
            keys[keys.len().min(2) - 1]
        );
        Err(self.error_at(keys, cause + &hint.unwrap_or_default()))
    }

    /// How many bits of an input the manifest has taken.
    pub fn driven_bits(&self, port: &Port) -> u32 {
        let whole = Wire::whole(port);
        let is_driven = |bit: &Wire| self.driven.iter().any(|wire| wire.overlaps(bit));
        (0..port.width)
            .map(|at| whole.bit(at))
            .filter(is_driven)
            .count() as u32
    }
}
