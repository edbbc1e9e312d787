//! A capture, with its signals matched to a display's pins.

use std::path::Path;

use super::probe::{Probe, flag};
use super::{flags, guess};
use crate::base::error::{Error, Result};
use crate::base::units::{Frequency, Time};
use crate::capture::analog::Volts;
use crate::capture::file::Capture;
use crate::capture::format::Ending;
use crate::capture::sampler::{Flow, Sample, Tap};
use crate::capture::source::Pass;
use crate::display::model::pins::{Pin, Pins};
use crate::display::table::Family;

const MAX_DISPLAYS: usize = 16;

/// The signals that the user has named. LOAD may come more than once.
pub type Names = [(Pin, String)];

/// What happens next in a capture.
#[derive(Clone, Copy)]
pub enum TrafficEvent<'a> {
    /// Each display's pins.
    Pins(Time, &'a [Pins]),
    /// Nothing was recorded from this time until the next moment.
    Gap(Time),
}

pub struct Traffic {
    capture: Capture,
    pub probes: Vec<Probe>,
}

impl Traffic {
    /// Opens a capture, and finds those of the family's pins that are not named. The name `none`
    /// leaves one out.
    pub fn open(
        path: &Path,
        family: Family,
        rate: Option<Frequency>,
        threshold: Volts,
        names: &Names,
    ) -> Result<Self> {
        if names.iter().filter(|(pin, _)| *pin == Pin::Load).count() > MAX_DISPLAYS {
            return Err(Error::invalid(format!(
                "--load can be given at most {MAX_DISPLAYS} times"
            )));
        }
        let mut capture = Capture::open(path, rate, threshold)?;
        let mut probes: Vec<Probe> = Vec::new();
        for (pin, name) in names {
            if !guess::is_required(*pin) && name.eq_ignore_ascii_case("none") {
                continue;
            }
            if !family.has_pin(*pin) {
                return Err(Error::invalid(format!(
                    "{} does not apply: the {family} has no {pin} pin",
                    flag(*pin)
                )));
            }
            let probe = flags::find(&capture.header.channels, *pin, name)
                .map_err(|cause| capture.source.error(cause))?;
            if let Some(other) = probes.iter().find(|other| other.tap == probe.tap) {
                let (first, second) = (flag(other.pin), flag(*pin));
                let cause = format!("`{}` is given for both {first} and {second}", probe.name);
                return Err(capture.source.error(cause));
            }
            probes.push(probe);
        }
        // LOAD comes first, because SDCLK may have to be told from a system clock by it.
        for pin in [
            Pin::Load,
            Pin::Data,
            Pin::Sdclk,
            Pin::Rst,
            Pin::Clksel,
            Pin::Clkio,
        ] {
            if family.has_pin(pin) && names.iter().all(|(named, _)| *named != pin) {
                probes.extend(guess::find(&mut capture, pin, &probes)?);
            }
        }
        probes.sort_by_key(|probe| [3, 2, 1, 0, 4, 5][probe.pin as usize]);
        Ok(Self { capture, probes })
    }

    pub fn name(&self) -> &Path {
        &self.capture.source.name
    }

    pub fn format(&self) -> &'static str {
        self.capture.header.format
    }

    /// With no sample rate, the times are taken as exact.
    pub fn rate(&self) -> Option<Frequency> {
        self.capture.header.rate
    }

    /// The file's own rate, if another has been put in its place.
    pub fn overridden_rate(&self) -> Option<Frequency> {
        let stated = self.capture.header.stated_rate;
        stated.filter(|_| stated != self.rate())
    }

    /// The probes of one pin. LOAD has one for each display.
    pub fn probes_of(&self, pin: Pin) -> impl Iterator<Item = &Probe> {
        self.probes.iter().filter(move |probe| probe.pin == pin)
    }

    /// Each pin that was found, with the name of its signal.
    pub fn signals(&self) -> Vec<(Pin, String)> {
        let signal = |probe: &Probe| (probe.pin, probe.name.clone());
        self.probes.iter().map(signal).collect()
    }

    /// The name of each display's LOAD signal.
    pub fn load_names(&self) -> Vec<String> {
        let loads = self.probes_of(Pin::Load);
        loads.map(|probe| probe.name.clone()).collect()
    }

    /// After playing: the high level of each signal that was recorded in volts.
    pub fn high_levels(&self) -> impl Iterator<Item = (&Probe, Volts)> {
        self.capture
            .comparators
            .iter()
            .filter_map(|(tap, comparator)| {
                let probe = self.probes.iter().find(|probe| probe.tap == *tap)?;
                Some((probe, comparator.high_level()?))
            })
    }

    /// The error for a capture with nothing to check.
    pub fn no_window(&self) -> Error {
        let mut comparators = self.capture.comparators.iter();
        let threshold = if comparators.any(|(_, it)| it.has_samples()) {
            let level = self.capture.threshold;
            format!("; levels above {level} count as high, which --threshold changes")
        } else {
            String::new()
        };
        self.capture.source.error(format!(
            "there is no whole LOAD window, so nothing was checked: `{}` never falls and rises \
             again\n  \
             help: check the probe and the trigger, or name another signal with --load{threshold}",
            self.load_names().join("`, `")
        ))
    }

    /// Plays the capture from its start. There is no ending if the listener had enough first.
    pub fn play(
        &mut self,
        pass: Pass,
        mut listener: impl FnMut(TrafficEvent<'_>) -> Flow,
    ) -> Result<Option<Ending>> {
        let (loads, shared): (Vec<&Probe>, Vec<&Probe>) =
            self.probes.iter().partition(|probe| probe.pin == Pin::Load);
        let taps: Vec<Tap> = shared.iter().chain(&loads).map(|probe| probe.tap).collect();
        // From a bit for each shared tap to a bit for each pin.
        let pins_of: [u8; 1 << (Pin::ALL.len() - 1)] = std::array::from_fn(|taps| {
            let tapped = (0..shared.len()).filter(|at| taps >> at & 1 != 0);
            tapped.map(|at| shared[at].pin.bit()).sum()
        });
        let (first_load, mut displays) = (shared.len(), vec![Pins::UNKNOWN; loads.len()]);
        self.capture.play(&taps, pass, &mut |sample| match sample {
            Sample::Gap(time) => listener(TrafficEvent::Gap(time)),
            Sample::Levels(time, levels) => {
                for (pins, load) in displays.iter_mut().zip(first_load..) {
                    let of = |taps: u64| {
                        pins_of[taps as usize % pins_of.len()]
                            | ((taps >> load & 1) as u8 * Pin::Load.bit())
                    };
                    *pins = Pins::from_bits(levels.bits().map(of));
                }
                listener(TrafficEvent::Pins(time, &displays))
            }
        })
    }
}
