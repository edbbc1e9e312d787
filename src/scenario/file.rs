//! A scenario, as it stands in a file.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::step::Step;
use crate::base::error::Result;
use crate::base::units::Time;
use crate::base::yaml::document::{Document, VERSION};
use crate::display::part::Part;
use crate::dut::manifest_file::parse_unless_manifest;
use crate::dut::role::{Role, UserInput};
use crate::dut::target::Setup;
use crate::sim::registry::Simulator;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Scenario {
    pub version: u32,
    /// With neither this nor `dut`, it runs in every bench that takes the display's own bytes.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bench: Option<Role>,
    /// A manifest, relative to the scenario's file.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub dut: Option<PathBuf>,
    /// In place of the manifest's.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub simulator: Vec<Simulator>,
    pub part: Part,
    #[serde(default, skip_serializing_if = "Setup::is_empty")]
    pub setup: Setup,
    /// Of the design's initial registers, and of the garbage on its idle inputs.
    #[serde(default)]
    pub seed: u32,
    /// Delays the design's clocks against the steps.
    #[serde(default)]
    pub phase: Time,
    /// Which limit of its tolerance an FPGA's own oscillator is at, if it is not nominal.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fpga_oscillator: Option<Corner>,
    pub steps: Vec<Step>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Corner {
    Fast,
    Slow,
}

/// A scenario, and the file that it came from.
#[derive(Clone, Debug)]
pub struct ScenarioFile {
    pub file: Document,
    pub scenario: Scenario,
}

impl Scenario {
    pub fn is_for(&self, role: Role) -> bool {
        self.bench.map_or(
            role.interface().input != UserInput::Text || self.dut.is_some(),
            |bench| bench == role,
        )
    }

    pub fn new(part: Part, steps: Vec<Step>) -> Self {
        Self {
            version: VERSION,
            bench: None,
            dut: None,
            simulator: Vec::new(),
            part,
            setup: Setup::default(),
            seed: 0,
            phase: Time::ZERO,
            fpga_oscillator: None,
            steps,
        }
    }
}

impl ScenarioFile {
    pub fn read(path: &Path) -> Result<Self> {
        let file = Document::read(path)?;
        let mut scenario: Scenario = parse_unless_manifest(&file, "scenario")?;
        if scenario.steps.is_empty() {
            return Err(file.error_at(&["steps"], "there is no step, so nothing would be checked"));
        }
        if let Some(dut) = &mut scenario.dut {
            *dut = file.folder().join(&*dut);
        }
        Ok(Self { file, scenario })
    }

    /// Such a file begins with its finding, as a comment.
    pub fn is_saved_failure(&self) -> bool {
        self.file.text.starts_with("# error[")
    }
}
