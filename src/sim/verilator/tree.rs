//! The elaborated design, as `--json-only` describes it, or `--xml-only` on older versions.
//! Both are read into the same tree, which has the XML's names for nodes and attributes.

use std::collections::HashMap;

use serde::Deserialize;
use serde_json::Value;

/// The JSON's names that differ from the XML's by more than letter case.
const JSON_KINDS: [(&str, &str); 3] = [
    ("CELL", "instance"),
    ("PIN", "port"),
    ("ASSIGNW", "contassign"),
];
const JSON_ATTRIBUTES: [(&str, &str); 4] = [
    ("addr", "id"),
    ("dtypep", "dtype_id"),
    ("refDTypep", "sub_dtype_id"),
    ("direction", "dir"),
];

#[derive(Debug, Default)]
pub struct Node {
    pub kind: String,
    /// The JSON's name for the operand that this node is of its parent. The XML has none.
    pub slot: String,
    attributes: HashMap<String, String>,
    pub children: Vec<Node>,
}

pub struct Tree {
    pub root: Node,
    /// The names of the source files, by the letters that stand for them in locations.
    files: HashMap<String, String>,
}

impl Node {
    /// An attribute's value, which is empty if the node lacks it.
    pub fn get(&self, attribute: &str) -> &str {
        self.attributes.get(attribute).map_or("", String::as_str)
    }

    pub fn name(&self) -> &str {
        self.get("name")
    }

    /// The direction of a connection or of a modport's entry, as the XML or the JSON spells it.
    pub fn any_direction(&self) -> &str {
        Some(self.get("direction"))
            .filter(|it| !it.is_empty())
            .unwrap_or(self.get("dir"))
    }

    pub fn is_parameter(&self) -> bool {
        let keys = ["param", "localparam", "isParam"];
        keys.iter().any(|key| self.get(key) == "true")
    }

    /// Whether it is a variable that stands for an interface.
    pub fn is_interface(&self) -> bool {
        self.get("vartype") == "ifaceref" || self.get("varType") == "IFACEREF"
    }

    /// An operand, by its slot in the JSON and its position in the XML.
    pub fn operand(&self, slot: &str, position: usize) -> Option<&Node> {
        let by_position = self.children.get(position).filter(|it| it.slot.is_empty());
        by_position.or(self.children.iter().find(|child| child.slot == slot))
    }

    /// This node and all below it, in the order of the source.
    pub fn descendants(&self) -> impl Iterator<Item = &Node> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let node = pending.pop()?;
            pending.extend(node.children.iter().rev());
            Some(node)
        })
    }

    pub fn all<'a>(&'a self, kind: &'a str) -> impl Iterator<Item = &'a Node> {
        self.descendants().filter(move |node| node.kind == kind)
    }

    pub fn children_of_kind<'a>(&'a self, kind: &'a str) -> impl Iterator<Item = &'a Node> {
        self.children.iter().filter(move |child| child.kind == kind)
    }

    fn from_xml(element: roxmltree::Node<'_, '_>) -> Self {
        let attributes = element.attributes();
        let children = element.children().filter(|child| child.is_element());
        Self {
            kind: element.tag_name().name().into(),
            slot: String::new(),
            attributes: attributes
                .map(|it| (it.name().into(), it.value().into()))
                .collect(),
            children: children.map(Self::from_xml).collect(),
        }
    }

    fn from_json(slot: &str, object: &Value) -> Self {
        let renamed = |table: &[(&str, &str)], name: &str| {
            let entry = table.iter().find(|(json, _)| *json == name);
            entry.map(|(_, xml)| xml.to_string())
        };
        let kind = object["type"].as_str().unwrap_or_default();
        let kind = renamed(&JSON_KINDS, kind).unwrap_or(kind.to_lowercase());
        let mut node = Self {
            kind,
            slot: slot.into(),
            ..Self::default()
        };
        for (key, value) in object.as_object().into_iter().flatten() {
            if let Some(children) = value.as_array() {
                node.children
                    .extend(children.iter().map(|child| Self::from_json(key, child)));
            } else {
                let text = value
                    .as_str()
                    .map_or_else(|| value.to_string(), String::from);
                node.attributes
                    .insert(renamed(&JSON_ATTRIBUTES, key).unwrap_or(key.clone()), text);
            }
        }
        node
    }
}

impl Tree {
    pub fn from_xml(text: &str) -> Result<Self, String> {
        // A string parameter may hold control characters, which XML forbids.
        let text = (1..32).fold(text.to_owned(), |text, code| {
            text.replace(&format!("&#{code};"), "?")
        });
        let document = roxmltree::Document::parse(&text).map_err(|error| error.to_string())?;
        let root = Node::from_xml(document.root_element());
        let files = root
            .all("file")
            .map(|file| (file.get("id").into(), file.get("filename").into()))
            .collect();
        Ok(Self { root, files })
    }

    pub fn from_json(text: &str, meta_text: &str) -> Result<Self, String> {
        let parse = |text: &str| {
            let text = without_octal_escapes(text);
            let mut reader = serde_json::Deserializer::from_str(&text);
            reader.disable_recursion_limit();
            Value::deserialize(&mut reader).map_err(|error| error.to_string())
        };
        let meta = parse(meta_text)?;
        let file_name = |file: &Value| file["filename"].as_str().unwrap_or_default().to_owned();
        let files = meta["files"].as_object().into_iter().flatten();
        let files = files.map(|(id, it)| (id.clone(), file_name(it))).collect();
        let root = Node::from_json("", &parse(text)?);
        Ok(Self { root, files })
    }

    /// The modules, of which the first is the top.
    pub fn modules(&self) -> impl Iterator<Item = &Node> {
        // The JSON has a module of its own, `@CONST-POOL@`.
        self.root
            .all("module")
            .filter(|module| !module.name().starts_with('@'))
    }

    /// The module or interface that an instance is of.
    pub fn module_of(&self, instance: &Node) -> Option<&Node> {
        let netlist = self.root.children_of_kind("netlist").next();
        let items = netlist.unwrap_or(&self.root).children.iter();
        items
            .filter(|child| matches!(child.kind.as_str(), "module" | "iface"))
            .find(|module| match instance.get("modp") {
                "" => module.name() == instance.get("defName"),
                id => module.get("id") == id,
            })
    }

    /// The file, the line and the column at which a node begins.
    pub fn position(&self, node: &Node) -> Option<(&str, usize, usize)> {
        let mut fields = node.get("loc").split([',', ':']);
        let file = self.files.get(fields.next()?)?;
        let mut number = || fields.next()?.parse().ok();
        Some((file, number()?, number()?))
    }

    /// "top.sv:12"
    pub fn location(&self, node: &Node) -> Option<String> {
        self.position(node)
            .map(|(file, line, _)| format!("{file}:{line}"))
    }
}

/// Verilator writes a byte that is not printable ASCII as C does, such as `\303`, which JSON
/// does not allow. This puts the bytes back, and a space in place of a control character.
fn without_octal_escapes(text: &str) -> String {
    let mut bytes = Vec::new();
    let mut rest = text;
    while let Some((before, after)) = rest.split_once('\\') {
        bytes.extend(before.bytes());
        let digits = after.get(..3);
        match digits.and_then(|digits| u8::from_str_radix(digits, 8).ok()) {
            Some(byte) => {
                bytes.push(byte.max(b' '));
                rest = &after[3..];
            }
            None => {
                let escaped = after.chars().next().map_or(0, char::len_utf8);
                bytes.push(b'\\');
                bytes.extend(after[..escaped].bytes());
                rest = &after[escaped..];
            }
        }
    }
    bytes.extend(rest.bytes());
    String::from_utf8_lossy(&bytes).into_owned()
}
