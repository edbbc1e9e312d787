//! How slow a design is, and a clone's polarity. A probe finds out what the manifest does not say.

use serde::{Deserialize, Serialize};

use crate::base::units::Time;

/// A design may take this long to start.
pub const MAX_START_UP: Time = Time::ms(100);

#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Pace {
    /// How long after power-up a clone begins to listen, or after each reset a controller or a host
    /// begins to send. It is zero for a design that is ready at once, or nearly.
    pub start_up: Time,
    /// `None` unless the design is a controller that has delivered the probe's bytes.
    pub bytes: Option<BytePace>,
    /// Whether an SCE578x's clone takes D3 = 0 for full peak current. `None` for any other design.
    pub peak_inverted: Option<bool>,
    /// A host with no `duration` sends nothing while its inputs are at rest.
    pub is_silent: bool,
    /// What a host sends depends on the values that its registers start with.
    pub power_ups_differ: bool,
}

/// How a controller sends. Times are in cycles of its main clock.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct BytePace {
    /// From the offer of a byte to an idle design, until LOAD rises.
    pub latency: u64,
    /// From then until `ready` is high, if it was low.
    pub recovery: u64,
    /// In a burst, from one rise of LOAD to the next fall.
    pub gap: u64,
    /// In a burst, from one fall of LOAD to the next.
    pub period: u64,
    /// How many bytes of a burst it takes before it holds its user back.
    pub capacity: usize,
}
