//! The points of the coverage groups that are sweeps: how they are numbered, and their names.

use std::fmt;
use std::ops::RangeInclusive;

use super::settings;
use crate::base::units::Frequency;
use crate::display::model::command::Control;

/// The lengths of the runs of each byte.
pub const RUN_LENGTHS: [usize; 2] = [3, 34];

pub const BURSTS: [&str; 2] = [
    "a burst that fills the design, of at least 4200 bytes",
    "a burst of more than 2^16 bytes",
];

/// When a controller is offered its next byte.
#[derive(Clone, Copy)]
pub enum IdlePoint {
    /// After this many idle clocks.
    Short(u32),
    /// At any clock of the byte before.
    WhileBusy,
    /// After about 2 to this power of idle clocks.
    Power(u32),
}

impl IdlePoint {
    pub const LONGEST_SHORT: u32 = 64;
    pub const POWERS: RangeInclusive<u32> = 7..=16;
    pub const COUNT: usize = Self::Power(*Self::POWERS.end()).number() + 1;

    pub const fn number(self) -> usize {
        (match self {
            Self::Short(clocks) => clocks,
            Self::WhileBusy => Self::LONGEST_SHORT + 1,
            Self::Power(power) => Self::LONGEST_SHORT + 2 + power - *Self::POWERS.start(),
        }) as usize
    }

    pub fn describe(number: usize) -> String {
        match { Self::POWERS }.find(|&power| Self::Power(power).number() == number) {
            Some(power) => format!("a byte after about 2^{power} idle clocks"),
            None if number == Self::WhileBusy.number() => "a byte during the one before".into(),
            None => format!("a byte after {number} idle clocks"),
        }
    }
}

#[derive(Clone, Copy)]
pub enum RestPoint {
    Short,
    ManyClocks,
    Second,
}

impl RestPoint {
    pub const NAMES: [&str; 3] = [
        "a rest of 25 ms",
        "a rest of more than 2^24 clocks",
        "a rest of more than a second",
    ];
}

/// A controller's own reset comes in one of these parts of a byte. The point after them is a reset
/// that closely follows another.
pub const PARTS_OF_A_BYTE: usize = 32;

pub fn describe_own_reset(point: usize) -> String {
    if point == PARTS_OF_A_BYTE {
        return "a reset soon after another".into();
    }
    let part = point + 1;
    format!("a reset at each clock of part {part} of {PARTS_OF_A_BYTE} of a byte")
}

/// Of SDCLK, with the most telling first.
pub const HOST_SPEEDS: [Frequency; 7] = [
    Frequency::khz(100),
    Frequency::mhz(5),
    Frequency::khz(1),
    Frequency::mhz(1),
    Frequency::khz(10),
    Frequency::khz(400),
    Frequency::khz(2500),
];

/// The points before this one are a stall after that many bits.
pub const LONG_STALL: usize = 9;

pub const REFRESHES: [&str; 3] = [
    "the fastest refresh of the dots",
    "the fastest refresh of the dots and the control word",
    "a slow refresh",
];

pub const PICTURES: [&str; 5] = [
    "all dots lit",
    "all dots lit at the dimmest level",
    "a chequerboard",
    "the other chequerboard",
    "one dot lit",
];

/// When a clone gets a pulse on RST.
#[derive(Clone, Copy)]
pub enum RstPoint {
    HeldForFrames,
    DuringTraffic,
    InsideWindow,
    BeforeFirstBit,
    /// The host gives the window up after this many bits.
    EndingWindow(u32),
}

impl RstPoint {
    const NAMES: [&str; 4] = [
        "RST held for frames",
        "RST during traffic",
        "RST between two bits",
        "RST between LOAD's fall and the first bit",
    ];
    pub const COUNT: usize = Self::EndingWindow(8).number() + 1;

    pub const fn number(self) -> usize {
        match self {
            Self::HeldForFrames => 0,
            Self::DuringTraffic => 1,
            Self::InsideWindow => 2,
            Self::BeforeFirstBit => 3,
            Self::EndingWindow(bits) => Self::NAMES.len() + bits as usize,
        }
    }

    pub fn describe(number: usize) -> String {
        match number.checked_sub(Self::NAMES.len()) {
            Some(bits) => format!("RST ends a window after {bits} bits"),
            None => Self::NAMES[number].into(),
        }
    }
}

/// One of each kind of thing that a host can tell a clone.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SweptCommand {
    Row,
    Select,
    Clear,
    Rst,
    /// It leaves the prescaler off.
    Control(Control),
}

impl SweptCommand {
    const OTHERS: [Self; 4] = [Self::Row, Self::Select, Self::Clear, Self::Rst];
    pub const COUNT: usize = Self::OTHERS.len() + settings::STATES / 2;

    pub fn all() -> impl Iterator<Item = Self> {
        let controls = (0..settings::STATES / 2).map(settings::state);
        Self::OTHERS.into_iter().chain(controls.map(Self::Control))
    }

    pub fn number_of_pair(pair: [Self; 2]) -> usize {
        let [first, second] = pair.map(|it| Self::all().take_while(|&other| other != it).count());
        first * Self::COUNT + second
    }

    pub fn describe_pair(number: usize) -> String {
        let all = Vec::from_iter(Self::all());
        let (first, second) = (all[number / Self::COUNT], all[number % Self::COUNT]);
        format!("{first}, then {second}")
    }
}

impl fmt::Display for SweptCommand {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Row => write!(out, "a row"),
            Self::Select => write!(out, "an address"),
            Self::Clear => write!(out, "a clear"),
            Self::Rst => write!(out, "RST"),
            Self::Control(control) => write!(out, "{control}"),
        }
    }
}
