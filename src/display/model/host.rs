//! The pin events of a well-behaved host.

use super::pins::{Pin, PinEvent, Pins};
use crate::base::units::Time;

/// One byte from `start` on, with room to spare in every family's rules. The last event changes
/// nothing, and marks when the next byte may start.
pub(crate) fn byte_events(byte: u8, start: Time) -> Vec<PinEvent> {
    const PERIOD: Time = Time::ns(250);
    const LOW: Time = Time::ns(150);
    let selected = Pins::IDLE.with(Pin::Load, false);
    let fall = start + Time::ns(100);
    let mut events = vec![(start, Pins::IDLE)];
    for bit in 0..8 {
        let time = fall + PERIOD * bit;
        let pins = selected.with(Pin::Data, byte >> bit & 1 != 0);
        events.extend([(time, pins), (time + LOW, pins.with(Pin::Sdclk, true))]);
    }
    let end = fall + PERIOD * 8;
    events.extend([
        (end, selected),
        (end + Time::ns(100), Pins::IDLE),
        (end + Time::ns(900), Pins::IDLE),
    ]);
    let event = |(time, pins)| PinEvent { time, pins };
    events.into_iter().map(event).collect()
}
