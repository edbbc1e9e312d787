//! A manifest's lists of steps, which stand for the software or the logic that uses the design.

use serde::{Deserialize, Serialize};

use super::expression::Operand;
use super::keys::step_keys;
use super::list::{BadStep, MayRepeat, Repeat, StepList, StepName, unrolled};
use super::port_step::PortStep;
use crate::base::units::Time;

#[derive(Clone, Debug, PartialEq)]
pub enum ManifestStep {
    Port(PortStep),
    Wait(Time),
    Repeat(Repeat<Self>),
}

step_keys!(ManifestStep; wait: Time; options:);

impl TryFrom<StepKeys> for ManifestStep {
    type Error = String;

    fn try_from(mut keys: StepKeys) -> Result<Self, String> {
        let action = keys.first_given().unwrap_or_default();
        let step = (keys.wait.take().map(Self::Wait))
            .or_else(|| keys.take_port_step().map(Self::Port))
            .or_else(|| keys.repeat.take().map(Self::Repeat))
            .ok_or_else(StepKeys::no_action)?;
        keys.require_no_more(action).map(|()| step)
    }
}

impl From<ManifestStep> for StepKeys {
    fn from(step: ManifestStep) -> Self {
        let mut keys = Self::default();
        match step {
            ManifestStep::Port(step) => keys.put_port_step(step),
            ManifestStep::Wait(length) => keys.wait = Some(length),
            ManifestStep::Repeat(repeat) => keys.repeat = Some(repeat),
        }
        keys
    }
}

impl MayRepeat for ManifestStep {
    fn as_repeat(&self) -> Option<&Repeat<Self>> {
        match self {
            Self::Repeat(repeat) => Some(repeat),
            _ => None,
        }
    }
}

/// Steps in the order in which they run.
pub type Routine = Vec<(StepName, ManifestStep)>;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Routines {
    /// After each reset.
    pub init: Routine,
    /// For each byte.
    pub send: Routine,
    /// To have the displays reset.
    pub reset_request: Routine,
}

impl Routines {
    /// From the lists as they are written, in the order of the fields.
    pub fn new([init, send, reset_request]: [&[ManifestStep]; 3]) -> Result<Self, BadStep> {
        let routine = |list, steps: &[ManifestStep]| {
            let steps = unrolled(list, steps)?.into_iter();
            Ok(steps.map(|(name, step)| (name, step.clone())).collect())
        };
        Ok(Self {
            init: routine(StepList::Init, init)?,
            send: routine(StepList::Send, send)?,
            reset_request: routine(StepList::ResetRequest, reset_request)?,
        })
    }

    pub fn all(&self) -> impl Iterator<Item = &(StepName, ManifestStep)> {
        [&self.init, &self.send, &self.reset_request]
            .into_iter()
            .flatten()
    }

    pub fn port_steps(&self) -> impl Iterator<Item = &PortStep> {
        self.all().filter_map(|(_, step)| match step {
            ManifestStep::Port(step) => Some(step),
            _ => None,
        })
    }

    /// Whether a step of `send` gives the design that operand.
    pub fn sends(&self, operand: Operand) -> bool {
        let does = |step: &_| matches!(step, ManifestStep::Port(step) if step.sends(operand));
        self.send.iter().any(|(_, step)| does(step))
    }
}
