//! The signals of the buses.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::hdl::port::Direction;

macro_rules! lines {
    ($($line:ident)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
        pub enum Line {
            $($line),*
        }

        impl Line {
            pub const COUNT: usize = [$(Self::$line),*].len();
        }
    };
}

lines! {
    Cyc Stb We Adr Sel DatW DatR Ack Err Rty Stall Cti Bte Lock
    Psel Penable Pwrite Paddr Pwdata Pstrb Pprot Prdata Pready Pslverr
    Awvalid Awready Awaddr Awprot Wvalid Wready Wdata Wstrb Bvalid Bready Bresp
    Arvalid Arready Araddr Arprot Rvalid Rready Rdata Rresp
}

impl fmt::Display for Line {
    /// Its key under a manifest's `bus.ports`.
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::DatW => out.pad("dat_w"),
            Self::DatR => out.pad("dat_r"),
            _ => out.pad(&format!("{self:?}").to_lowercase()),
        }
    }
}

/// When a design must have a line.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Need {
    Always,
    ToWrite,
    ToRead,
    Optional,
}

/// One row of a bus's table of lines.
pub struct LineSpec {
    pub line: Line,
    /// For the slave.
    pub direction: Direction,
    pub need: Need,
    pub max_width: u32,
    /// What a port for it is called, other than by its key.
    pub other_names: &'static [&'static str],
}

pub(super) const fn input(line: Line, need: Need, max_width: u32) -> LineSpec {
    LineSpec {
        line,
        direction: Direction::Input,
        need,
        max_width,
        other_names: &[],
    }
}

pub(super) const fn output(line: Line, need: Need, max_width: u32) -> LineSpec {
    LineSpec {
        direction: Direction::Output,
        ..input(line, need, max_width)
    }
}

impl LineSpec {
    pub(super) const fn or(self, other_names: &'static [&'static str]) -> Self {
        Self {
            other_names,
            ..self
        }
    }
}
