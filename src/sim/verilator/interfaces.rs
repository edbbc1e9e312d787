//! The members of a top module's interface ports. The wrapper instantiates each interface, and its
//! members are ports with names such as `in.valid`.

use super::ports::{direction, ports_of};
use super::tree::{Node, Tree};
use crate::hdl::port::Direction;
use crate::hdl::verilog::interfaces::InterfacePort;

/// Which interface a port of the wrapper belongs to.
#[derive(Clone)]
pub struct Member {
    pub port: String,
    pub name: String,
    /// It is a port of the interface itself, such as its clock.
    pub is_port: bool,
}

impl InterfacePort {
    /// Each member's variable, and which way it points for the design. `wrapper` has the instance.
    pub fn members<'a>(
        &self,
        tree: &'a Tree,
        wrapper: &Node,
        top: &Node,
    ) -> Vec<(&'a Node, Direction, Member)> {
        let instance = wrapper.all("instance").find(|it| it.name() == self.name);
        let Some(interface) = instance.and_then(|it| tree.module_of(it)) else {
            return Vec::new();
        };
        let modport = interface
            .all("modport")
            .find(|it| Some(it.name()) == self.modport.as_deref());
        let member = |variable: &'a Node| {
            let (name, own) = (variable.name(), direction(variable));
            let listed = modport.map(|it| it.children.iter().find(|entry| entry.name() == name));
            let is_output = match (own, listed) {
                (Some(own), _) => own != Direction::Input,
                _ if writes(interface, |it| it.kind == "varref" && it.name() == name) => true,
                (None, Some(entry)) => !["in", "INPUT"].contains(&entry?.any_direction()),
                (None, None) => is_written(tree, top, &self.name, name),
            };
            let member = Member {
                port: self.name.clone(),
                name: name.into(),
                is_port: own.is_some(),
            };
            let direction = if is_output {
                Direction::Output
            } else {
                Direction::Input
            };
            Some((variable, direction, member))
        };
        let variables = interface.children_of_kind("var");
        let signals = variables.filter(|it| !it.is_parameter());
        signals.filter_map(member).collect()
    }
}

/// Whether a module assigns to a reference for which `is_meant` holds, or connects it to an output.
fn writes(module: &Node, is_meant: impl Fn(&Node) -> bool) -> bool {
    module.descendants().any(|node| match node.kind.as_str() {
        "contassign" | "assign" | "assigndly" => node
            .operand("lhsp", 1)
            .is_some_and(|it| has_target(it, &is_meant)),
        // The XML has a connection's direction, and the JSON a reference's.
        "port" => {
            node.any_direction() == "out"
                && node.children.iter().any(|it| has_target(it, &is_meant))
        }
        _ => is_meant(node) && node.get("access").contains('W'),
    })
}

/// An index on the left of an assignment is read, and not written.
fn has_target(left: &Node, is_meant: &impl Fn(&Node) -> bool) -> bool {
    let is_in = |part: &Node| has_target(part, is_meant);
    match left.kind.as_str() {
        "concat" => left.children.iter().any(is_in),
        _ => is_meant(left) || left.operand("fromp", 0).is_some_and(is_in),
    }
}

/// Whether a module, or one that it passes its interface `port` on to, writes that member.
fn is_written(tree: &Tree, module: &Node, port: &str, member: &str) -> bool {
    let is_member =
        |it: &Node| it.kind == "varxref" && it.get("dotted") == port && it.name() == member;
    let is_passed = |connection: &&Node| connection.all("varref").any(|it| it.name() == port);
    writes(module, is_member)
        || module.all("instance").any(|instance| {
            let Some(inner) = tree.module_of(instance) else {
                return false;
            };
            let mut passed = instance.children.iter().filter(is_passed);
            passed.any(|it| is_written(tree, inner, connected_port(inner, it), member))
        })
}

/// The name of the port that a connection is to. One by position is named `__pinNumber1`.
fn connected_port<'a>(module: &'a Node, connection: &'a Node) -> &'a str {
    let is_port = |it: &&Node| {
        it.is_interface() || ports_of(module).any(|(port, _)| port.name() == it.name())
    };
    let mut ports = module.children.iter().filter(is_port);
    let position = connection.name().strip_prefix("__pinNumber");
    let port = position.and_then(|it| ports.nth(it.parse::<usize>().ok()?.checked_sub(1)?));
    port.unwrap_or(connection).name()
}
