//! What a page shows beyond the verdict: the display over time, and the pins round each finding.

use super::decode::decode;
use super::inspection::{DisplayResult, Inspection};
use crate::base::error::Result;
use crate::base::units::Time;
use crate::capture::probes::traffic::{Traffic, TrafficEvent};
use crate::capture::sampler::Interrupt;
use crate::capture::source::Pass;
use crate::display::model::pins::PinEvent;
use crate::display::model::serial::Window;
use crate::display::model::state::State;
use crate::display::rules::finding::Finding;

/// A longer capture has every second window listed, or every third, and so on.
const MAX_WINDOWS: u64 = 4000;
const MAX_EVENTS: usize = 4000;

/// The pins over a stretch of time. The first event has the levels at its start.
pub struct Excerpt {
    pub from: Time,
    pub to: Time,
    pub events: Vec<PinEvent>,
}

/// What one display saw over time.
pub struct DisplayHistory {
    /// One window in this many is listed.
    pub stride: u64,
    /// Windows, each with its number and the state that it leaves.
    pub windows: Vec<(u64, Window, State)>,
    /// One for each finding, in their order.
    pub excerpts: Vec<Excerpt>,
}

impl Excerpt {
    fn empty(from: Time, to: Time) -> Self {
        let events = Vec::new();
        Self { from, to, events }
    }

    pub fn of(events: &[PinEvent], from: Time, to: Time) -> Self {
        let mut excerpt = Self::empty(from, to);
        events.iter().for_each(|&event| excerpt.take(event));
        excerpt
    }

    /// Wide enough to show a bit or two on each side, and narrow enough to show the interval.
    fn around(finding: &Finding) -> Self {
        let start = finding.since.unwrap_or(finding.first);
        let length = finding.first - start;
        let pad = match length {
            Time::ZERO if finding.since.is_none() => Time::us(4),
            _ => (length * 8).clamp(Time::ns(400), Time::us(1).max(length / 3)),
        };
        Self::empty(start - pad, finding.first + pad)
    }

    fn take(&mut self, event: PinEvent) {
        if event.time <= self.from {
            self.events.clear();
        } else if self.events.len() == MAX_EVENTS {
            self.to = self.to.min(event.time - Time::ps(1));
        }
        self.events.extend((event.time <= self.to).then_some(event));
    }
}

impl DisplayHistory {
    /// Reads the capture twice more, now that it is known what to look for.
    pub fn of(traffic: &mut Traffic, start: State, inspection: &Inspection) -> Result<Vec<Self>> {
        let new_history = |DisplayResult { report, .. }: &DisplayResult| Self {
            stride: report.windows.div_ceil(MAX_WINDOWS).max(1),
            windows: Vec::new(),
            excerpts: report.findings.iter().map(Excerpt::around).collect(),
        };
        let mut histories: Vec<Self> = inspection.displays.iter().map(new_history).collect();
        let mut counts = vec![0; histories.len()];
        decode(traffic, start, Pass::Early, |display, window, state| {
            counts[display] += 1;
            let (history, number) = (&mut histories[display], counts[display]);
            let is_due = number % history.stride == 0
                || number >= inspection.displays[display].report.windows;
            if is_due && history.windows.len() <= MAX_WINDOWS as usize {
                history.windows.push((number, *window, *state));
            }
            Ok(())
        })?;

        let excerpts = histories.iter().flat_map(|history| &history.excerpts);
        let last = excerpts.map(|excerpt| excerpt.to).max();
        traffic.play(Pass::Early, |event| match event {
            TrafficEvent::Pins(time, _) if Some(time) > last => Err(Interrupt::Enough),
            TrafficEvent::Pins(time, pins) => {
                for (history, &pins) in histories.iter_mut().zip(pins) {
                    for excerpt in &mut history.excerpts {
                        excerpt.take(PinEvent { time, pins });
                    }
                }
                Ok(())
            }
            TrafficEvent::Gap(_) => Ok(()),
        })?;
        Ok(histories)
    }
}
