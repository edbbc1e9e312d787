//! The value that an input has before any process runs: low, or that of its tie.

use std::fmt::Write;

use num_bigint::BigUint;

use crate::hdl::vhdl::types::Shape;
use crate::sim::recipe::Recipe;

pub fn tie_of<'a>(recipe: &'a Recipe, name: &str) -> Option<&'a BigUint> {
    let mut ties = recipe.ties.iter();
    ties.find(|(port, _)| port.eq_ignore_ascii_case(name))
        .map(|(_, value)| value)
}

/// The declaration of a function that gives a port's first value.
pub fn function(
    recipe: &Recipe,
    function: &str,
    port: &str,
    subtype: &str,
    shape: &Shape,
) -> String {
    let mut body = Body {
        recipe,
        declarations: String::new(),
        statements: set_low("dotbench_value", shape, 0),
    };
    body.set_ties("dotbench_value", port, subtype, shape);
    format!(
        "function {function} return {subtype} is\n    \
         variable dotbench_value : {subtype}; variable dotbench_bit : natural; {}\n  \
         begin\n    \
         {}return dotbench_value;\n  \
         end function",
        body.declarations, body.statements
    )
}

struct Body<'a> {
    recipe: &'a Recipe,
    declarations: String,
    statements: String,
}

impl Body<'_> {
    /// `name` is the manifest's name for the `variable`.
    fn set_ties(&mut self, variable: &str, name: &str, subtype: &str, shape: &Shape) {
        if let Shape::Record(members) = shape {
            for member in members {
                let [variable, name] = [variable, name].map(|it| format!("{it}.{}", member.name));
                self.set_ties(&variable, &name, &member.subtype, &member.shape);
            }
        }
        let Some(value) = tie_of(self.recipe, name) else {
            return;
        };
        let bit = |element: &Shape| {
            element.converted_from_logic(&format!("dotbench_bit_of(\"{value:b}\", dotbench_bit)"))
        };
        let _ = match shape.bit_element() {
            Some(element) if element == shape => {
                let bit = bit(element);
                write!(self.statements, "dotbench_bit := 0; {variable} := {bit}; ")
            }
            Some(element) => write!(
                self.statements,
                "dotbench_bit := 0; for dotbench_index in {variable}'reverse_range loop \
                 {variable}(dotbench_index) := {}; dotbench_bit := dotbench_bit + 1; end loop; ",
                bit(element)
            ),
            None if shape.is_discrete() => {
                let own = format!("dotbench_tie{}", self.declarations.len());
                let _ = write!(self.declarations, "subtype {own} is {subtype}; ");
                let position = i32::try_from(value).unwrap_or(i32::MAX);
                let name = name.replace('"', "");
                write!(
                    self.statements,
                    "dotbench_bit := {position}; assert dotbench_bit >= {own}'pos({own}'low) and \
                     dotbench_bit <= {own}'pos({own}'high) report \"the tie of {name} is out of its range\" \
                     severity failure; {variable} := {own}'val(dotbench_bit); "
                )
            }
            None => Ok(()),
        };
    }
}

/// The statements that set every `std_logic` in a variable low. Other types keep their leftmost
/// value. `depth` numbers the loops.
fn set_low(variable: &str, shape: &Shape, depth: usize) -> String {
    match shape {
        Shape::Logic => format!("{variable} := '0'; "),
        Shape::Real => format!("{variable} := 0.0; "),
        Shape::Record(members) => members
            .iter()
            .map(|member| set_low(&format!("{variable}.{}", member.name), &member.shape, depth))
            .collect(),
        Shape::Array {
            element,
            dimensions,
            ..
        } => {
            let indices: Vec<String> = (0..*dimensions)
                .map(|at| format!("dotbench_i{}", depth + at))
                .collect();
            let inner = format!("{variable}({})", indices.join(", "));
            let inner = set_low(&inner, element, depth + dimensions);
            indices
                .iter()
                .zip(1..)
                .fold(inner, |inner, (index, dimension)| {
                    format!("for {index} in {variable}'range({dimension}) loop {inner}end loop; ")
                })
        }
        _ => String::new(),
    }
}
