//! The entity that dotbench puts around a design, as a board would be around it.
//!
//! Each generic is a constant, and each port a signal of the port's own subtype. VPI drives and
//! reads that signal itself if it is `std_logic` or a vector of it. Any other port, and each member
//! of a record, is converted to or from a `std_logic_vector`. For synthesis every port is
//! converted, and the wrapper has those vectors as ports of its own.

use std::fmt::Write;

use super::{generics, start};
use crate::base::nearest;
use crate::hdl::port::{Direction, Port};
use crate::hdl::vhdl::entity::{Declaration, Entity};
use crate::hdl::vhdl::tokens::joined;
use crate::hdl::vhdl::types::{Shape, Types};
use crate::sim::recipe::{Pull, Recipe};
use crate::sim::simulator::BuildError;
use crate::sim::vpi::product::{INSTANCE, WRAPPER, WrappedPort};

const MAX_WIDTH: u32 = 1 << 16;
const SUPPORT: &str = include_str!("support.vhd");

#[derive(Clone, Copy)]
pub enum Purpose<'a> {
    Simulation,
    /// With the ports that the simulation has found.
    Synthesis(&'a [Port]),
}

pub struct Wrapper<'a> {
    recipe: &'a Recipe,
    is_simulated: bool,
    /// The widths are still to be found.
    pub ports: Vec<WrappedPort>,
    pub text: String,
    declarations: String,
    statements: String,
}

/// A port, or a member of one.
struct PortPart<'a> {
    /// As a manifest names it.
    name: String,
    /// As the wrapper names it.
    path: String,
    subtype: String,
    shape: &'a Shape,
    direction: Direction,
}

/// A signal that has the indices of the vector port of that number, for VPI to read.
pub fn indices_signal(number: usize) -> String {
    format!("dotbench_indices{number}")
}

/// In a wrapper for synthesis, its own port for the design's port of that number.
pub fn own_port(number: usize) -> String {
    format!("dotbench_pin{number}")
}

/// The constraint that a port's subtype lacks, if it lacks one.
fn bounds(recipe: &Recipe, port: &str, shape: &Shape) -> Result<String, BuildError> {
    let mut widths = recipe.widths.iter();
    let given = widths.find(|(name, _)| name.eq_ignore_ascii_case(port));
    let is_open = matches!(
        shape,
        Shape::Array {
            has_bounds: false,
            dimensions: 1,
            ..
        }
    );
    let wrong = |port: &str, cause| {
        Err(BuildError::Width {
            port: port.into(),
            cause,
        })
    };
    match (is_open, given) {
        (false, None) => Ok(String::new()),
        (true, Some((_, width @ 1..=MAX_WIDTH))) => Ok(format!("({} downto 0)", width - 1)),
        (true, Some((name, _))) => wrong(name, format!("a width is from 1 to {MAX_WIDTH}")),
        (true, None) => wrong(
            port,
            format!(
                "the port `{port}` has no bounds; give its width, as in `widths: {{{port}: 8}}`"
            ),
        ),
        (false, Some((name, _))) => wrong(name, format!("`{port}` has bounds of its own")),
    }
}

impl<'a> Wrapper<'a> {
    pub fn new(
        recipe: &'a Recipe,
        entity: &Entity<'_>,
        types: &Types<'_>,
        purpose: Purpose<'_>,
    ) -> Result<Self, BuildError> {
        let mut wrapper = Self {
            recipe,
            is_simulated: matches!(purpose, Purpose::Simulation),
            ports: Vec::new(),
            text: String::new(),
            declarations: String::new(),
            statements: String::new(),
        };
        let generics = wrapper.add_generics(entity, types)?;
        let names = || entity.ports.iter().map(|port| &port.name.text);
        let is_unknown = |name: &&String| !names().any(|it| it.eq_ignore_ascii_case(name));
        if let Some(port) = recipe.widths.keys().find(is_unknown) {
            let cause = nearest::unknown("port", port, names());
            return Err(BuildError::Width {
                port: port.clone(),
                cause,
            });
        }
        let mut connections = Vec::new();
        for (number, port) in entity.ports.iter().enumerate() {
            if port.default.is_some() && recipe.open_inputs.contains(&port.name.text) {
                continue;
            }
            let signal = format!("dotbench_signal{number}");
            connections.push(format!("{} => {signal}", port.name.text));
            let shape = types.shape_of(port.subtype);
            let subtype = joined(port.subtype) + &bounds(recipe, &port.name.text, &shape)?;
            wrapper.add_port(port, signal, subtype, &shape);
        }
        let map = |kind: &str, list: Vec<String>| {
            if list.is_empty() {
                return String::new();
            }
            format!("\n    {kind} map (\n      {})", list.join(",\n      "))
        };
        let own_ports = match purpose {
            Purpose::Simulation => String::new(),
            Purpose::Synthesis(ports) => wrapper.add_own_ports(ports),
        };
        let (declarations, statements) = (&wrapper.declarations, &wrapper.statements);
        wrapper.text = format!(
            "library ieee; use ieee.std_logic_1164.all;\n{}\n\
             entity {WRAPPER} is {own_ports}end;\n\
             architecture dotbench of {WRAPPER} is\n{SUPPORT}{declarations}begin\n{statements}  \
             {INSTANCE} : entity work.{}{}{};\nend;\n",
            joined(entity.context),
            entity.name,
            map("generic", generics),
            map("port", connections)
        );
        Ok(wrapper)
    }

    /// Returns the port clause.
    fn add_own_ports(&mut self, ports: &[Port]) -> String {
        let mut clause = Vec::new();
        for (number, port) in ports.iter().enumerate() {
            // A port may have a null range, such as the address of a single device.
            let signal = self.ports[number].signal.clone();
            let (Some(signal), Some(top_bit)) = (signal, port.width.checked_sub(1)) else {
                continue;
            };
            let own = own_port(number);
            let (mode, statement) = if port.is_input() {
                ("in", format!("{signal} <= {own}"))
            } else {
                ("out", format!("{own} <= {signal}"))
            };
            self.add_statement(statement);
            clause.push(format!(
                "{own} : {mode} ieee.std_logic_1164.std_logic_vector({top_bit} downto 0)"
            ));
        }
        format!("port (\n  {});\n", clause.join(";\n  "))
    }

    /// Returns the entries of the generic map.
    fn add_generics(
        &mut self,
        entity: &Entity<'_>,
        types: &Types<'_>,
    ) -> Result<Vec<String>, BuildError> {
        let wrong = |name: &str, cause| BuildError::Parameter {
            name: name.into(),
            cause,
        };
        let names = || entity.generics.iter().map(|generic| &generic.name.text);
        let is_unknown = |name: &&String| !names().any(|it| it.eq_ignore_ascii_case(name));
        if let Some(name) = self.recipe.parameters.keys().find(is_unknown) {
            return Err(wrong(name, nearest::unknown("generic", name, names())));
        }
        for (number, generic) in entity.generics.iter().enumerate() {
            let (name, subtype) = (&generic.name.text, format!("dotbench_generic{number}"));
            let parameters = self.recipe.parameters.iter();
            let mut given = parameters.filter(|(it, _)| it.eq_ignore_ascii_case(name));
            let value = match (given.next(), given.next(), generic.default) {
                (_, Some((key, _)), _) => {
                    return Err(wrong(key, format!("`{name}` is given twice")));
                }
                (Some((key, value)), ..) => {
                    generics::expression(value, &types.shape_of(generic.subtype), &subtype)
                        .map_err(|why| wrong(key, format!("`{key}` cannot be `{value}`: {why}")))?
                }
                (None, _, Some(default)) => joined(default),
                (None, _, None) => {
                    let cause =
                        format!("the generic `{name}` has no default; give it under `parameters`");
                    return Err(wrong(name, cause));
                }
            };
            self.declare(format!("subtype {subtype} is {}", joined(generic.subtype)));
            self.declare(format!("constant {name} : {subtype} := {value}"));
        }
        Ok(names().map(|name| format!("{name} => {name}")).collect())
    }

    fn declare(&mut self, declaration: String) {
        let _ = writeln!(self.declarations, "  {declaration};");
    }

    fn add_statement(&mut self, statement: String) {
        let _ = writeln!(self.statements, "  {statement};");
    }

    fn add_port(&mut self, port: &Declaration<'_>, signal: String, subtype: String, shape: &Shape) {
        let renamed = self.recipe.port_names.get(&port.name.text);
        let port_name = renamed.unwrap_or(&port.name.text);
        if port.direction == Direction::Input && self.is_simulated {
            let (name, function) = (format!("{signal}_type"), format!("{signal}_start"));
            self.declare(format!("subtype {name} is {subtype}"));
            let start = start::function(self.recipe, &function, port_name, &name, shape);
            self.declare(start);
            self.declare(format!("signal {signal} : {name} := {function}"));
        } else {
            self.declare(format!("signal {signal} : {subtype}"));
        }
        self.add_part(PortPart {
            name: port_name.clone(),
            path: signal,
            subtype,
            shape,
            direction: port.direction,
        });
    }

    fn add_part(&mut self, part: PortPart<'_>) {
        if let Shape::Record(members) = part.shape {
            for member in members {
                self.add_part(PortPart {
                    name: format!("{}.{}", part.name, member.name),
                    path: format!("{}.{}", part.path, member.name),
                    subtype: member.subtype.clone(),
                    shape: &member.shape,
                    direction: part.direction,
                });
            }
            return;
        }
        let mut pulls = self.recipe.pulls.iter();
        let pull = pulls.find(|(name, _)| name.eq_ignore_ascii_case(&part.name));
        let pull = pull.map(|(_, pull)| if *pull == Pull::Up { "'H'" } else { "'L'" });
        let pull = pull.filter(|_| part.direction != Direction::Input && self.is_simulated);
        let signal = match part.shape.bit_element() {
            Some(element) => Some(self.add_bits(&part, element, pull)),
            None => part.shape.is_discrete().then(|| self.add_position(&part)),
        };
        if let Shape::Array {
            has_integer_index: true,
            ..
        } = part.shape
            && signal.is_some()
            && self.is_simulated
        {
            let name = indices_signal(self.ports.len());
            let path = &part.path;
            self.declare(format!("signal {name} : dotbench_indices({path}'range)"));
        }
        let port = Port::new(part.name, part.direction, None);
        self.ports.push(WrappedPort { port, signal });
    }

    /// Declares the `std_logic_vector` for the next port, and returns its name.
    fn add_vector(&mut self, width: &str, part: &PortPart<'_>) -> String {
        let name = format!("dotbench_port{}", self.ports.len());
        let start = match part.direction {
            Direction::Input if self.is_simulated => {
                let tie = start::tie_of(self.recipe, &part.name);
                let value = tie.cloned().unwrap_or_default();
                format!(" := dotbench_cut(\"{value:b}\", {width})")
            }
            _ => String::new(),
        };
        self.declare(format!(
            "signal {name} : dotbench_bits({width} - 1 downto 0){start}"
        ));
        name
    }

    /// Connects one `element`, or a vector of them. Returns the signal for VPI.
    fn add_bits(&mut self, part: &PortPart<'_>, element: &Shape, pull: Option<&str>) -> String {
        let (path, is_vector) = (&part.path, part.shape != element);
        // A design can read an `inout` back, so its resistor is on the port's own signal.
        if let Some(level) = pull.filter(|_| part.direction == Direction::Inout) {
            if is_vector {
                self.add_statement(format!("{path} <= (others => {level})"));
            } else {
                self.add_statement(format!("{path} <= {level}"));
            }
        }
        if *element == Shape::Logic && pull.is_none() && !path.contains('.') && self.is_simulated {
            return path.clone();
        }
        // As in Verilog, the rightmost bit is the least significant.
        let (width, indices) = if is_vector {
            (format!("{path}'length"), format!("{path}'reverse_range"))
        } else {
            ("1".into(), "0 to 0".into())
        };
        let vector = self.add_vector(&width, part);
        if let Some(level) = pull {
            self.add_statement(format!("{vector} <= (others => {level})"));
        }
        let index = if is_vector { "(dotbench_index)" } else { "" };
        let theirs = format!("{path}{index}");
        let ours = format!("{vector}(dotbench_bit)");
        let (source, copy) = match (part.direction, element) {
            (Direction::Input, _) => (
                &vector,
                format!("{theirs} <= {}", element.converted_from_logic(&ours)),
            ),
            (_, Shape::Bit) => (path, format!("{ours} <= to_stdulogic({theirs})")),
            _ => (path, format!("{ours} <= {theirs}")),
        };
        self.add_statement(format!(
            "process ({source}) variable dotbench_bit : natural; begin\n    \
             dotbench_bit := 0;\n    \
             for dotbench_index in {indices} loop\n      \
             {copy};\n      \
             dotbench_bit := dotbench_bit + 1;\n    \
             end loop;\n  \
             end process"
        ));
        vector
    }

    /// Connects an integer or an enumeration. Returns the signal for VPI.
    fn add_position(&mut self, part: &PortPart<'_>) -> String {
        let (path, subtype) = (&part.path, format!("dotbench_type{}", self.ports.len()));
        self.declare(format!("subtype {subtype} is {}", part.subtype));
        let bounds = format!("{subtype}'pos({subtype}'low), {subtype}'pos({subtype}'high)");
        let vector = self.add_vector(&format!("dotbench_width({bounds})"), part);
        self.add_statement(match part.direction {
            // GHDL 2.0 cannot synthesize `boolean'val`.
            Direction::Input if *part.shape == Shape::Boolean => {
                format!("{path} <= dotbench_to_position({vector}, {bounds}) = 1")
            }
            Direction::Input => {
                format!("{path} <= {subtype}'val(dotbench_to_position({vector}, {bounds}))")
            }
            _ => format!("{vector} <= dotbench_to_bits({subtype}'pos({path}), {vector}'length)"),
        });
        vector
    }
}
