//! What a page shows beyond the verdict: the display over time, and the pins round each finding.

use super::decode::decode;
use super::inspection::Inspection;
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
    pub fn of(events: &[PinEvent], from: Time, to: Time) -> Self {
        let mut excerpt = Self {
            from,
            to,
            events: Vec::new(),
        };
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
        Self {
            from: start - pad,
            to: finding.first + pad,
            events: Vec::new(),
        }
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
        let mut histories: Vec<Self> = (inspection.displays.iter())
            .map(|display_result| Self {
                stride: display_result.report.windows.div_ceil(MAX_WINDOWS).max(1),
                windows: Vec::new(),
                excerpts: display_result
                    .report
                    .findings
                    .iter()
                    .map(Excerpt::around)
                    .collect(),
            })
            .collect();
        let mut counts = vec![0; histories.len()];
        decode(traffic, start, Pass::Early, |display, window, state| {
            counts[display] += 1;
            let (history, number) = (&mut histories[display], counts[display]);
            if number % history.stride == 0 || number >= inspection.displays[display].report.windows
            {
                history.windows.extend(
                    (history.windows.len() <= MAX_WINDOWS as usize)
                        .then_some((number, *window, *state)),
                );
            }
            Ok(())
        })?;

        let last = histories
            .iter()
            .flat_map(|history| &history.excerpts)
            .map(|excerpt| excerpt.to)
            .max();
        traffic.play(Pass::Early, |event| match event {
            TrafficEvent::Pins(time, _) if Some(time) > last => Err(Interrupt::Enough),
            TrafficEvent::Pins(time, pins) => {
                for (history, &pins) in histories.iter_mut().zip(pins) {
                    history
                        .excerpts
                        .iter_mut()
                        .for_each(|excerpt| excerpt.take(PinEvent { time, pins }));
                }
                Ok(())
            }
            TrafficEvent::Gap(_) => Ok(()),
        })?;
        Ok(histories)
    }
}
