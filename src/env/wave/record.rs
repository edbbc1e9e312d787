//! Runs a case so that its waveform is what was asked for, and shows its failure.

use std::path::Path;

use super::pins;
use super::request::WaveRequest;
use crate::base::error::{Error, IoContext, Result};
use crate::base::units::Time;
use crate::display::model::pins::Pin;
use crate::display::rules::finding::Finding;
use crate::display::rules::rule::Rule;
use crate::env::agreement::SimulatorRun;
use crate::env::environment::{Environment, Keep, LoadedBuild, Stimulus};
use crate::sim::fst;
use crate::sim::waveform::{self, Limits, Span};

/// A time-out's waveform goes on for this many of the design's slowest clocks, and at least for that
/// time, after the stall has begun.
const STALL_CLOCKS: u64 = 2000;
const STALL_TIME: Time = Time::us(20);
/// An FST is made from a temporary VCD of up to this size.
const MAX_BYTES_FOR_FST: u64 = 2_000_000_000;

/// When the design began to keep its driver waiting, if the case ended in a time-out.
fn stall_start(finding: &Finding) -> Option<Time> {
    let rules = [Rule::NeverReady, Rule::LostByte, Rule::WrongReset];
    finding.since.filter(|_| rules.contains(&finding.rule))
}

impl Environment {
    /// A waveform that cannot hold the whole case shows `focus`, or else the run's own failure.
    pub(in crate::env) fn record(
        &self,
        build: &LoadedBuild,
        stimulus: Stimulus<'_>,
        request: &WaveRequest,
        focus: Option<Time>,
    ) -> Result<SimulatorRun> {
        let path = &request.path;
        let temporary = || tempfile::NamedTempFile::new_in(path.with_file_name(""));
        let temporary = request
            .is_fst()
            .then(temporary)
            .transpose()
            .cannot("write", path)?;
        let vcd = temporary.as_ref().map_or(&**path, |file| file.path());
        let (mut label, needs_load) = (self.target.label(), self.target.wiring.loads.is_empty());
        let keep = Keep {
            recent_events_until: Some(focus.unwrap_or(Time::MAX)),
            pins_from: (request.pins_only || needs_load).then_some(request.from),
        };
        let run = if request.pins_only {
            let mut run = self.start_and_judge(build, stimulus, keep)?;
            let is_there = |&pin: &Pin| pin == Pin::Load || self.target.wiring.has(pin.into());
            let present = Vec::from_iter(Pin::ALL.iter().copied().filter(is_there));
            let end = request.to.unwrap_or(Time::MAX).min(run.outcome.end);
            let cut = run
                .histories
                .iter()
                .filter_map(|history| history.cut_at)
                .min();
            run.outcome.waveform.to = cut.filter(|&cut| cut < end);
            let span = [request.from, run.outcome.waveform.to.unwrap_or(end)];
            label.pins = pins::write(vcd, &present, &run.histories, span).cannot("write", path)?;
            run
        } else {
            let run = self.record_signals(build, stimulus, (vcd, request), keep, focus)?;
            if let Some(history) = run.histories.first().filter(|_| needs_load) {
                label
                    .pins
                    .push(pins::add_load(vcd, history).cannot("write", path)?);
            }
            run
        };
        waveform::append(vcd, label)?;
        if request.is_fst() {
            fst::convert(vcd, path).map_err(|error| Error::file(path, None, error))?;
        }
        Ok(run)
    }

    fn record_signals(
        &self,
        build: &LoadedBuild,
        stimulus: Stimulus<'_>,
        (vcd, request): (&Path, &WaveRequest),
        keep: Keep,
        focus: Option<Time>,
    ) -> Result<SimulatorRun> {
        let limits = Limits {
            from: request.from,
            max_bytes: if request.is_fst() {
                MAX_BYTES_FOR_FST
            } else {
                Limits::USUAL.max_bytes
            },
        };
        let has_span = request.from > Time::ZERO || request.to.is_some();
        let record_until = |give_up_at: Time, stall: Option<Time>| {
            let stimulus = Stimulus {
                give_up_at,
                ..stimulus
            };
            waveform::record(vcd, &*build.design, stimulus.power_up, limits, |sim| {
                let run = self.judge(build, stimulus, sim, keep)?;
                let failure = run.outcome.failure.as_ref();
                let stall = stall.or(failure.and_then(stall_start));
                let shown = stall.or(focus).or(failure.map(|finding| finding.first));
                Ok((run, shown.filter(|_| !has_span)))
            })
        };
        let (mut whole, mut span) = record_until(request.to.unwrap_or(Time::MAX), None)?;
        if request.to.is_some() {
            whole = self.start_and_judge(build, stimulus, keep)?;
        }
        if let Some(finding) = whole.outcome.failure.as_ref().filter(|_| !has_span)
            && let Some(start) = stall_start(finding)
        {
            let clocks = self.target.wiring.slowest_cycles(STALL_CLOCKS);
            let give_up_at = start + clocks.max(STALL_TIME);
            if give_up_at < finding.first {
                span = Span {
                    stall_left_out_from: Some(give_up_at),
                    ..record_until(give_up_at, Some(start))?.1
                };
            }
        }
        whole.outcome.waveform = span;
        Ok(whole)
    }
}
