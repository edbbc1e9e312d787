//! A controller's sweeps.

use std::collections::BTreeSet;

use crate::base::units::{Frequency, Time};
use crate::dut::pace::BytePace;
use crate::dut::target::Target;
use crate::env::coverage::groups::Group;
use crate::env::coverage::sweeps::{IdlePoint, PARTS_OF_A_BYTE, RUN_LENGTHS, RestPoint};
use crate::env::stimulus::random::Random;
use crate::env::stimulus::sweep::{Budget, Sweep, Trial, spread};
use crate::scenario::step::{MAX_BYTES, Pulse, Send, Step};

/// Each sweep's clocks on Icarus or GHDL. All trials fit if a byte takes up to 140 clocks.
const SLOW_BUDGET: Budget = Budget::clocks(10_000_000);
/// The same for a design on a bus, whose master waits for the simulator's process at every clock.
const SLOW_BUS_BUDGET: Budget = Budget::clocks(150_000);
/// On Verilator, the clocks of a sweep that grows with the square of a byte's length, or with the
/// design's start-up.
const FAST_BUDGET: Budget = Budget::clocks(1 << 28);

/// It wraps a counter of 12 bits.
const SHORT_BURST: usize = 4200;
/// The long burst has this many of each byte in turn, which also wraps a count of repeats.
const RUN_IN_LONG_BURST: usize = 260;
const SHORT_REST: Time = Time::ms(25);
const LONG_REST: u32 = (1 << 24) + (1 << 12);

/// Stands in where the probe could not measure the design. The sweeps then show why.
const USUAL_PACE: BytePace = BytePace {
    latency: 100,
    recovery: 30,
    gap: 30,
    period: 130,
    capacity: 0,
};

/// The same bytes every time, in no pattern that a FIFO's addresses could share.
pub fn burst_bytes() -> impl Iterator<Item = u8> {
    let mut random = Random::new(0);
    std::iter::repeat_with(move || random.byte())
}

struct Sweeper<'a> {
    target: &'a Target,
    clock: Frequency,
    pace: BytePace,
}

pub fn all(target: &Target) -> Vec<Sweep> {
    let sweeper = Sweeper {
        target,
        clock: target.wiring.clocks[0].frequency,
        pace: target.pace.bytes.unwrap_or(USUAL_PACE),
    };
    let mut sweeps = vec![
        sweeper.burst(),
        sweeper.rest(),
        sweeper.byte_pairs(),
        sweeper.idle_times(),
        sweeper.byte_runs(),
    ];
    sweeps.extend(target.wiring.reset.as_ref().map(|_| sweeper.own_reset()));
    sweeps
}

impl Sweeper<'_> {
    fn budget(&self, on_verilator: Budget) -> Budget {
        match (
            self.target.is_on_slow_simulator(),
            self.target.wiring.sends_by_steps(),
        ) {
            (false, _) => on_verilator,
            (true, false) => SLOW_BUDGET,
            (true, true) => SLOW_BUS_BUDGET,
        }
    }

    /// A trial that sends these bytes back to back.
    fn stream(&self, point: usize, bytes: impl IntoIterator<Item = u8>) -> Trial {
        let bytes = Vec::from_iter(bytes);
        Trial {
            point,
            clocks: self.pace.period * bytes.len() as u64,
            steps: bytes.chunks(MAX_BYTES).map(Step::send).collect(),
        }
    }

    /// A trial that offers a byte that many clocks after the one before has arrived.
    fn byte_after(&self, point: usize, clocks: u32) -> Trial {
        Trial {
            point,
            clocks: u64::from(clocks) + self.pace.period,
            steps: vec![Step::Idle(clocks), Step::send([clocks as u8 ^ 0x5A])],
        }
    }

    /// A step after which the design has nothing left to do.
    fn until_idle(&self) -> Step {
        Step::Idle(self.pace.gap.max(self.pace.recovery) as u32 + 2)
    }

    fn burst(&self) -> Sweep {
        let filling = burst_bytes().take(SHORT_BURST.max(2 * self.pace.capacity));
        let long = (0..=u8::MAX).flat_map(|byte| [byte; RUN_IN_LONG_BURST]);
        let trials = vec![self.stream(0, filling), self.stream(1, long)];
        Sweep::new(Group::Burst, &[], trials, self.budget(Budget::UNLIMITED))
    }

    fn rest(&self) -> Sweep {
        let short = self.clock.cycles_in(SHORT_REST).min(LONG_REST.into());
        let trials = vec![
            self.byte_after(RestPoint::Short as usize, short as u32),
            self.byte_after(RestPoint::ManyClocks as usize, LONG_REST),
        ];
        let opening = [Step::send([0xA5])];
        Sweep::new(Group::Rest, &opening, trials, Budget::UNLIMITED)
    }

    fn byte_pairs(&self) -> Sweep {
        let pairs_with = |low: u8| {
            let higher = (low..=u8::MAX).skip(1).flat_map(move |high| [high, low]);
            self.stream(low.into(), [low, low].into_iter().chain(higher))
        };
        let trials = (0..=u8::MAX).map(pairs_with).collect();
        let budget = self.budget(Budget::UNLIMITED);
        Sweep::new(Group::BytePairs, &[], trials, budget)
    }

    fn byte_runs(&self) -> Sweep {
        let runs = RUN_LENGTHS
            .into_iter()
            .flat_map(|length| (0..=u8::MAX).map(move |byte| vec![byte; length]));
        let trials = runs.enumerate().map(|(at, run)| self.stream(at, run));
        let budget = Budget {
            first_trials: 256,
            ..self.budget(Budget::UNLIMITED)
        };
        Sweep::new(Group::ByteRuns, &[], trials.collect(), budget)
    }

    /// A design may count its idle time from the byte's offer, from LOAD's rise, from `ready`'s, or
    /// from when it could send the next. So each time is tried from each of those, and for a few
    /// clocks on either side, as a bus or a synchroniser moves it.
    fn idle_times(&self) -> Sweep {
        let pace = self.pace;
        let origins = [
            0,
            pace.recovery as i64,
            pace.gap as i64,
            -(pace.latency as i64),
        ];
        let slack: i64 = if self.target.wiring.sends_by_steps() {
            8
        } else {
            4
        };
        // The driver adds the manifest's `gap` before each byte.
        let added = self.clock.cycles_in(self.target.handover.gap) as i64;
        let mut tried = BTreeSet::new();
        let mut around = |point: IdlePoint, clocks: u32| {
            let centres = origins.map(|origin| origin + i64::from(clocks) - added);
            let times = centres.into_iter().flat_map(|it| it - slack..=it + slack);
            let times = times.filter_map(|clocks| u32::try_from(clocks).ok());
            let mut new = Vec::from_iter(times.filter(|&clocks| tried.insert(clocks)));
            // Each point needs a trial of its own.
            new.extend(new.is_empty().then_some(clocks));
            let trial = |clocks| self.byte_after(point.number(), clocks);
            Vec::from_iter(new.into_iter().map(trial))
        };
        let mut trials = Vec::new();
        for clocks in 0..=IdlePoint::LONGEST_SHORT {
            trials.extend(around(IdlePoint::Short(clocks), clocks));
        }
        let mut powers = IdlePoint::POWERS.map(|it| around(IdlePoint::Power(it), 1 << it));
        // The four lowest take less time than the offers during a byte, and the others more.
        trials.extend(powers.by_ref().take(4).flatten());
        trials.extend(spread(pace.period).into_iter().map(|clocks| Trial {
            point: IdlePoint::WhileBusy.number(),
            clocks: 3 * pace.period,
            steps: vec![
                self.until_idle(),
                Step::send([0xC3]),
                Step::Wait(self.clock.cycles(clocks)),
                Step::send([0x3C]),
            ],
        }));
        trials.extend(powers.flatten());
        let budget = self.budget(FAST_BUDGET);
        Sweep::new(Group::IdleTimes, &[Step::send([0xA5])], trials, budget)
    }

    fn own_reset(&self) -> Sweep {
        if !self.target.wiring.resets_at_random() {
            let key = if self.target.wiring.resets_once() {
                "once: true"
            } else {
                "random: false"
            };
            let why = format!("the manifest's `reset` has `{key}`");
            return Sweep::impossible(Group::OwnReset, why);
        }
        let start_up = self.clock.cycles_in(self.target.pace.start_up);
        let trial = |point, before: Step, bytes: &[u8], clocks: u64| {
            let reset = Pulse {
                after: self.clock.cycles(clocks),
                length: Time::us(1),
            };
            let cut_short = Step::Send(Send {
                rst: Some(reset),
                ..Send::bytes(bytes)
            });
            let resets = if point == PARTS_OF_A_BYTE { 2 } else { 1 };
            Trial {
                point,
                clocks: clocks + resets * start_up + 4 * self.pace.period,
                steps: vec![before, cut_short, Step::send([0x00, 0xA5])],
            }
        };
        let moments = self.pace.latency + self.pace.gap.max(self.pace.recovery) + 2;
        let mut trials = Vec::new();
        // First with more bytes waiting, and then with none.
        for bytes in [&[0xFF, 0x5A, 0xC3][..], &[0x96]] {
            trials.extend(spread(moments).into_iter().map(|clocks| {
                let part = clocks as usize * PARTS_OF_A_BYTE / moments as usize;
                trial(part, self.until_idle(), bytes, clocks)
            }));
        }
        for clocks in spread(128) {
            let first_reset = Step::reset(Time::us(1));
            trials.push(trial(PARTS_OF_A_BYTE, first_reset, &[0xFF], clocks));
        }
        let budget = self.budget(FAST_BUDGET);
        Sweep::new(Group::OwnReset, &[Step::send([0xA5])], trials, budget)
    }
}
