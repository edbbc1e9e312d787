//! What a test did to its design. Played again, it gives the waveform, so a test that passes pays
//! for no tracing and one that fails does not have to run twice.

use crate::base::units::{Frequency, Time};
use crate::sim::signal::{Change, SignalHandle};
use crate::sim::simulator::{Halt, Simulation, Stopped};

struct ClockChange {
    /// How many writes came before it.
    after: usize,
    time: Time,
    signal: SignalHandle,
    frequency: Option<Frequency>,
}

#[derive(Default)]
pub struct Recording {
    pub writes: Vec<Change>,
    /// How many of the writes were starting levels.
    pub starting: usize,
    clocks: Vec<ClockChange>,
}

/// Starts a clock, which rises after half a period, or stops it.
fn apply(sim: &mut dyn Simulation, signal: SignalHandle, frequency: Option<Frequency>) {
    sim.remove_clock(signal);
    if let Some(frequency) = frequency {
        sim.add_clock(signal, frequency, sim.now() + frequency.period() / 2);
    }
}

impl Recording {
    pub fn set_clock(
        &mut self,
        sim: &mut dyn Simulation,
        signal: SignalHandle,
        frequency: Option<Frequency>,
    ) {
        self.clocks.push(ClockChange {
            after: self.writes.len(),
            time: sim.now(),
            signal,
            frequency,
        });
        apply(sim, signal, frequency);
    }

    /// Does the same to a fresh simulation, up to `end`.
    pub fn play(&self, sim: &mut dyn Simulation, end: Time) -> Result<(), Stopped> {
        run_until(sim, &self.writes[..self.starting], Time::ZERO)?;
        let mut played = self.starting;
        for clock in &self.clocks {
            let next = clock.after.max(played);
            play_writes(sim, &self.writes[played..next], clock.time)?;
            apply(sim, clock.signal, clock.frequency);
            played = next;
        }
        play_writes(sim, &self.writes[played..], end)
    }
}

/// A test writes only once the clock edges of that instant have been evaluated.
fn play_writes(sim: &mut dyn Simulation, writes: &[Change], end: Time) -> Result<(), Stopped> {
    for instant in writes.chunk_by(|one, next| one.time_ps == next.time_ps) {
        let time = Time::ps(instant[0].time_ps);
        run_until(sim, &[], time)?;
        run_until(sim, instant, time)?;
    }
    run_until(sim, &[], end)
}

pub fn run_until(
    sim: &mut dyn Simulation,
    mut inputs: &[Change],
    end: Time,
) -> Result<(), Stopped> {
    while sim.run(&mut inputs, end)?.1 != Halt::Deadline {}
    Ok(())
}
