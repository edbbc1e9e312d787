//! Random requests for a controller or a system.

use crate::base::units::Time;
use crate::dut::port_key::PortKey;
use crate::dut::target::Target;
use crate::env::stimulus::bytes;
use crate::env::stimulus::random::Random;
use crate::env::stimulus::weights::{Weights, weight_if};
use crate::scenario::step::{Recipient, Send, Step};

/// The actions of one case: about 150 bytes.
const ACTIONS: usize = 50;
/// A design that takes more clocks than this to start is reset in only one case of so many.
const QUICK_START_CLOCKS: u64 = 1 << 14;
const RESET_EVERY_IF_SLOW: u64 = 31;

#[derive(Clone, Copy)]
enum ControllerAction {
    Character,
    AnyBytes,
    Control,
    Clear,
    Request,
    OwnReset,
    Pause,
    Frames,
}

pub fn steps(target: &Target, weights: &Weights, index: u64, random: &mut Random) -> Vec<Step> {
    let (wiring, family) = (&target.wiring, target.part.family());
    let starts_quickly = target.pace.start_up <= wiring.slowest_cycles(QUICK_START_CLOCKS);
    let may_reset = starts_quickly || index % RESET_EVERY_IF_SLOW == 1;
    let resets = may_reset && wiring.resets_at_random();
    let requests = may_reset && wiring.has(PortKey::ResetRequest);
    let request_weight = weight_if(requests, weights.reset) * 2;
    let frames_weight = weight_if(wiring.gives_light(), weights.frames);
    let actions = [
        (ControllerAction::Character, weights.character.into()),
        (ControllerAction::AnyBytes, weights.any_bytes.into()),
        (ControllerAction::Control, weights.control.into()),
        (ControllerAction::Clear, weights.clear.into()),
        (ControllerAction::Request, request_weight),
        (ControllerAction::OwnReset, weight_if(resets, weights.reset)),
        (ControllerAction::Pause, u32::from(weights.pause) * 3),
        (ControllerAction::Frames, frames_weight),
    ];
    // A moment anywhere in a byte or its gap.
    let moment = |random: &mut Random| {
        Step::Wait(random.between(Time::ZERO, Time::us(3) + target.margin * 20))
    };
    let mut steps = Vec::new();
    if resets && weights.reset > 0 {
        // From case to case, a reset walks through a byte. The count is prime, so each set-up gets
        // each step.
        let into_byte = Step::Wait(Time::ns(40) * (index % 47));
        let send = Step::send([random.byte()]);
        steps.extend([send, into_byte, Step::reset(Time::us(1))]);
    }
    for _ in 0..ACTIONS {
        let action = random.weighted(&actions);
        let bytes = match action {
            ControllerAction::Character => bytes::character(family, random),
            ControllerAction::AnyBytes | ControllerAction::Request => bytes::any(random),
            ControllerAction::Control => vec![bytes::control(target, false, random)],
            ControllerAction::Clear => vec![bytes::clear(target, random)],
            ControllerAction::OwnReset => {
                let length = random.pick(&[Time::ps(1), Time::ns(100), Time::us(2)]);
                steps.push(moment(random));
                steps.push(Step::reset(random.between(Time::ps(1), length)));
                continue;
            }
            ControllerAction::Pause => {
                steps.push(if random.percent(90) {
                    moment(random)
                } else {
                    Step::Wait(random.between(Time::ZERO, Time::us(100)))
                });
                continue;
            }
            ControllerAction::Frames => {
                let longest = family.longest_frame() * 3 / 5;
                steps.push(Step::Wait(random.between(Time::ZERO, longest)));
                continue;
            }
        };
        let is_request = matches!(action, ControllerAction::Request);
        let and_request = is_request && random.percent(25);
        steps.push(Step::Send(Send {
            to: recipient(target, random),
            and_request,
            ..Send::bytes(bytes)
        }));
        if is_request && !and_request {
            for _ in 0..=random.below(2) {
                steps.extend([moment(random), Step::RequestReset]);
            }
        }
    }
    // Whatever the weights, a case delivers something.
    steps.push(Step::send(bytes::any(random)));
    steps
}

/// Mostly one display that exists; sometimes all, or any number that the port can hold.
fn recipient(target: &Target, random: &mut Random) -> Recipient {
    let wiring = &target.wiring;
    let numbers = 1 << wiring.display_bits();
    let [existing, any] =
        [wiring.displays as u64, numbers].map(|limit| Recipient::One(random.below(limit) as u8));
    let broadcasts = weight_if(wiring.has(PortKey::Broadcast), 4);
    random.weighted(&[(existing, 16), (any, 1), (Recipient::All, broadcasts)])
}
