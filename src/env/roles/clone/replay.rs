//! Recorded pin events as a clone's stimulus. They travel to the worker in a file, as they may be
//! too many for memory.

use std::fs::File;
use std::io::{BufReader, BufWriter, Read, Seek, Write};
use std::path::Path;

use tempfile::NamedTempFile;

use super::driver::{inputs_for, power_up_clone};
use super::timeline::resting_levels;
use super::tracks::Edge;
use crate::base::error::{IoContext, Result};
use crate::base::units::Time;
use crate::display::model::pins::{Pin, PinEvent, Pins};
use crate::display::rules::finding::Finding;
use crate::display::rules::rule::Rule;
use crate::dut::assets::Assets;
use crate::dut::manifest_file::ManifestFile;
use crate::dut::port_key::PortKey;
use crate::dut::role::Role;
use crate::dut::target::Target;
use crate::env::scoreboard::violations::ExpectedViolation;
use crate::env::session::Session;
use crate::env::times::watching_time;
use crate::env::verdict::Verdict;

/// Time for a design to come out of its own reset, and for first levels to be no edges.
const REST: Time = Time::us(10);
/// Picoseconds, and a bit for each pin.
const RECORD: usize = 9;
const BATCH: usize = 4096;

/// The manifest of the clone that a capture is played into: the one at `path`, or the project's
/// own.
pub fn clone_to_replay_into(path: Option<&Path>, assets: &Assets) -> Result<ManifestFile> {
    let dut = path.map_or_else(|| assets.dut(Role::Clone), ManifestFile::read)?;
    if dut.manifest.role != Role::Clone {
        let cause = "a capture can be played only into a `clone`";
        return Err(dut.file.error_at(&["role"], cause));
    }
    Ok(dut)
}

/// Makes a capture fit for a two-state simulation that starts at rest.
pub struct ReplayWriter {
    file: BufWriter<NamedTempFile>,
    /// A pause is cut to this, which is long enough to see the light.
    longest_pause: Time,
    has_clksel: bool,
    has_clkio: bool,
    levels: Pins,
    /// LOAD has been high, so its next fall begins a whole window.
    framed: bool,
    now: Time,
    /// The capture's time of the last event in the replay.
    last: Option<Time>,
    /// The capture's time of its last event.
    end: Time,
    /// Each instant in the replay from which it runs in step with the capture, and the capture's
    /// time then.
    splices: Vec<(Time, Time)>,
}

impl ReplayWriter {
    /// With `reset`, the replay begins with one.
    pub fn new(target: &Target, reset: bool) -> Result<Self> {
        let mut writer = Self {
            file: BufWriter::new(NamedTempFile::new().cannot("write in", std::env::temp_dir())?),
            longest_pause: watching_time(target),
            has_clksel: target.wiring.has(PortKey::Clksel),
            has_clkio: target.wiring.has(PortKey::Clkio),
            levels: resting_levels(target),
            framed: false,
            now: target.wiring.slowest_cycles(32) + target.pace.start_up,
            last: None,
            end: Time::ZERO,
            splices: Vec::new(),
        };
        for level in [!reset, true] {
            writer.levels = writer.levels.with(Pin::Rst, level);
            writer.write_after(REST)?;
        }
        Ok(writer)
    }

    fn write_after(&mut self, pause: Time) -> Result<()> {
        self.now += pause;
        let mut record = [self.levels.high_bits(); RECORD];
        record[..8].copy_from_slice(&self.now.as_ps().to_le_bytes());
        self.file
            .write_all(&record)
            .cannot("write", self.file.get_ref().path())
    }

    /// A pin with no level keeps the one that it had.
    pub fn push(&mut self, event: PinEvent) -> Result<()> {
        self.framed |= event.pins.is_high(Pin::Load);
        // CLKSEL low with no clock captured would stop the scan, and hide the light.
        let clocked = self.has_clkio && event.pins.level(Pin::Clkio).is_some();
        let is_played = |pin| match pin {
            Pin::Load => self.framed,
            Pin::Clksel => clocked && self.has_clksel,
            Pin::Clkio => clocked && (event.pins.is_low(Pin::Clksel) || !self.has_clksel),
            _ => true,
        };
        let played = Pin::ALL
            .iter()
            .filter(|&&pin| is_played(pin))
            .filter_map(|&pin| Some((pin, event.pins.level(pin)?)));
        let levels = played.fold(self.levels, |levels, (pin, level)| levels.with(pin, level));
        self.end = event.time;
        // A pin that is not played, such as the display's own clock, must not keep a pause long.
        if std::mem::replace(&mut self.levels, levels) == levels && self.last.is_some() {
            return Ok(());
        }
        let pause = match self.last.replace(event.time) {
            Some(last) if event.time - last <= self.longest_pause => {
                return self.write_after(event.time - last);
            }
            Some(_) => self.longest_pause,
            None => self.write_after(REST).map(|()| REST)?,
        };
        self.splices.push((self.now + pause, event.time));
        self.write_after(pause)
    }

    /// Ends with time to see the last picture, and gives the file.
    pub fn finish(&mut self) -> Result<&Path> {
        self.write_after(self.longest_pause)?;
        self.file
            .flush()
            .cannot("write", self.file.get_ref().path())?;
        Ok(self.file.get_ref().path())
    }

    /// The time in the capture of a time in the replay, which runs on after the capture's end.
    pub fn capture_time(&self, time: Time) -> Time {
        match self.splices.iter().rfind(|(from, _)| *from <= time) {
            Some(&(in_replay, in_capture)) => (in_capture + (time - in_replay)).min(self.end),
            None => Time::ZERO,
        }
    }
}

/// Plays the file into a clone. What it breaks is the capture's fault, and only spoils the
/// comparison.
pub fn drive_replay(session: &mut Session<'_>, mut file: &File) -> Verdict {
    let resting = resting_levels(session.target);
    power_up_clone(session, &[ExpectedViolation::ANY])?;
    let unreadable = |now, error| {
        let message = format!("cannot read the capture's copy: {error}");
        Finding::new(Rule::Crash, now, message)
    };
    file.rewind()
        .map_err(|error| unreadable(Time::ZERO, error))?;
    let (mut file, mut record, mut edges) = (BufReader::new(file), [0; RECORD], Vec::new());
    let (mut levels, mut now) = (resting.high_bits(), Time::ZERO);
    loop {
        match file.read_exact(&mut record) {
            Ok(()) => {}
            Err(error) if error.kind() == std::io::ErrorKind::UnexpectedEof => {
                let inputs = inputs_for(session, &edges);
                return session.play(&mut &inputs[..], now);
            }
            Err(error) => return Err(unreadable(now, error).into()),
        }
        let [time @ .., high_bits] = record;
        now = Time::ps(u64::from_le_bytes(time));
        let changed = std::mem::replace(&mut levels, high_bits) ^ high_bits;
        let moved = Pin::ALL.iter().filter(|pin| changed & pin.bit() != 0);
        edges.extend(moved.map(|&pin| Edge::new(now, pin, levels & pin.bit() != 0)));
        if edges.len() >= BATCH {
            let inputs = inputs_for(session, &edges);
            session.play(&mut &inputs[..], now)?;
            edges.clear();
        }
    }
}
