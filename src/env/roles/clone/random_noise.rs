//! Random pulses on LOAD and RST, for a clone that says that it ignores them.
//!
//! A window gets ringing or one spike on LOAD, and not both: on a shared SDCLK, no clone could tell
//! a spike over the first bit and a bounce after the end from other traffic that is just as legal.

use crate::base::units::Time;
use crate::display::model::pins::Pin;
use crate::display::table::Family;
use crate::display::timing::Timing;
use crate::env::stimulus::random::Random;
use crate::env::times::INSTANT;
use crate::scenario::step::{Glitch, LoadEdge, NoisyPin};
use crate::scenario::window_timing::WindowTiming;

/// A reset may begin 100 ns after a window, and the noise on RST must be over by then.
const LATEST_RUNT: Time = Time::ns(40);

/// Noise for windows of that timing. No pulse is longer than `longest`.
pub fn noise(
    longest: Time,
    window: &WindowTiming,
    family: Family,
    random: &mut Random,
) -> Vec<Glitch> {
    let mut glitches = match random.below(4) {
        0 => Vec::new(),
        1 => [LoadEdge::Fall, LoadEdge::Rise]
            .map(|edge| ringing(edge, longest, random))
            .concat(),
        _ => vec![spike(longest, window, &family.timing(), random)],
    };
    if family.has_pin(Pin::Rst) && random.percent(40) {
        let (from, latest) = random.pick(&[
            (LoadEdge::Fall, window.byte_length() - longest),
            (LoadEdge::Rise, LATEST_RUNT),
        ]);
        glitches.push(Glitch {
            pin: NoisyPin::Rst,
            from,
            after: random.between(Time::ZERO, latest),
            length: length(longest, random),
        });
    }
    glitches
}

/// As long as allowed, or any length up to that.
fn length(longest: Time, random: &mut Random) -> Time {
    let any = random.between(INSTANT * 2, longest);
    random.pick(&[longest, any])
}

/// One to three bounces, all within one and a half times `longest` of the edge.
fn ringing(from: LoadEdge, longest: Time, random: &mut Random) -> Vec<Glitch> {
    let count = 1 + random.below(3);
    let mut end = Time::ZERO;
    let bounce = |_| {
        let after = end + random.between(INSTANT, longest / 2 / count);
        let length = length(longest / count, random);
        end = after + length;
        Glitch {
            pin: NoisyPin::Load,
            from,
            after,
            length,
        }
    };
    (0..count).map(bounce).collect()
}

/// One pulse: over a shifting edge, after the last one, anywhere in the window, or after it.
fn spike(longest: Time, window: &WindowTiming, limits: &Timing, random: &mut Random) -> Glitch {
    let length = length(longest, random);
    let latest = window.byte_length() - length - INSTANT;
    let any_bit = random.below(8);
    let edge = window.shifting_edge(random.pick(&[0, 7, any_bit]));
    let over_edge = (edge - random.between(Time::ZERO, length)).max(INSTANT);
    let after_bits = random.between(window.shifting_edge(7), latest);
    let anywhere = random.between(INSTANT, latest);
    let in_gap = random.between(INSTANT, limits.t_bl - length - INSTANT);
    let choices = [
        (LoadEdge::Fall, over_edge),
        (LoadEdge::Fall, after_bits),
        (LoadEdge::Fall, anywhere),
        (LoadEdge::Rise, in_gap),
    ];
    let (from, after) = random.pick(&choices);
    Glitch {
        pin: NoisyPin::Load,
        from,
        after,
        length,
    }
}
