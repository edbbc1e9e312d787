//! Finds out how long after power-up a clone begins to listen to its pins, and which level of D3 it
//! takes for the SCE578x's full peak current.

use super::driver::drive_pins;
use super::sweeps::restart;
use super::timeline::first_step_time;
use crate::base::error::Result;
use crate::base::units::Time;
use crate::display::model::command::{Command, Control};
use crate::display::rules::rule::Rule;
use crate::dut::pace::{MAX_START_UP, Pace};
use crate::dut::target::Target;
use crate::env::roles::agent::Experiment;
use crate::env::times::watching_time;
use crate::scenario::step::Step;

/// The probe begins this much before the cases will, because its reset delays its first byte.
const HEAD_START: Time = Time::us(1);
/// The search ends once it knows the start-up to one part in this many.
const PRECISION: u64 = 16;

pub fn measure(target: &Target, experiment: Experiment<'_>) -> Result<Pace> {
    // The project's own clones must listen at once.
    if target.is_own {
        return Ok(Pace::default());
    }
    // Until its first control word, a clone is at full current with either polarity.
    let pace = start_up(target, experiment)?;
    if !target.part.family().is_peak_in_doubt() || target.peak_inverted.is_some() {
        return Ok(pace);
    }
    let with = |peak_inverted| Pace {
        peak_inverted: Some(peak_inverted),
        ..pace
    };
    let mut fails = |pace| -> Result<bool> {
        let mut variant = target.clone();
        variant.pace = pace;
        let mut steps = first_dots(&variant);
        let full = variant.control_byte(Control::RESET);
        steps.extend([Step::send(Vec::from_iter(full)), watch(target)]);
        let start = first_step_time(&variant);
        let outcome = experiment(&variant, 0, &|session| drive_pins(session, &steps, start))?;
        Ok(outcome.failure.is_some())
    };
    Ok(with(!fails(with(true))? || fails(with(false))?))
}

fn first_dots(target: &Target) -> Vec<Step> {
    let family = target.part.family();
    let row = Command::for_row(family, 0, 0b10101).encode(family);
    let mut steps = restart(target);
    steps.extend([Step::send(Vec::from_iter(row)), watch(target)]);
    steps
}

fn watch(target: &Target) -> Step {
    Step::Wait(match target.oled {
        Some(_) => watching_time(target),
        // A frame to settle, and one in which each dot has its turn.
        None => target.part.family().longest_frame() * 21 / 10,
    })
}

fn start_up(target: &Target, experiment: Experiment<'_>) -> Result<Pace> {
    let steps = first_dots(target);
    let mut failure_from = |start_up: Time| -> Result<Option<Rule>> {
        let mut patient = target.clone();
        patient.pace.start_up = start_up;
        let start = first_step_time(&patient) - HEAD_START;
        let outcome = experiment(&patient, 0, &|session| drive_pins(session, &steps, start))?;
        Ok(outcome.failure.map(|finding| finding.rule))
    };

    let mut too_soon = first_step_time(target);
    let mut late_enough = MAX_START_UP + MAX_START_UP / PRECISION;
    // A clone that is still starting shows the wrong picture, and does nothing worse.
    let is_not_slow = matches!(
        failure_from(Time::ZERO)?,
        None | Some(Rule::UnknownLevel | Rule::DesignStopped | Rule::Crash)
    );
    if is_not_slow || failure_from(late_enough)?.is_some() {
        return Ok(Pace::default());
    }
    while late_enough - too_soon > too_soon / PRECISION {
        let middle = Time::ns((too_soon.as_ns() * late_enough.as_ns()).sqrt() as u64);
        if failure_from(middle)?.is_none() {
            late_enough = middle;
        } else {
            too_soon = middle;
        }
    }
    // With other random values in its registers, the clone may take a little longer.
    let start_up = late_enough + late_enough / PRECISION;
    Ok(Pace {
        start_up: Time::us(start_up.as_ps().div_ceil(Time::us(1).as_ps())),
        ..Pace::default()
    })
}
