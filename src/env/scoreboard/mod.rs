//! Scoreboards. They see only what the monitor saw on the design's ports.

pub mod case;
pub mod cross_check;
pub mod cut_byte;
pub mod display;
pub mod expect;
pub mod history;
pub mod latency;
pub mod leds;
pub mod light;
pub mod noise;
pub mod oled;
pub mod recent;
pub mod sender_check;
pub mod violations;
