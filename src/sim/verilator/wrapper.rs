//! The module that dotbench puts around a design, as a board would be around it.
//!
//! Verilator has no Z on a model's own ports, but it resolves one on a net inside. So the wrapper
//! has a net for each output, with the board's pull resistor if there is one, and reports which of
//! its bits float. It also holds the inputs low that are not bit vectors, and it gives the model
//! port names that need no escaping in C++.

use std::fmt::Write;

use super::inspect::TopPort;
use super::interfaces::Member;
use super::ports::PortShape;
use super::version::Version;
use crate::hdl::port::{Direction, Port};
use crate::hdl::verilog::interfaces::InterfacePort;
use crate::sim::recipe::Recipe;
use crate::sim::verilog::wrapper::{net_type, overrides};

pub const MODULE: &str = "dotbench_wrapper";
pub const FILE: &str = "dotbench-wrapper.sv";

/// The wrapper's port for the design's port of that number.
pub fn value_port(number: usize) -> String {
    format!("dotbench_port{number}")
}

/// The wrapper's port for the floating bits of the design's port of that number.
pub fn floating_port(number: usize) -> String {
    format!("dotbench_floating{number}")
}

/// Any name can be written as an escaped identifier.
fn escaped(name: &str) -> String {
    format!("\\{name} ")
}

/// The value of that shape with every bit low.
fn all_low(shape: &PortShape) -> Option<String> {
    match shape {
        PortShape::Bits(_) | PortShape::Real => Some("'0".into()),
        PortShape::UnpackedArray(element) => Some(format!("'{{default: {}}}", all_low(element)?)),
        PortShape::UnpackedStruct(members) => {
            let values = members
                .iter()
                .map(|member| all_low(member).unwrap_or("\"\"".into()));
            Some(format!("'{{{}}}", values.collect::<Vec<_>>().join(", ")))
        }
        PortShape::Other => None,
    }
}

/// Joins a member of an interface to the wrapper's own `signal`.
fn member_assignment(member: &Member, direction: Direction, signal: &str) -> String {
    let member = format!("{}.{}", escaped(&member.port), escaped(&member.name));
    match direction {
        Direction::Input => format!("  assign {member} = {signal};\n"),
        _ => format!("  assign {signal} = {member};\n"),
    }
}

fn relayed(input: &str) -> String {
    format!("{input}_relayed")
}

/// A process that passes the inputs on at once. Verilator 5.006 may leave a loop between
/// combinational blocks unsettled if a port of the model feeds it, but not if a process does.
/// The edge, which never comes, keeps Verilator from taking the process for plain wires.
fn relay(inputs: &[String]) -> String {
    let copies: String = inputs
        .iter()
        .map(|input| format!("{} = {input}; ", relayed(input)))
        .collect();
    let events = inputs.join(" or ");
    format!(
        "  initial begin {copies}end\n  \
         always @({events} or posedge dotbench_still) begin {copies}end\n"
    )
}

/// The wrapper's file. `binds` is further Verilog, which is kept out of waveforms and coverage.
pub fn text(
    recipe: &Recipe,
    top_ports: &[TopPort],
    interfaces: &[InterfacePort],
    binds: &str,
    version: Version,
) -> String {
    let ports: Vec<Port> = top_ports.iter().map(|it| it.port.clone()).collect();
    let (mut declarations, mut body, mut connections) = (Vec::new(), String::new(), Vec::new());
    let mut interface_connections = Vec::new();
    let (relays_inputs, mut inputs) = (version < Version::FIRST_TO_SETTLE_LOOPS, Vec::new());
    for (number, top_port) in top_ports.iter().enumerate() {
        let port = &top_port.port;
        let (value, floating) = (value_port(number), floating_port(number));
        let range = format!("[{}:0]", port.width.saturating_sub(1));
        let connected = if port.width == 0 {
            let low = all_low(&top_port.shape).filter(|_| port.is_input());
            low.unwrap_or_default()
        } else if port.is_input() {
            declarations.push(format!("input wire {range} {value}"));
            if relays_inputs {
                let _ = writeln!(body, "  reg {range} {};", relayed(&value));
                inputs.push(value.clone());
                relayed(&value)
            } else {
                value
            }
        } else if !top_port.can_float {
            declarations.push(format!("output wire {range} {value}"));
            value
        } else {
            declarations.push(format!("output wire {range} {value}"));
            declarations.push(format!("output wire {range} {floating}"));
            let pull = recipe.pull_on(&ports, port);
            let kind = net_type(pull);
            let net = format!("dotbench_net{number}");
            // Without the second driver, Verilator 5.052 takes every 0 from a variable for a Z.
            let _ = writeln!(
                body,
                "  {kind} {range} {net};\n  assign {net} = 'z;\n  assign {value} = {net};"
            );
            for bit in 0..port.width {
                // Verilator 5.006 takes a net that only its pull-down holds for a Z.
                let is_z = if pull.is_some() {
                    "1'b0".into()
                } else {
                    format!("{net}[{bit}] === 1'bz")
                };
                let _ = writeln!(body, "  assign {floating}[{bit}] = {is_z};");
            }
            if top_port.is_undriven && port.direction == Direction::Output {
                String::new()
            } else {
                net
            }
        };
        match &top_port.member {
            None => connections.push(format!(".{}({connected})", escaped(&port.name))),
            Some(member) if member.is_port => {
                let connection = format!(".{}({connected})", escaped(&member.name));
                interface_connections.push((&member.port, connection));
            }
            Some(_) if connected.is_empty() => {}
            Some(member) => body += &member_assignment(member, port.direction, &connected),
        }
    }
    let mut instances = String::new();
    for port in interfaces {
        let own = interface_connections
            .iter()
            .filter(|(name, _)| **name == port.name);
        let own: Vec<&str> = own.map(|(_, connection)| connection.as_str()).collect();
        let (name, interface) = (escaped(&port.name), escaped(&port.interface));
        let _ = writeln!(instances, "  {interface} {name} ({});", own.join(", "));
        connections.push(format!(".{name}({name})"));
    }
    if !inputs.is_empty() {
        declarations.push("input wire dotbench_still".into());
        body += &relay(&inputs);
    }

    // `-G` sets the wrapper's parameters, which have no type of their own, and pass the value on.
    let names = || recipe.parameters.keys().map(String::as_str);
    let declare = |name| format!("  parameter {} = 0;\n", escaped(name));
    let parameters: String = names().map(declare).collect();
    let overrides = overrides(names().map(|name| (name, escaped(name))));
    let top = escaped(&recipe.top);
    let (declarations, connections) = (declarations.join(",\n  "), connections.join(",\n    "));
    format!(
        "/*verilator lint_save*/ /*verilator lint_off ENUMVALUE*/ /*verilator coverage_off*/ \
         /*verilator tracing_off*/\n\
         {binds}module {MODULE} (\n  \
         {declarations}\n\
         );\n\
         {parameters}{body}/*verilator tracing_on*/\n{instances}  \
         {top} {overrides} {top} (\n    \
         {connections}\n  \
         );\n\
         endmodule\n\
         /*verilator coverage_on*/ /*verilator lint_restore*/\n"
    )
}
