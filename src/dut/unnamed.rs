//! The ports that a manifest does not mention, and that a user should know of.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::pin_wiring::Pad;
use super::port_key::PortKey;
use super::wire::Ports;
use crate::base::names::{self, OUTPUT_ENABLE, PEAK};
use crate::display::table::Family;
use crate::hdl::port::Port;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct UnnamedPorts {
    /// Inputs that are not mentioned, or not whole. They are held low.
    pub inputs: Vec<String>,
    /// Where the design drives a display and the manifest has no `rst`: the outputs of one bit.
    possible_rsts: Vec<String>,
    possible_enables: Vec<String>,
    possible_peaks: Vec<String>,
}

impl UnnamedPorts {
    /// `ports` has had all taken that the manifest mentions.
    pub fn find(ports: &Ports<'_>, pins: &BTreeMap<PortKey, Pad>, family: Family) -> Self {
        let (all, interface) = (&ports.top.ports, ports.dut.manifest.role.interface());
        let input = |port: &Port| match ports.driven_bits(port) {
            0 => Some(port.name.clone()),
            bits if bits < port.width => Some(format!("{} (in part)", port.name)),
            _ => None,
        };
        let is_watched = |port: &Port| ports.watched.iter().any(|wire| wire.port == port.name);
        let outputs = |is_wanted: bool, suits: &dyn Fn(&Port) -> bool| {
            let unnamed = all
                .iter()
                .filter(|port| !port.is_input() && !is_watched(port));
            let suitable = unnamed.filter(|port| is_wanted && suits(port));
            suitable.map(|port| port.name.clone()).collect()
        };
        let lacks = |key| !pins.contains_key(&key);
        let lacks_peak = interface.has_leds && family.has_peak_current() && lacks(PortKey::Peak);
        Self {
            inputs: all
                .iter()
                .filter(|port| port.is_input())
                .filter_map(input)
                .collect(),
            possible_rsts: outputs(
                interface.may_drive_rst(family) && lacks(PortKey::Rst),
                &|port| port.width == 1,
            ),
            possible_enables: outputs(interface.drives_pins, &|port| {
                names::has_word_of(OUTPUT_ENABLE, &port.name)
            }),
            possible_peaks: outputs(lacks_peak, &|port| names::has_word_of(PEAK, &port.name)),
        }
    }

    /// A note for each kind, about the design of that name.
    pub fn notes(&self, design: &str) -> [Option<String>; 4] {
        let list = |names: &[String]| (!names.is_empty()).then(|| names.join("`, `"));
        [
            list(&self.inputs).map(|inputs| {
                format!("the manifest does not mention the inputs `{inputs}` of `{design}`; they are held low")
            }),
            list(&self.possible_rsts).map(|outputs| {
                format!(
                    "the manifest has no `rst` for `{design}`, and nothing checks its outputs `{outputs}`; if one \
                     of them is the display's RST, add it under `ports`"
                )
            }),
            list(&self.possible_enables).map(|outputs| {
                format!(
                    "nothing checks the outputs `{outputs}` of `{design}`; if one of them enables a pin's \
                     driver, name it, as in `sdclk: {{port: sck, enable: sck_oe}}`"
                )
            }),
            list(&self.possible_peaks).map(|outputs| {
                format!(
                    "nothing checks the outputs `{outputs}` of `{design}`; if one of them sets the peak \
                     current, add it under `ports` as `peak`"
                )
            }),
        ]
    }
}
