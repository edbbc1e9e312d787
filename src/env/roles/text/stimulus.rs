//! Random text for a text front-end.

use crate::base::units::Time;
use crate::dut::target::Target;
use crate::env::stimulus::bytes;
use crate::env::stimulus::random::Random;
use crate::env::stimulus::weights::{Weights, weight_if};
use crate::scenario::step::Step;

/// A front-end that has been quiet for this long has finished. A `wait` this long waits for that
/// first.
pub const SETTLING_WAIT: Time = Time::us(20);
/// The actions of one case: about ten lines.
const ACTIONS: usize = 30;

#[derive(Clone, Copy)]
enum TextAction {
    Line,
    AnyBytes,
    Brightness,
    OwnReset,
    Pause,
}

pub fn steps(target: &Target, weights: &Weights, random: &mut Random) -> Vec<Step> {
    let any_bytes = u32::from(weights.any_bytes).div_ceil(3);
    let resets = weight_if(target.wiring.resets_at_random(), weights.reset) / 2;
    let actions = [
        (TextAction::Line, weights.character.into()),
        (TextAction::AnyBytes, any_bytes),
        (TextAction::Brightness, weights.control.into()),
        (TextAction::OwnReset, resets),
        (TextAction::Pause, u32::from(weights.pause) * 6),
    ];
    let places = target.part.family().characters();
    let (mut steps, mut line) = (Vec::new(), Vec::new());
    for _ in 0..ACTIONS {
        let moment = Step::Wait(random.between(Time::ZERO, SETTLING_WAIT));
        match random.weighted(&actions) {
            TextAction::Line => {
                // Often the last line again, with few changes or none.
                let kept = random.pick(&[0, 70, 100]);
                let length = if random.percent(kept) {
                    line.len()
                } else {
                    random.below(places as u64 + 4) as usize
                };
                let old = |at: usize, random: &mut Random| {
                    line.get(at).copied().filter(|_| random.percent(kept))
                };
                line = (0..length)
                    .map(|at| old(at, random).unwrap_or_else(|| b' ' + random.below(95) as u8))
                    .collect();
                let end: &[u8] =
                    random.pick(&[b"\n", b"\n", b"\r", b"\r\n", b"\n\r", b"\r\n\n", b""]);
                steps.push(Step::send([&line, end].concat()));
            }
            TextAction::AnyBytes => steps.push(Step::send(bytes::any(random))),
            TextAction::Brightness => {
                let (digit, other) = (b'/' + random.below(10) as u8, random.byte());
                let next = random.weighted(&[(digit, 12), (other, 2), (b'\r', 1), (0x1B, 1)]);
                steps.push(Step::send([0x1B, next]));
            }
            TextAction::OwnReset => {
                let length = random.between(Time::ps(1), Time::ns(200));
                steps.extend([moment, Step::reset(length)]);
            }
            TextAction::Pause => steps.push(if random.percent(50) {
                moment
            } else {
                Step::Wait(SETTLING_WAIT)
            }),
        }
    }
    // Whatever the weights, a case shows something.
    steps.push(Step::send([b'\n', b'\n', b'!' + random.below(94) as u8]));
    steps
}
