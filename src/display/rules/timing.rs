//! The nine rules of the timing table, and SDCLK's duty cycle.

use super::finding::Findings;
use super::rule::Rule;
use super::sampling;
use crate::base::units::Time;
use crate::display::model::pins::{Edges, Pin};
use crate::display::part::Part;

/// The starts of the intervals that are running. A reset forgets them all.
#[derive(Clone, Copy, Debug, Default)]
struct Starts {
    load_fall: Option<Time>,
    /// LOAD's fall, until the window's first shifting edge.
    select: Option<Time>,
    load_rise: Option<Time>,
    data_change: Option<Time>,
    sdclk_fall: Option<Time>,
    /// The last shifting edge, until DATA changes.
    hold: Option<Time>,
    /// The last shifting edge, until SDCLK falls or LOAD rises.
    high: Option<Time>,
    /// The last shifting edge of this window.
    period: Option<Time>,
}

/// Where the timing rules' results go.
pub(super) struct TimingResults<'a, Listener> {
    pub findings: &'a mut Findings,
    /// It is told each interval that is measured, with its rule.
    pub on_interval: Listener,
}

#[derive(Clone, Debug)]
pub(super) struct TimingRules {
    part: Part,
    /// The shortest interval of each rule so far.
    pub shortest: [Time; 9],
    /// How well an interval is known: to within this much.
    pub sample: Time,
    /// By how much rounding may have moved an edge. It can tip only a ratio, as minimums are whole.
    pub rounding: Time,
    rst_fall: Option<Time>,
    data_seen: bool,
    starts: Starts,
}

impl TimingRules {
    pub fn new(part: Part) -> Self {
        Self {
            part,
            shortest: [Time::MAX; 9],
            sample: Time::ZERO,
            rounding: Time::ZERO,
            rst_fall: None,
            data_seen: false,
            starts: Starts::default(),
        }
    }

    /// Forgets the intervals that are running.
    pub fn restart(&mut self) {
        *self = Self {
            shortest: self.shortest,
            sample: self.sample,
            ..Self::new(self.part)
        };
    }

    /// Takes the changes of one instant in the order RST, LOAD fall, DATA, SDCLK, LOAD rise.
    #[inline(always)]
    pub fn step(&mut self, edges: &Edges, results: &mut TimingResults<'_, impl FnMut(Rule, Time)>) {
        let now = edges.time;
        if edges.changed(Pin::Rst) {
            if edges.rose(Pin::Rst) {
                self.judge(Rule::TRc, self.rst_fall, now, "RST was low for {}", results);
            }
            self.rst_fall = edges.fell(Pin::Rst).then_some(now);
        }
        // DATA that turns X or Z has changed as well; only its first level is not a change.
        let data_changed = edges.changed(Pin::Data) && std::mem::replace(&mut self.data_seen, true);
        if edges.in_reset() || edges.lost(Pin::Load) {
            self.starts = Starts::default();
            return;
        }
        if edges.fell(Pin::Load) {
            self.judge(
                Rule::TBl,
                self.starts.load_rise,
                now,
                "LOAD was high for {} between two bytes",
                results,
            );
            self.judge(
                Rule::TWr,
                self.starts.load_fall,
                now,
                "two bytes started {} apart",
                results,
            );
            (self.starts.load_fall, self.starts.select) = (Some(now), Some(now));
        }
        if data_changed {
            let hold = self.starts.hold.take();
            self.judge(
                Rule::TDh,
                hold,
                now,
                "DATA changed {} after SDCLK rose",
                results,
            );
            self.starts.data_change = Some(now);
        }
        if edges.shifts() {
            self.shift(now, results);
        } else if edges.fell(Pin::Sdclk) {
            let high = self.starts.high.take();
            self.judge(Rule::TSdcw, high, now, "SDCLK was high for {}", results);
            self.starts.sdclk_fall = Some(now);
        } else if edges.lost(Pin::Sdclk) {
            (self.starts.sdclk_fall, self.starts.high, self.starts.period) = (None, None, None);
        }
        if edges.rose(Pin::Load) {
            self.end_window(now, results);
        }
    }

    #[inline(always)]
    fn shift(&mut self, now: Time, results: &mut TimingResults<'_, impl FnMut(Rule, Time)>) {
        let Starts {
            select,
            data_change,
            period,
            sdclk_fall,
            ..
        } = self.starts;
        self.judge(
            Rule::TLds,
            select,
            now,
            "SDCLK rose {} after LOAD fell",
            results,
        );
        self.judge(
            Rule::TDs,
            data_change,
            now,
            "DATA changed {} before SDCLK rose",
            results,
        );
        self.judge(Rule::TSdclk, period, now, "SDCLK's period was {}", results);
        self.judge(
            Rule::TSdcw,
            sdclk_fall,
            now,
            "SDCLK was low for {}",
            results,
        );
        if self.part.family().datasheet().has_duty_rule
            && let Some((rise, fall)) = period.zip(sdclk_fall)
        {
            let (high, period, doubt) = (fall - rise, now - rise, self.sample + self.rounding);
            if (high + doubt) * 10 < (period - doubt) * 3 || (high - doubt) * 2 > period + doubt {
                let message = || {
                    format!(
                        "SDCLK was high for {high} of a {period} period; the {} needs 30 to 50 %",
                        self.part
                    )
                };
                results
                    .findings
                    .add(Rule::Duty, now, message)
                    .since
                    .get_or_insert(rise);
            }
        }
        let edge = Some(now);
        self.starts = Starts {
            select: None,
            hold: edge,
            high: edge,
            period: edge,
            ..self.starts
        };
    }

    fn end_window(&mut self, now: Time, results: &mut TimingResults<'_, impl FnMut(Rule, Time)>) {
        let Starts {
            high,
            period,
            sdclk_fall,
            ..
        } = self.starts;
        if let Some(rise) = high {
            self.judge(
                Rule::TSdcw,
                high,
                now,
                "LOAD rose when SDCLK had been high for {}",
                results,
            );
            results
                .findings
                .add(Rule::TLdh, now, || {
                    "LOAD rose while SDCLK was still high".into()
                })
                .since
                .get_or_insert(rise);
        } else if period.is_some() {
            // This cannot break: it is measured for the margin.
            self.judge(
                Rule::TLdh,
                sdclk_fall,
                now,
                "LOAD rose {} after SDCLK fell",
                results,
            );
        }
        self.starts = Starts {
            select: None,
            high: None,
            period: None,
            load_rise: Some(now),
            ..self.starts
        };
    }

    /// Judges an interval, if its start was seen. `what` has `{}` for its length.
    #[inline(always)]
    fn judge(
        &mut self,
        rule: Rule,
        start: Option<Time>,
        now: Time,
        what: &str,
        results: &mut TimingResults<'_, impl FnMut(Rule, Time)>,
    ) {
        let Some(start) = start else { return };
        let length = now - start;
        (results.on_interval)(rule, length);
        self.shortest[rule as usize] = self.shortest[rule as usize].min(length);
        if length < self.part.family().timing().minimum(rule) + self.sample && rule != Rule::TLdh {
            self.report(rule, start, now, what, results.findings);
        }
    }

    fn report(&self, rule: Rule, start: Time, now: Time, what: &str, found: &mut Findings) {
        let (length, minimum) = (now - start, self.part.family().timing().minimum(rule));
        let message = || {
            format!(
                "{}; the {} needs {minimum}",
                what.replace("{}", &length.to_string()),
                self.part
            )
        };
        let finding = match length + self.sample <= minimum {
            true => found.add(rule, now, message),
            false => sampling::undecided(found, rule, now, [length, minimum, self.sample], message),
        };
        finding.since.get_or_insert(start);
        finding.worst = Some(finding.worst.map_or(length, |worst| worst.min(length)));
    }
}
