//! The manifest format: a design's sources, clock, reset and ports.

use std::collections::BTreeMap;
use std::fmt;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::PinRole;
use crate::base::nearest;
use crate::base::yaml::Document;
use crate::rules::Policy;
use crate::sim::recipe::Pull;
use crate::{Error, Frequency, Part, Result, Rule, Time};

/// The most simulated time that a host's `duration`, or one scenario's pauses, may add up to.
pub const MAX_TIME: Time = Time::ms(10_000);

/// What a design does, which decides the bench that it runs in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Role {
    /// Stands in for a display.
    Clone,
    /// Takes bytes on a handshake, and drives the display's pins.
    Controller,
    /// A controller with a clone on each of its LOAD lines.
    System,
    /// Drives the display's pins by itself.
    Host,
    /// Takes text on a handshake, and puts it on a display.
    Text,
}

impl Role {
    pub const ALL: [Self; 5] = [Self::Clone, Self::Controller, Self::System, Self::Text, Self::Host];
    /// The roles for which the project has a design.
    pub const BUILT_IN: [Self; 4] = [Self::Clone, Self::Controller, Self::System, Self::Text];

    pub fn takes_bytes(self) -> bool {
        matches!(self, Self::Controller | Self::System | Self::Text)
    }

    pub fn has_leds(self) -> bool {
        matches!(self, Self::Clone | Self::System)
    }
}

impl fmt::Display for Role {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(&format!("{self:?}").to_lowercase())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Active {
    High,
    Low,
}

/// A port of the design: its name alone, or with the level at which it is active.
#[derive(Clone, Debug, Deserialize)]
pub struct PortEntry {
    pub port: String,
    pub active: Option<Active>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Clock {
    pub port: String,
    pub frequency: Frequency,
    /// It is locked to the main clock, and first rises this long after that does.
    pub phase: Option<Time>,
}

/// The design's own reset.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Reset {
    pub port: String,
    pub active: Active,
    /// Reset it at random moments too.
    #[serde(default)]
    pub random: bool,
    /// It pulls the display's RST low at once, and a pulse of any length will do.
    #[serde(default)]
    pub asserts_rst: bool,
}

#[derive(Clone, Debug, Deserialize)]
pub struct Manifest {
    #[serde(rename = "version")]
    _version: u32,
    pub role: Role,
    pub part: Option<Part>,
    pub top: String,
    pub sources: Vec<PathBuf>,
    #[serde(default)]
    pub include_dirs: Vec<PathBuf>,
    #[serde(default)]
    pub defines: BTreeMap<String, Option<String>>,
    #[serde(default)]
    pub parameters: BTreeMap<String, String>,
    pub clock: Option<Clock>,
    #[serde(default)]
    pub other_clocks: Vec<Clock>,
    pub reset: Option<Reset>,
    #[serde(default)]
    pub tie: BTreeMap<String, String>,
    /// The board's resistors, by port.
    #[serde(default)]
    pub pull: BTreeMap<String, Pull>,
    pub ports: BTreeMap<PinRole, PortEntry>,
    /// How long a host runs.
    pub duration: Option<Time>,
    /// How long a design may take to become ready, or to deliver a byte.
    pub timeout: Option<Time>,
    /// The cycles of its slowest clock by which a clone's outputs may lag.
    pub lag_clocks: Option<u32>,
    /// A clone's oscillator is its clock, divided by the whole number that comes nearest to this.
    pub oscillator: Option<Frequency>,
    /// What a controller adds to every minimum.
    pub margin: Option<Time>,
    #[serde(default)]
    pub peak_inverted: bool,
    /// A controller is ready again as soon as the datasheet and its clock allow.
    #[serde(default)]
    pub prompt: bool,
    /// Warnings that are to fail.
    #[serde(default)]
    pub deny: Vec<Rule>,
    /// Errors that are not to fail.
    #[serde(default)]
    pub allow: Vec<Rule>,
}

/// A manifest, and the file that it came from.
#[derive(Clone, Debug)]
pub struct Dut {
    pub file: Document,
    pub manifest: Manifest,
    pub built_in: bool,
}

impl Dut {
    pub fn read(path: &Path) -> Result<Self> {
        let file = Document::read(path)?;
        let mut manifest: Manifest = file.parse("manifest")?;
        for (key, paths) in [("sources", &mut manifest.sources), ("include_dirs", &mut manifest.include_dirs)]
        {
            for (at, path) in paths.iter_mut().enumerate() {
                let keys = [key, &at.to_string()];
                *path = file.existing(&keys, path)?;
                if let Some(cause) = unfit(&file.folder().join(&*path), key == "sources") {
                    return Err(file.error_at(&keys, format!("`{}` {cause}", path.display())));
                }
            }
        }
        let dut = Self { file, manifest, built_in: false };
        dut.check_keys()?;
        Ok(dut)
    }

    /// What reports call it: the bench for the project's own designs, else the top module.
    pub fn name(&self) -> String {
        if self.built_in { self.manifest.role.to_string() } else { self.manifest.top.clone() }
    }

    fn check_keys(&self) -> Result<()> {
        let Manifest { role, ports, .. } = &self.manifest;
        let wrong = |keys: &[&str], cause: String| Err::<(), Error>(self.file.error_at(keys, cause));
        if self.manifest.sources.is_empty() {
            return wrong(&["sources"], "`sources` names no file".into());
        }
        if let Some(pin) = ports.keys().find(|pin| pin.direction(*role).is_none()) {
            let valid =
                PinRole::ALL.iter().filter(|pin| pin.direction(*role).is_some()).map(|pin| pin.name());
            return wrong(
                &["ports", pin.name()],
                nearest::unknown(&format!("{role} port"), pin.name(), valid),
            );
        }
        if let Some(pin) = PinRole::ALL.iter().find(|pin| pin.is_required(*role) && !ports.contains_key(pin))
        {
            return wrong(&["ports"], format!("a {role} needs `{}` under `ports`", pin.name()));
        }
        let exact = ports.keys().find(|pin| pin.needs_lag());
        if let (Some(pin), None) = (exact, self.manifest.lag_clocks) {
            return wrong(
                &["ports", pin.name()],
                format!("`{}` is compared exactly, which needs `lag_clocks`", pin.name()),
            );
        }
        if self.manifest.clock.is_none() && (role.takes_bytes() || self.manifest.lag_clocks.is_some()) {
            return wrong(&["role"], format!("this {role} needs `clock: {{port: clk, frequency: 50 MHz}}`"));
        }
        if self.manifest.clock.as_ref().is_some_and(|clock| clock.phase.is_some()) {
            return wrong(
                &["clock", "phase"],
                "only `other_clocks` have a `phase`, which is counted from this clock".into(),
            );
        }
        for (at, clock) in self.manifest.other_clocks.iter().enumerate() {
            let keys = ["other_clocks", &at.to_string(), "phase"];
            if clock.phase.is_some() && self.manifest.clock.is_none() {
                return wrong(&keys, "a `phase` is counted from `clock`, and there is none".into());
            }
            if clock.phase >= Some(clock.frequency.cycles(1)) {
                return wrong(
                    &keys,
                    format!("`phase` must be less than the period of {}", clock.frequency.period()),
                );
            }
        }
        if self.manifest.duration.is_some() != (*role == Role::Host) {
            return wrong(&["duration"], "a host, and only a host, has a `duration`, such as `5 ms`".into());
        }
        if self.manifest.duration > Some(MAX_TIME) {
            return wrong(&["duration"], format!("`duration` is longer than the limit of {MAX_TIME}"));
        }
        if self.manifest.oscillator.is_some()
            && (*role != Role::Clone || !ports.contains_key(&PinRole::ClkioOut))
        {
            return wrong(&["oscillator"], "only a clone with `clkio_out` can state its `oscillator`".into());
        }
        if self.manifest.prompt && !matches!(role, Role::Controller | Role::System) {
            return wrong(&["prompt"], "only a controller can be `prompt`".into());
        }
        if !self.manifest.allow.is_empty() && *role != Role::Host {
            return wrong(&["allow"], "only a host's findings can be allowed".into());
        }
        // A key that has no effect would pass for a check that was made.
        let (is_clone, is_random) =
            (*role == Role::Clone, self.manifest.reset.as_ref().is_some_and(|it| it.random));
        if is_clone && !self.manifest.deny.is_empty() {
            return wrong(&["deny"], "a clone has no warnings to `deny`: the bench drives its pins".into());
        }
        if is_clone && self.manifest.margin > Some(Time::ZERO) {
            return wrong(&["margin"], "a clone has no `margin`: the bench drives its pins".into());
        }
        if is_random && !role.takes_bytes() {
            return wrong(
                &["reset", "random"],
                format!("a {role} is reset only once, so it cannot be `random`"),
            );
        }
        if ports.contains_key(&PinRole::ClkioEnable) && !ports.contains_key(&PinRole::ClkioOut) {
            return wrong(
                &["ports", "clkio_enable"],
                "`clkio_enable` is checked only with `clkio_out`".into(),
            );
        }
        self.manifest.policy().check().or_else(|cause| wrong(&["allow"], cause))
    }
}

/// Why a path will not do as a source, or else as an include folder.
fn unfit(path: &Path, is_source: bool) -> Option<&'static str> {
    if !is_source {
        return (!path.is_dir()).then_some("is not a folder");
    }
    if path.is_dir() {
        return Some("is a folder; list its files");
    }
    let mut start = Vec::new();
    File::open(path).ok()?.take(4096).read_to_end(&mut start).ok()?;
    if start.contains(&0) {
        return Some("is UTF-16 or binary, which Verilator cannot read; save it as UTF-8");
    }
    (start.contains(&b'\r') && !start.contains(&b'\n'))
        .then_some("ends its lines with CR alone, which Verilator cannot read; save it with LF or CR LF")
}

/// Reads a plan or a scenario, for which a manifest is easily given.
pub fn parse_unless_manifest<T: DeserializeOwned>(file: &Document, kind: &str) -> Result<T> {
    file.parse(kind).map_err(|error| match file.parse::<Manifest>(kind) {
        Ok(_) => file.error_at(&["role"], format!("this is a manifest, and no {kind}; give it with --dut")),
        Err(_) => error,
    })
}

impl Manifest {
    pub fn policy(&self) -> Policy {
        Policy { allow: self.allow.clone(), deny: self.deny.clone() }
    }
}

impl Reset {
    pub fn is_active_high(&self) -> bool {
        self.active == Active::High
    }
}
