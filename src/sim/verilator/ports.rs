//! The ports of a module, and their types.

use std::collections::HashMap;

use super::source;
use super::tree::{Node, Tree};
use crate::hdl::layout::Layout;
use crate::hdl::port::Direction;

/// As much of a port's type as it takes to connect to it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum PortShape {
    /// Any packed type.
    Bits(Layout),
    Real,
    UnpackedArray(Box<PortShape>),
    UnpackedStruct(Vec<PortShape>),
    /// A string, a class or the like.
    Other,
}

impl PortShape {
    /// Its number of bits, or 0 if it is not packed.
    pub fn width(&self) -> u32 {
        self.layout().map_or(0, |layout| layout.width())
    }

    pub fn layout(&self) -> Option<Layout> {
        match self {
            Self::Bits(layout) => Some(layout.clone()),
            _ => None,
        }
    }
}

pub fn direction(variable: &Node) -> Option<Direction> {
    match variable.get("dir").to_lowercase().as_str() {
        "input" => Some(Direction::Input),
        "output" => Some(Direction::Output),
        "inout" => Some(Direction::Inout),
        _ => None,
    }
}

/// The variables that are a module's ports.
pub fn ports_of(module: &Node) -> impl Iterator<Item = (&Node, Direction)> {
    let variables = module.children_of_kind("var");
    variables.filter_map(|variable| Some((variable, direction(variable)?)))
}

/// The design's data types.
pub struct Types<'a> {
    tree: &'a Tree,
    source: &'a str,
    by_id: HashMap<&'a str, &'a Node>,
}

impl<'a> Types<'a> {
    pub fn new(tree: &'a Tree, source: &'a str) -> Self {
        let types = tree
            .root
            .descendants()
            .filter(|node| node.kind.ends_with("dtype"));
        Self {
            tree,
            source,
            by_id: types.map(|node| (node.get("id"), node)).collect(),
        }
    }

    pub fn shape_of(&self, variable: &Node) -> PortShape {
        self.shape(variable.get("dtype_id"))
    }

    fn shape(&self, id: &str) -> PortShape {
        let Some(node) = self.by_id.get(id) else {
            return PortShape::Other;
        };
        let inner = || self.shape(node.get("sub_dtype_id"));
        let member_nodes = || node.children_of_kind("memberdtype");
        let members = || member_nodes().map(|member| self.shape(member.get("sub_dtype_id")));
        match node.kind.as_str() {
            "basicdtype" => basic_shape(node),
            "refdtype" | "enumdtype" | "constdtype" => inner(),
            "packarraydtype" => match array_range(node).zip(inner().layout()) {
                Some(([left, right], element)) => PortShape::Bits(Layout::Array {
                    left,
                    right,
                    element: element.into(),
                }),
                None => PortShape::Other,
            },
            "unpackarraydtype" => PortShape::UnpackedArray(inner().into()),
            "structdtype" if self.is_packed(node) => {
                let named = member_nodes().zip(members());
                let named =
                    named.map(|(member, shape)| Some((member.name().into(), shape.layout()?)));
                named
                    .collect::<Option<_>>()
                    .map_or(PortShape::Other, |it| PortShape::Bits(Layout::Struct(it)))
            }
            "structdtype" => PortShape::UnpackedStruct(members().collect()),
            "uniondtype" if self.is_packed(node) => PortShape::Bits(Layout::flat(
                members().map(|it| it.width()).max().unwrap_or(1),
            )),
            _ => PortShape::Other,
        }
    }

    fn is_packed(&self, node: &Node) -> bool {
        if !node.slot.is_empty() {
            return node.get("packed") == "true";
        }
        // The XML does not say, so the declaration is read.
        let declaration = self
            .tree
            .position(node)
            .and_then(|(file, line, column)| source::text_at(self.source, file, line, column));
        let head = declaration.and_then(|text| text.split('{').next());
        head.is_none_or(|head| head.contains("packed"))
    }
}

fn basic_shape(node: &Node) -> PortShape {
    let (left, right) = node
        .get("range")
        .split_once(':')
        .unwrap_or((node.get("left"), node.get("right")));
    let bound = |text: &str| text.parse::<i32>().unwrap_or(0);
    let keyword = Some(node.get("keyword"))
        .filter(|keyword| !keyword.is_empty())
        .unwrap_or(node.name());
    match keyword {
        "real" | "shortreal" | "realtime" => PortShape::Real,
        "string" | "chandle" | "event" => PortShape::Other,
        _ => PortShape::Bits(Layout::vector(bound(left), bound(right))),
    }
}

/// The two bounds are constants such as `32'sh3`.
fn array_range(array: &Node) -> Option<[i32; 2]> {
    let bound = |constant: &Node| {
        let (_, digits) = constant.name().split_once('h')?;
        u64::from_str_radix(digits, 16).ok().map(|bits| bits as i32)
    };
    let bounds: Vec<i32> = array.all("const").filter_map(bound).collect();
    bounds.try_into().ok()
}
