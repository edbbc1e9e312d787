//! As much of a port's or a generic's type as it takes to connect to it.

use super::entity::declarations;
use super::tokens::{Token, bracketed, joined, split, split_once, starts_with};

/// Types are followed this deep. GHDL reports those that are defined in a circle.
const MAX_DEPTH: usize = 16;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Shape {
    /// `std_logic` or `std_ulogic`.
    Logic,
    Bit,
    Boolean,
    Character,
    /// An integer or any other enumeration.
    Discrete,
    Real,
    Text,
    Array {
        element: Box<Shape>,
        dimensions: usize,
        has_integer_index: bool,
        has_bounds: bool,
    },
    Record(Vec<Member>),
    Other,
}

impl Shape {
    /// The shape of one bit, if this is a bit or a vector of them.
    pub fn bit_element(&self) -> Option<&Self> {
        let element = match self {
            Self::Array {
                element,
                dimensions: 1,
                ..
            } => element,
            _ => self,
        };
        Some(element).filter(|it| matches!(it, Self::Logic | Self::Bit))
    }

    /// Its values are told apart by their positions.
    pub fn is_discrete(&self) -> bool {
        matches!(self, Self::Boolean | Self::Character | Self::Discrete)
    }

    /// An expression of this one-bit shape, from one of `std_logic`.
    pub fn converted_from_logic(&self, logic: &str) -> String {
        match self {
            Self::Bit => format!("to_bit({logic})"),
            _ => logic.into(),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Member {
    pub name: String,
    /// As it was written.
    pub subtype: String,
    pub shape: Shape,
}

/// The types that the sources' packages declare.
pub struct Types<'a> {
    /// Each one's package, and its declaration from `type` or `subtype` to the end of its file.
    declared: Vec<(&'a Token, &'a [Token])>,
}

impl<'a> Types<'a> {
    /// Of two types with one name, that of a package which the `context` names is taken.
    pub fn new(files: &'a [Vec<Token>], context: &[Token]) -> Self {
        let mut declared = Vec::new();
        for file in files {
            let mut package = None;
            for rest in (0..file.len()).map(|at| &file[at..]) {
                let is = |words| starts_with(rest, words);
                if is(&["package", "_", "is"]) {
                    package = Some(&rest[1]);
                } else if is(&["package", "body", "_", "is"]) || is(&["architecture", "_", "of"]) {
                    package = None;
                } else if is(&["type", "_", "is"]) || is(&["subtype", "_", "is"]) {
                    declared.extend(package.map(|package| (package, rest)));
                }
            }
        }
        declared.sort_by_key(|(package, _)| !context.iter().any(|it| it.is(&package.word)));
        Self { declared }
    }

    pub fn shape_of(&self, subtype: &[Token]) -> Shape {
        self.shape(subtype, 0)
    }

    fn shape(&self, subtype: &[Token], depth: usize) -> Shape {
        // A resolution function may come before the type's name, and a constraint after it.
        let subtype = bracketed(subtype).map_or(subtype, |(_, rest)| rest);
        let end = subtype.iter().position(|it| it.is("(") || it.is("range"));
        let (package, name) = match &subtype[..end.unwrap_or(subtype.len())] {
            _ if depth == MAX_DEPTH => return Shape::Other,
            [.., package, dot, name] if dot.is(".") => (Some(package), name),
            [.., name] => (None, name),
            [] => return Shape::Other,
        };
        let declared = self.declared.iter().find(|(owner, declaration)| {
            declaration[1].is(&name.word) && package.is_none_or(|it| it.is(&owner.word))
        });
        let mut shape = match declared {
            Some((_, declaration)) => self
                .declared_shape(declaration, depth + 1)
                .unwrap_or(Shape::Other),
            None => standard_shape(&name.word),
        };
        if let Shape::Array { has_bounds, .. } = &mut shape {
            *has_bounds |= end.is_some();
        }
        shape
    }

    fn declared_shape(&self, declaration: &[Token], depth: usize) -> Option<Shape> {
        let (header, definition) = declaration.split_at(3);
        let (first, rest) = definition.split_first()?;
        Some(match &*first.word {
            _ if header[0].is("subtype") => self.shape(split_once(definition, ";")?.0, depth),
            "record" => {
                let members = declarations(split_once(rest, "end")?.0).into_iter();
                let members = members.map(|member| Member {
                    name: member.name.text.clone(),
                    subtype: joined(member.subtype),
                    shape: self.shape(member.subtype, depth),
                });
                Shape::Record(members.collect())
            }
            "array" => {
                let (dimensions, rest) = bracketed(rest)?;
                Shape::Array {
                    element: self.shape(split_once(rest.get(1..)?, ";")?.0, depth).into(),
                    dimensions: split(dimensions, ",").len(),
                    has_bounds: !dimensions.iter().any(|it| it.is("<")),
                    has_integer_index: dimensions.iter().any(|it| {
                        ["integer", "natural", "positive"].contains(&&*it.word)
                            || it.word.parse::<u32>().is_ok()
                    }),
                }
            }
            "(" => Shape::Discrete,
            // A real or a physical type has a range too.
            "range" => {
                let (range, _) = split_once(rest, ";")?;
                let is_integer = !range.iter().any(|it| it.is(".") || it.is("units"));
                if is_integer {
                    Shape::Discrete
                } else {
                    Shape::Other
                }
            }
            _ => Shape::Other,
        })
    }
}

/// A type of the libraries `std` and `ieee`.
fn standard_shape(name: &str) -> Shape {
    let vector_of = |element: Shape| Shape::Array {
        element: element.into(),
        dimensions: 1,
        has_integer_index: true,
        has_bounds: false,
    };
    let name = name.trim_start_matches("unresolved_");
    match name.trim_start_matches("u_") {
        "std_logic" | "std_ulogic" | "x01" | "x01z" | "ux01" | "ux01z" => Shape::Logic,
        "std_logic_vector" | "std_ulogic_vector" | "unsigned" | "signed" | "ufixed" | "sfixed" => {
            vector_of(Shape::Logic)
        }
        "bit" => Shape::Bit,
        "bit_vector" => vector_of(Shape::Bit),
        "boolean" => Shape::Boolean,
        "integer" | "natural" | "positive" => Shape::Discrete,
        "character" => Shape::Character,
        "real" => Shape::Real,
        "string" => Shape::Text,
        _ => Shape::Other,
    }
}
