//! The rules that only the whole of a capture, or of a host's case, can show: each byte is legal, and yet the display does
//! not show what the host has meant.

use super::finding::{Finding, Findings};
use super::rule::{Rule, Severity};
use crate::base::units::Time;
use crate::display::model::command::{Level, Mode};
use crate::display::model::pins::{Edges, Pin};
use crate::display::model::serial::Window;
use crate::display::model::state::{Effect, State};
use crate::display::pictures::eye::{Eye, Flashes, PERSISTENCE, Seen};

/// After one of these, the bytes are not those that the host has meant, and their story is none.
const GARBLING: [Rule; 8] = [
    Rule::BitCount,
    Rule::BitOrder,
    Rule::OtherFamily,
    Rule::StuckData,
    Rule::SwappedPins,
    Rule::InvertedLoad,
    Rule::InvertedData,
    Rule::ClockEdge,
];
/// Many periods of the slowest oscillator.
const FLAT: Time = Time::us(100);
/// Writes to one row that are spread over more time are an animation.
const SLOWEST_CHARACTER: Time = Time::ms(50);

#[derive(Clone)]
pub struct Story {
    pub eye: Eye,
    /// As it was before the present event.
    state: State,
    found: Findings,
    /// An empty window that has only stepped the row pointer, which matters if a row comes next.
    stepped_at: Option<Window>,
    /// The row and the byte of each write since the last address, up to one more than a character's.
    writes: Vec<(u8, u8)>,
    /// When the first and the last of those came.
    write_times: [Time; 2],
    /// When the RAM first held a lit dot.
    first_dot: Option<Time>,
    /// When the first character had all its rows on one, and how many have had.
    flattened: Option<(Time, u64)>,
    /// A bit for each row that has been given a lit dot.
    lit_rows: u8,
    has_address: bool,
    /// When the first row came, and how many have come.
    rows: Option<(Time, usize)>,
    /// Since when CLK I/O has kept its level, while the display should drive it.
    flat_since: Option<Time>,
}

impl Story {
    pub fn new(state: State) -> Self {
        Self {
            eye: Eye::new(state),
            state,
            found: Findings::default(),
            stepped_at: None,
            writes: Vec::new(),
            write_times: [Time::ZERO; 2],
            first_dot: None,
            flattened: None,
            lit_rows: 0,
            has_address: false,
            rows: None,
            flat_since: None,
        }
    }

    /// Takes the next event, with the window that it ends and the state that it leaves.
    #[inline]
    pub fn observe(&mut self, edges: &Edges, window: Option<&Window>, state: &State) {
        if let Some(window) = window {
            self.empty_window(window, state);
            self.byte(window);
        }
        if window.is_some() || edges.changed(Pin::Rst) || edges.lost(Pin::Load) {
            self.take_state(edges.time, state);
        }
        if edges.now.level(Pin::Clkio).is_some() || self.flat_since.is_some() {
            let is_driven = edges.now.is_high(Pin::Clksel)
                && edges.now.level(Pin::Clkio).is_some()
                && !edges.in_reset()
                && state
                    .control()
                    .is_some_and(|word| word.mode != Mode::PowerDown);
            if !is_driven || edges.changed(Pin::Clkio) {
                self.end_flat(edges.time);
            }
            self.flat_since = is_driven.then(|| self.flat_since.unwrap_or(edges.time));
        }
    }

    /// Nothing was recorded from `time` on, which has left that state.
    pub fn gap(&mut self, time: Time, state: &State) {
        self.end_flat(time);
        self.take_state(time, state);
        (self.stepped_at, self.has_address) = (None, true);
        self.writes.clear();
    }

    fn take_state(&mut self, now: Time, state: &State) {
        self.eye.observe(now, state);
        self.state = *state;
    }

    fn end_flat(&mut self, now: Time) {
        if let Some(since) = self.flat_since.take().filter(|&since| now - since > FLAT) {
            let message = || format!("CLKSEL is high, and CLK I/O is flat for {}", now - since);
            self.found.add(Rule::FlatClock, since, message);
        }
    }

    fn empty_window(&mut self, window: &Window, after: &State) {
        let is_row = matches!(window.effect, Some(Effect::Wrote { .. }));
        let is_empty = window.bits == 0 && is_row && !window.touched_reset;
        let stepped = self.stepped_at.take().filter(|_| is_row && !is_empty);
        let has_changed = is_empty && !self.state.ram().allows(after.ram());
        if let Some(empty) = stepped.or(has_changed.then_some(*window)) {
            let message = || {
                "LOAD pulsed with no rise of SDCLK, which repeated a row and changed the dots"
                    .into()
            };
            let finding = self
                .found
                .add_as(Rule::EmptyLoad, Severity::Error, empty.end, message);
            finding.since.get_or_insert(empty.start);
        } else if is_empty && after.family().datasheet().has_row_counter {
            self.stepped_at = Some(*window);
        }
    }

    fn byte(&mut self, window: &Window) {
        let Some((byte, effect)) = window.byte.zip(window.effect).filter(|_| window.bits > 0)
        else {
            return;
        };
        match effect {
            Effect::Wrote { row, .. } => {
                self.rows.get_or_insert((window.end, 0)).1 += 1;
                self.lit_rows |= u8::from(byte & 0x1F != 0) << row;
                if self.writes.is_empty() {
                    self.write_times[0] = window.end;
                }
                self.write_times[1] = window.end;
                if self.lit_rows != 0 {
                    self.first_dot.get_or_insert(window.end);
                }
                if self.writes.len() <= self.state.family().rows() {
                    self.writes.push((row, byte));
                }
            }
            Effect::WroteSomewhere => self.rows.get_or_insert((window.end, 0)).1 += 1,
            _ => {
                self.has_address |= matches!(effect, Effect::Selected(_) | Effect::Deselected);
                self.end_character();
            }
        }
    }

    fn end_character(&mut self) {
        if let [first, rest @ ..] = &self.writes[..]
            && self.writes.len() == self.state.family().rows()
            && rest.iter().all(|(row, _)| *row == first.0)
            && rest.iter().any(|write| write != first)
            && self.write_times[1] - self.write_times[0] < SLOWEST_CHARACTER
        {
            self.flattened.get_or_insert((self.write_times[0], 0)).1 += 1;
        }
        self.writes.clear();
    }

    /// Adds its findings to the others of that display, unless those show that the bytes are garbled.
    pub fn finish(self, end: Time, others: &mut Vec<Finding>) -> Seen {
        let (seen, findings) = self.judge(end);
        if !others.iter().any(|it| GARBLING.contains(&it.rule)) {
            others.extend(findings);
        }
        seen
    }

    fn judge(mut self, end: Time) -> (Seen, Vec<Finding>) {
        self.end_flat(end);
        self.end_character();
        let (seen, mut findings) = (self.eye.finish(end), self.found.list);
        findings.extend(seen.flashes.map(|it| never_seen(it, seen.has_light)));
        if let Some(first) = self.first_dot.filter(|&it| end - it >= PERSISTENCE)
            && !seen.has_light
            && seen.flashes.is_none()
            && self.state.ram().lit_count() == 0
        {
            let message = "text was written, and was wiped without ever having been lit";
            findings.push(Finding::new(Rule::NeverSeen, first, message));
        }
        // One such character among whole ones may be an animation of that row.
        if let Some((first, count)) = self.flattened
            && (count > 1 || self.lit_rows.count_ones() == 1)
        {
            let message = "all the rows of a character were written to one row";
            let finding = Finding::new(Rule::OneRow, first, message);
            findings.push(Finding { count, ..finding });
        }
        if let Some((first, count)) = self.rows
            && !self.has_address
            && count > self.state.family().rows()
        {
            let message = format!("{count} rows came and no address, so all went to one character");
            findings.push(Finding::new(Rule::NoAddress, first, message));
        }
        let (rule, cause) = match self.state.control().map(|word| word.mode) {
            Some(Mode::PowerDown) => (Rule::LeftPoweredDown, "the display is in power-down"),
            Some(Mode::Normal(Level::DARK)) => (Rule::LeftDark, "the brightness is zero"),
            _ => return (seen, findings),
        };
        findings.push(Finding::new(rule, end, format!("{cause} at the end")));
        (seen, findings)
    }
}

/// One flash before another text may be a part of how the host starts.
fn never_seen(Flashes { first, count }: Flashes, has_light: bool) -> Finding {
    let message = format!(
        "text was lit for {}, and then wiped for long enough to look dark",
        first.to - first.from
    );
    Finding {
        severity: if count > 1 || !has_light {
            Severity::Error
        } else {
            Severity::Warning
        },
        count,
        ..Finding::new(Rule::NeverSeen, first.to, message)
    }
}
