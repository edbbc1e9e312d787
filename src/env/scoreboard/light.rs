//! What a display's scoreboard needs of the check of a clone's light, whatever gives that light.

use serde::{Deserialize, Serialize};

use crate::base::units::Time;
use crate::display::model::device::Model;
use crate::display::model::pins::Edges;
use crate::env::monitor::{Changed, PortMonitor};
use crate::env::verdict::Verdict;

/// What a clone showed over whole frames.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct LightReading {
    /// The dots that gave any light.
    pub dots: Vec<String>,
    /// Their mean light in fifteenths, once 100 % is known.
    pub level: Option<f64>,
    pub frames: u32,
}

pub trait LightCheck {
    /// Lets everything before `now` pass. `model` and `monitor` are still as they were then.
    fn advance(&mut self, now: Time, model: &Model, monitor: &PortMonitor) -> Verdict;

    /// The model has taken an event. `trusted` says whether it is still, or again, to be believed.
    fn model_changed(&mut self, edges: &Edges, model: &Model, trusted: bool) -> Verdict;

    /// The clone's outputs have changed.
    fn outputs_changed(
        &mut self,
        now: Time,
        changed: Changed,
        model: &Model,
        monitor: &PortMonitor,
    ) -> Verdict;

    /// Judges the light so far, and gives what was seen if that was a whole picture.
    fn read(&mut self, now: Time) -> Verdict<Option<LightReading>>;

    /// The last value of `trusted`.
    fn is_trusted(&self) -> bool;

    /// How many comparisons could have failed.
    fn comparisons(&self) -> u64;

    /// The share of the time for which a dot is lit at 100 %, if that has been measured.
    fn duty(&self) -> Option<f64> {
        None
    }

    /// A bit for each [`Lighting`](crate::env::coverage::settings::Lighting) that has been seen.
    fn measured(&self) -> u64;
}
