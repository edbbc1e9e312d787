//! The groups of coverage points: their sizes, and their points' names.

use std::cmp::Ordering;

use super::settings::{self, Lighting};
use super::sweeps::{self, IdlePoint, RestPoint, RstPoint, SweptCommand};
use crate::display::model::command::Control;
use crate::display::rules::rule::Rule;
use crate::display::table::Family;

pub const STYLES: [&str; 4] = [
    "SDCLK idling low",
    "SDCLK idling high",
    "SDCLK running freely",
    "faster traffic between windows",
];
pub const LONGEST_WINDOW: usize = 24;
/// A reset's edge comes after 0 to 8 bits of a window, or else between windows.
pub const BETWEEN_WINDOWS: usize = 9;

/// Where a pulse of noise came.
#[derive(Clone, Copy)]
pub enum NoisePoint {
    BeforeBits,
    AmongBits,
    OverBit,
    AfterBits,
    AfterRise,
    InGap,
    OverOtherClock,
    RstInWindow,
    RstInGap,
}

impl NoisePoint {
    const NAMES: [&str; 9] = [
        "LOAD high before the first bit",
        "LOAD high among the bits",
        "LOAD high over a shifting edge",
        "LOAD high after the last bit",
        "LOAD low just after its rise",
        "LOAD low later between windows",
        "LOAD low over a rise of SDCLK",
        "a pulse on RST in a window",
        "a pulse on RST between windows",
    ];
}

const SIDES: [&str; 3] = ["below", "at", "above"];

macro_rules! groups {
    ($($group:ident $name:literal $size:expr;)*) => {
        /// A group of coverage points.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Group {
            $($group,)*
        }

        /// The name of each group, in reports and in the test plan.
        pub const GROUP_NAMES: &[&str] = &[$($name),*];

        impl Group {
            pub const ALL: &'static [Self] = &[$(Self::$group),*];
            const SIZES: &'static [usize] = &[$($size),*];
            /// The number of points in all groups.
            pub(super) const TOTAL: usize = 0 $(+ $size)*;
        }
    };
}

// Each group's name and its number of points. Saved results hold points by number, so a new group
// goes at the end.
groups! {
    Byte "byte" 256;
    ByteInState "byte_in_state" 256 * settings::STATES;
    Cell "character_row" 16 * Family::MAX_ROWS;
    WindowLength "window_length" LONGEST_WINDOW + 1;
    ClockStyle "clock_style" STYLES.len();
    Timing "timing" SIDES.len() * Rule::TIMING.len();
    ResetFall "reset_fall" BETWEEN_WINDOWS + 1;
    ResetRise "reset_rise" BETWEEN_WINDOWS + 1;
    Light "light" Lighting::COUNT;
    Display "display" 16;
    Brightness "brightness" settings::MODES;
    Noise "noise" NoisePoint::NAMES.len();
    // Each of these is a sweep.
    ByteRuns "byte_runs" 256 * sweeps::RUN_LENGTHS.len();
    BytePairs "byte_pairs" 256;
    IdleTimes "idle_times" IdlePoint::COUNT;
    Burst "burst" sweeps::BURSTS.len();
    Rest "rest" RestPoint::NAMES.len();
    OwnReset "own_reset" sweeps::PARTS_OF_A_BYTE + 1;
    HostSpeeds "host_speeds" sweeps::HOST_SPEEDS.len();
    Stalls "stalls" sweeps::LONG_STALL + 1;
    Refresh "refresh" sweeps::REFRESHES.len();
    RstPulses "rst_pulses" RstPoint::COUNT;
    Pictures "pictures" sweeps::PICTURES.len();
    CommandPairs "command_pairs" SweptCommand::COUNT * SweptCommand::COUNT;
}

/// The point of [`Group::Timing`] for an interval that compares so with its rule's minimum.
pub fn timing_point(rule: Rule, side: Ordering) -> usize {
    SIDES.len() * rule as usize + (side as isize + 1) as usize
}

impl Group {
    /// The number of its first point, among those of all groups.
    #[inline]
    pub(super) fn start(self) -> usize {
        Self::SIZES[..self as usize].iter().sum()
    }

    pub(super) fn size(self) -> usize {
        Self::SIZES[self as usize]
    }

    pub fn name(self) -> &'static str {
        GROUP_NAMES[self as usize]
    }

    pub(super) fn describe(self, point: usize) -> String {
        let phase = || match point {
            BETWEEN_WINDOWS => "between windows".into(),
            bits => format!("after {bits} bits"),
        };
        match self {
            Self::Byte => format!("{point:02X}"),
            Self::ByteInState => format!("{:02X} in {}", point % 256, settings::state(point / 256)),
            Self::Cell => {
                let (character, row) = (point / Family::MAX_ROWS, point % Family::MAX_ROWS);
                format!("row {row} of character {character}")
            }
            Self::WindowLength => format!("{point} bits"),
            Self::ClockStyle => STYLES[point].into(),
            Self::Timing => {
                let rule = Rule::TIMING[point / SIDES.len()];
                format!("{rule} {} its minimum", SIDES[point % SIDES.len()])
            }
            Self::ResetFall => format!("RST falls {}", phase()),
            Self::ResetRise => format!("RST rises {}", phase()),
            Self::Light => Lighting::numbered(point).to_string(),
            Self::Noise => NoisePoint::NAMES[point].into(),
            Self::Display => format!("display {point}"),
            Self::Brightness => Control::new(settings::mode(point)).to_string(),
            Self::ByteRuns => {
                let length = sweeps::RUN_LENGTHS[point / 256];
                format!("{:02X} {length} times running", point % 256)
            }
            Self::BytePairs => format!("{point:02X} before and after each byte that is no lower"),
            Self::IdleTimes => IdlePoint::describe(point),
            Self::Burst => sweeps::BURSTS[point].into(),
            Self::Rest => RestPoint::NAMES[point].into(),
            Self::OwnReset => sweeps::describe_own_reset(point),
            Self::HostSpeeds => format!("SDCLK at {}", sweeps::HOST_SPEEDS[point]),
            Self::Stalls if point == sweeps::LONG_STALL => "a long stall".into(),
            Self::Stalls => format!("a stall after {point} bits"),
            Self::Refresh => sweeps::REFRESHES[point].into(),
            Self::RstPulses => RstPoint::describe(point),
            Self::Pictures => sweeps::PICTURES[point].into(),
            Self::CommandPairs => SweptCommand::describe_pair(point),
        }
    }
}
