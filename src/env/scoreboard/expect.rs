//! A scenario's `expect` step: against the model, which the other checks tie to the design.

use super::light::{LightCheck, LightReading};
use crate::base::units::Time;
use crate::display::model::command::Mode;
use crate::display::model::dots::Dots;
use crate::display::model::state::State;
use crate::display::rules::finding::{Difference, Finding};
use crate::display::rules::rule::Rule;
use crate::dut::target::Target;
use crate::env::verdict::{Verdict, fail};
use crate::scenario::step::Expect;

/// The dots of the step's `text`, if it has one.
pub fn dots_of_text(target: &Target, expect: &Expect) -> Option<Dots> {
    let text = expect.text.as_ref()?;
    Some(target.font().dots(&text.0).expect("the step was checked"))
}

/// `text` is what [`dots_of_text`] gives.
pub fn check(time: Time, expect: &Expect, text: Option<Dots>, state: &State) -> Verdict {
    if let Some(text) = text.filter(|&text| text != state.shown()) {
        let message = "the display does not show the text that the scenario expects";
        let finding = Finding::new(Rule::Expectation, time, message);
        return Err(finding.with_dots(&text, &state.shown()).into());
    }
    let single_spaced = |row: &String| Vec::from_iter(row.split_whitespace()).join(" ");
    let expected = Vec::from_iter(expect.ram.iter().map(single_spaced));
    let actual = state.ram().rows();
    let (wanted_dots, actual_dots) = (expected.concat(), actual.concat());
    let mut dots = wanted_dots.chars().zip(actual_dots.chars());
    if dots.any(|(wanted, got)| wanted != got && wanted != '?') {
        let message = "the RAM is not what the scenario expects";
        return Err(Box::new(Finding {
            difference: Some(Difference::new(expected, actual)),
            ..Finding::new(Rule::Expectation, time, message)
        }));
    }
    let [lamp_test, power_down] = [expect.lamp_test, expect.power_down].map(|it| it.map(u8::from));
    let Some(control) = state.control() else {
        if expect.level.is_some() || lamp_test.is_some() || power_down.is_some() {
            let message = "the control word is unknown: there has been no reset, and none was sent";
            return fail(Rule::Expectation, time, message);
        }
        return Ok(());
    };
    let flag = |mode| u8::from(control.mode == mode);
    for (key, wanted, actual) in [
        ("level", expect.level, control.level().fifteenths()),
        ("lamp_test", lamp_test, flag(Mode::LampTest)),
        ("power_down", power_down, flag(Mode::PowerDown)),
    ] {
        if let Some(wanted) = wanted.filter(|&wanted| wanted != actual) {
            let message =
                format!("`{key}` is {actual} ({control}), and the scenario expects {wanted}");
            return fail(Rule::Expectation, time, message);
        }
    }
    Ok(())
}

/// Reads the light. The step must not pass on a clone of which nothing was seen.
pub fn measure(
    time: Time,
    light: &mut dyn LightCheck,
    by_light_alone: bool,
) -> Verdict<Option<LightReading>> {
    let cannot = |message| fail(Rule::Expectation, time, message);
    if !light.is_trusted() {
        return cannot(
            "the clone cannot be checked here: an earlier step broke a rule, or its outputs were \
             X at power-up, and no reset has followed",
        );
    }
    match light.read(time)? {
        None if by_light_alone => cannot(
            "the light cannot be measured here: the control word is unknown, or the multiplex \
             clock is stopped or out of range",
        ),
        reading => Ok(reading),
    }
}
