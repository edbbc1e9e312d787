//! The buses that dotbench can drive. A new one is a module, and a variant of [`BusKind`].

use std::fmt;

use serde::{Deserialize, Serialize};

use super::master::{Master, Randomizer};
use super::options::WishboneOptions;
use super::spec::BusSpec;
use super::{apb, axi_lite, wishbone};

/// A register bus.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum BusKind {
    /// Wishbone B4, classic or pipelined.
    Wishbone,
    /// AMBA APB, from APB2 to APB4.
    Apb,
    /// AMBA AXI4-Lite.
    AxiLite,
}

impl BusKind {
    pub(crate) const ALL: [Self; 3] = [Self::Wishbone, Self::Apb, Self::AxiLite];

    pub(crate) fn spec(self) -> &'static BusSpec {
        match self {
            Self::Wishbone => &wishbone::SPEC,
            Self::Apb => &apb::SPEC,
            Self::AxiLite => &axi_lite::SPEC,
        }
    }

    /// A master whose free choices follow from the seed.
    pub(crate) fn master(self, seed: u32, options: WishboneOptions) -> Box<dyn Master> {
        (self.spec().master)(Randomizer::new(seed), options)
    }
}

impl fmt::Display for BusKind {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(self.spec().name)
    }
}
