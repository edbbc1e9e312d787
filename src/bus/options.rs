//! What a master must be told of its slave.

use serde::{Deserialize, Serialize};

/// When a Wishbone slave takes a request.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum WishboneMode {
    /// The master holds each request until its answer.
    #[default]
    Classic,
    /// A request lasts one clock unless the slave stalls, and more may follow before its answer.
    Pipelined,
}

impl WishboneMode {
    /// The mode of a slave for which none is given.
    pub(crate) fn usual(has_stall: bool) -> Self {
        if has_stall {
            Self::Pipelined
        } else {
            Self::Classic
        }
    }
}

/// What a Wishbone master must know of its slave, and cannot tell from the ports.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct WishboneOptions {
    pub mode: WishboneMode,
    /// The slave's interconnect never gives it STB without CYC.
    pub relies_on_stb: bool,
}
