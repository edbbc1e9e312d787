//! The ports of a design's top module.

use serde::{Deserialize, Serialize};

use super::layout::Layout;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Direction {
    Input,
    Output,
    Inout,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Port {
    pub name: String,
    pub direction: Direction,
    /// Its number of bits. It is 0 for a port that is not a bit vector, such as an unpacked array.
    /// Such a port cannot be driven or read, and as an input it is held low.
    pub width: u32,
    /// `None` if its bits cannot be picked by name.
    pub layout: Option<Layout>,
}

impl Port {
    /// A port that is as wide as its layout, or has no bits if it has none.
    pub fn new(name: String, direction: Direction, layout: Option<Layout>) -> Self {
        Self {
            name,
            direction,
            width: layout.as_ref().map_or(0, Layout::width),
            layout,
        }
    }

    pub fn is_input(&self) -> bool {
        self.direction == Direction::Input
    }
}

/// The port of that name, or else the only one whose name differs just in letter case.
pub fn find_port<'a>(ports: &'a [Port], name: &str) -> Option<&'a Port> {
    let mut alike = ports.iter().filter(|it| it.name.eq_ignore_ascii_case(name));
    let only_one_alike = alike.next().filter(|_| alike.next().is_none());
    ports.iter().find(|it| it.name == name).or(only_one_alike)
}
