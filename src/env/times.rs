//! Lengths of time that drivers and stimulus share.

use crate::base::units::Time;
use crate::display::table::Family;

/// The shortest time that a simulation can tell apart.
pub const INSTANT: Time = Time::ps(1);
/// How long to watch, to be sure of one whole frame of any clone: a frame for it to show the new
/// picture, one to find where its frames begin, and one to measure.
pub fn watching_time(family: Family) -> Time {
    family.longest_frame() * 32 / 10
}
