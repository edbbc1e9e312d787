//! The agent for each value of a manifest's `role`.

use super::agent::Agent;
use super::clone::agent::CloneAgent;
use super::controller::agent::ControllerAgent;
use super::host::agent::HostAgent;
use super::system::SystemAgent;
use super::text::agent::TextAgent;
use crate::dut::role::Role;
use crate::dut::target::Target;

pub fn agent_of(target: &Target) -> &'static dyn Agent {
    match target.role {
        Role::Clone => &CloneAgent,
        Role::Controller => &ControllerAgent,
        Role::System => &SystemAgent,
        Role::Host => &HostAgent,
        Role::Text => &TextAgent,
    }
}
