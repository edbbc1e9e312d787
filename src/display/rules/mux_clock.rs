//! The rules of the multiplex clock: its range, and the prescaler's use.

use super::finding::Findings;
use super::rule::{Rule, Severity};
use super::sampling;
use crate::base::units::{Frequency, Time};
use crate::display::model::command::Mode;
use crate::display::model::pins::{Edges, Pin, Pins};
use crate::display::model::serial::Window;
use crate::display::model::state::{Effect, State};
use crate::display::table::Family;

/// A clock that has not risen for this long has stopped: twelve of its longest periods.
const STOPPED: Time = Time::us(100);

#[derive(Clone, Debug, Default)]
pub(super) struct MuxClockRules {
    /// The rise that began a period which is to be judged, and whether the prescaler was on.
    last_rise: Option<(Time, bool)>,
    /// The rise that began the present period, whether or not `mux_clock` can judge it.
    period_start: Option<Time>,
    /// While an external clock may be needed: when it last rose, or else when it became needed.
    last_alive: Option<Time>,
    /// The last level that CLK I/O had. If it has never had one, it may not have been recorded.
    last_level: Option<bool>,
    /// A control word has come since the last reset.
    configured: bool,
    prescaling_internal: bool,
    /// How well a period is known: to within this much.
    pub sample: Time,
    /// A period may suit the prescaler's other setting.
    pub either_prescale: bool,
}

/// Both bounds are included, to the picosecond that they round to.
fn within(period: Time, [slowest, fastest]: [Frequency; 2]) -> bool {
    (fastest.period()..=slowest.cycles(1)).contains(&period)
}

fn range(prescale: bool) -> [Frequency; 2] {
    if prescale {
        Family::PRESCALED_CLOCK
    } else {
        Family::MUX_CLOCK
    }
}

impl MuxClockRules {
    pub fn sampled_every(sample: Time) -> Self {
        Self {
            sample,
            ..Self::default()
        }
    }

    /// `state` is the one after the event.
    #[inline(always)]
    pub fn step(
        &mut self,
        edges: &Edges,
        window: Option<&Window>,
        state: &State,
        found: &mut Findings,
    ) {
        let pins = [Pin::Rst, Pin::Clksel, Pin::Clkio];
        let relevant = pins.iter().any(|&pin| edges.changed(pin));
        if relevant || window.is_some() {
            self.follow(*edges, window, state, found);
        }
    }

    fn follow(
        &mut self,
        edges: Edges,
        window: Option<&Window>,
        state: &State,
        found: &mut Findings,
    ) {
        let set = window.is_some_and(|window| matches!(window.effect, Some(Effect::Set(_))));
        self.configured =
            (self.configured || set) && !edges.in_reset() && state.control().is_some();
        let prescale = state.control().is_some_and(|control| control.prescale);
        let external = edges.now.is_low(Pin::Clksel);

        if prescale && !external && !self.prescaling_internal {
            let message = if edges.now.is_high(Pin::Clksel) {
                "the prescaler is on without an external clock, so the display flickers"
            } else {
                "the prescaler is on, and CLKSEL is not known; unless it is low, the display \
                 flickers"
            };
            found.add(Rule::PrescalerInternal, edges.time, || message.into());
        }
        self.prescaling_internal = prescale && !external;

        // Until a control word has come, the clock may be meant for either setting of the
        // prescaler.
        let waiting = state.family().datasheet().has_prescaler && !self.configured;
        let is_resting = edges.in_reset() || state.is_in(Mode::PowerDown);
        let may_be_needed = !is_resting && !edges.now.is_high(Pin::Clksel);
        self.note_life(&edges, may_be_needed);

        let idle = !may_be_needed || edges.now.level(Pin::Clkio).is_none();
        if idle {
            self.period_start = None;
        } else if edges.rose(Pin::Clkio)
            && let Some(start) = self.period_start.replace(edges.time)
            && (!external || waiting)
        {
            self.suspect(state.family(), start, edges.time, found);
        }
        if !external || waiting || idle {
            self.last_rise = None;
        } else if edges.rose(Pin::Clkio)
            && let Some((start, was_prescaled)) = self.last_rise.replace((edges.time, prescale))
        {
            // A period in which the prescaler switched may suit either setting.
            let was_prescaled = if self.either_prescale {
                !prescale
            } else {
                was_prescaled
            };
            let period = edges.time - start;
            let surely =
                |range| within(period - self.sample, range) && within(period + self.sample, range);
            if !surely(range(prescale)) && !surely(range(was_prescaled)) {
                let prescale = if within(period, range(was_prescaled)) {
                    was_prescaled
                } else {
                    prescale
                };
                let times = [start, edges.time, self.sample];
                report(state.family(), prescale, times, found);
            }
        }
    }

    /// A rise through X or Z cannot be timed, but it shows that the clock has not stopped.
    fn note_life(&mut self, edges: &Edges, may_be_needed: bool) {
        let level = edges.now.level(Pin::Clkio);
        let rose = self.last_level == Some(false) && level == Some(true);
        self.last_level = level.or(self.last_level);
        if !may_be_needed {
            self.last_alive = None;
        } else if rose || self.last_alive.is_none() {
            self.last_alive = Some(edges.time);
        }
    }

    /// A period that `mux_clock` does not judge may still be wrong for every setting.
    fn suspect(&self, family: Family, start: Time, now: Time, found: &mut Findings) {
        let period = now - start;
        let may_fit = |range| {
            [period - self.sample, period, period + self.sample]
                .iter()
                .any(|&it| within(it, range))
        };
        if !(may_fit(range(false)) || family.datasheet().has_prescaler && may_fit(range(true))) {
            let message = || {
                format!("a period of CLK I/O was {period}, which suits no setting of the {family}")
            };
            let finding = found.add(Rule::SuspectClock, now, message);
            finding.since.get_or_insert(start);
        }
    }

    /// Finds a clock that has stopped, whose last period no rise ends.
    pub fn finish(&self, end: Time, pins: Pins, found: &mut Findings) {
        if self.last_level.is_some()
            && let Some(start) = self.last_alive
            && end - start > STOPPED
        {
            let dead = format!("CLK I/O does not rise in the last {}", end - start);
            if pins.is_low(Pin::Clksel) {
                found.add(Rule::MuxClock, start, || {
                    format!("CLKSEL selects the external clock, and {dead}")
                });
            } else {
                found.add(Rule::SuspectClock, start, || dead);
            }
        }
    }
}

fn report(family: Family, prescale: bool, [start, now, sample]: [Time; 3], found: &mut Findings) {
    let [slowest, fastest] = range(prescale);
    let period = now - start;
    let (shortest, longest) = (fastest.period(), slowest.cycles(1));
    let bound = if period * 2 < shortest + longest {
        shortest
    } else {
        longest
    };
    // Of the periods that the samples allow, this is the nearest to the range.
    let nearest = if period < bound {
        period + sample
    } else {
        period - sample
    };
    let tolerated = family
        .datasheet()
        .tolerated_clock
        .is_some_and(|limit| within(nearest, [fastest, limit]));
    let severity = if tolerated {
        Severity::Warning
    } else {
        family.severity_of(Rule::MuxClock)
    };
    let message = || {
        let khz = 1e6 / period.as_ns();
        let demand = family.demand(Rule::MuxClock, family, format!("{slowest} to {fastest}"));
        format!("a period of CLK I/O was {period} ({khz:.1} kHz); {demand}")
    };
    let finding = match (period - bound).max(bound - period) < sample {
        true => sampling::undecided(found, Rule::MuxClock, now, [period, bound, sample], message),
        false => found.add_as(Rule::MuxClock, severity, now, message),
    };
    finding.since.get_or_insert(start);
}
