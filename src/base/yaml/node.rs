//! A YAML file as a tree of the texts that were typed, each with its line. YAML's own typing would
//! turn the byte `0x1E` into 30.

use std::collections::{HashMap, HashSet};

use libyaml_safer::{Event, EventData, Parser, ScalarStyle};

const MAX_DEPTH: usize = 32;
/// Each alias is a copy, so a few lines could otherwise fill the memory.
const MAX_VALUES_FROM_ALIASES: usize = 1 << 20;

#[derive(Clone)]
pub struct YamlNode {
    /// Counted from 1. For a value in a map, it is the key's line.
    pub line: u64,
    pub value: YamlValue,
}

#[derive(Clone)]
pub enum YamlValue {
    Null,
    Text(String),
    List(Vec<YamlNode>),
    Map(Vec<(String, YamlNode)>),
}

/// The line, and the cause.
pub type SyntaxError = (Option<u64>, String);

impl YamlNode {
    pub fn parse(text: &str) -> Result<Self, SyntaxError> {
        let mut reader = Reader::default();
        reader.parser.set_input(text.as_bytes());
        let root = reader.node(0)?;
        match reader.node(0)? {
            Some(second) => Err((Some(second.line), "it has more than one document".into())),
            None => Ok(root.unwrap_or(Self {
                line: 1,
                value: YamlValue::Null,
            })),
        }
    }

    /// The value under a key, in any letter case, or at a position in a list.
    pub fn get(&self, key: &str) -> Option<&Self> {
        match &self.value {
            YamlValue::List(items) => items.get(key.parse().unwrap_or(0)),
            YamlValue::Map(pairs) => {
                let found = pairs.iter().find(|(it, _)| it.eq_ignore_ascii_case(key));
                found.map(|(_, value)| value)
            }
            _ => None,
        }
    }
}

#[derive(Default)]
struct Reader<'a> {
    parser: Parser<&'a [u8]>,
    /// Each with its number of values.
    anchors: HashMap<String, (YamlNode, usize)>,
    values: usize,
    values_from_aliases: usize,
}

impl Reader<'_> {
    /// `None` at the end of a list, a map or the file.
    fn node(&mut self, depth: usize) -> Result<Option<YamlNode>, SyntaxError> {
        let Event {
            data, start_mark, ..
        } = self.parser.parse().map_err(|error| {
            (
                error.problem_mark().map(|at| at.line + 1),
                error.problem().into(),
            )
        })?;
        let (line, values_before) = (start_mark.line + 1, self.values);
        let refuse = |cause: String| Err((Some(line), cause));
        let (anchor, value) = match data {
            EventData::StreamStart { .. }
            | EventData::DocumentStart { .. }
            | EventData::DocumentEnd { .. } => return self.node(depth),
            EventData::StreamEnd | EventData::SequenceEnd | EventData::MappingEnd => {
                return Ok(None);
            }
            EventData::Alias { anchor } => {
                let Some((node, size)) = self.anchors.get(&anchor) else {
                    return refuse(format!("there is no anchor `{anchor}`"));
                };
                self.values += size;
                self.values_from_aliases += size;
                if self.values_from_aliases > MAX_VALUES_FROM_ALIASES {
                    return refuse("aliases repeat more than the limit of 2^20 values".into());
                }
                (None, node.value.clone())
            }
            EventData::Scalar { tag: Some(tag), .. } if tag.starts_with('!') => {
                return refuse(format!(
                    "`{tag}` is a tag; put quotes around it if it is text"
                ));
            }
            EventData::Scalar {
                anchor,
                value,
                style,
                ..
            } => {
                // A long text counts as several values.
                self.values += value.len() / 64;
                let is_null = ["", "~", "null", "Null", "NULL"].contains(&value.as_str());
                if is_null && style == ScalarStyle::Plain {
                    (anchor, YamlValue::Null)
                } else {
                    (anchor, YamlValue::Text(value))
                }
            }
            _ if depth == MAX_DEPTH => {
                return refuse(format!(
                    "lists and maps nest deeper than the limit of {MAX_DEPTH}"
                ));
            }
            EventData::SequenceStart { anchor, .. } => {
                let items = std::iter::from_fn(|| self.node(depth + 1).transpose());
                (anchor, YamlValue::List(items.collect::<Result<_, _>>()?))
            }
            EventData::MappingStart { anchor, .. } => (anchor, self.map(depth + 1)?),
        };
        self.values += 1;
        let node = YamlNode { line, value };
        if let Some(name) = anchor {
            self.anchors
                .insert(name, (node.clone(), self.values - values_before));
        }
        Ok(Some(node))
    }

    fn map(&mut self, depth: usize) -> Result<YamlValue, SyntaxError> {
        let (mut pairs, mut seen) = (Vec::new(), HashSet::new());
        while let Some(YamlNode { line, value }) = self.node(depth)? {
            let YamlValue::Text(key) = value else {
                return Err((Some(line), "a key must be a word".into()));
            };
            if !seen.insert(key.clone()) {
                return Err((
                    Some(line),
                    format!("the key `{key}` is given twice in the map"),
                ));
            }
            pairs.extend(
                self.node(depth)?
                    .map(|node| (key, YamlNode { line, ..node })),
            );
        }
        Ok(YamlValue::Map(pairs))
    }
}
