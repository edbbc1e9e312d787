//! A YAML file as a tree of the texts that were typed, each with its line. YAML's own typing would
//! turn the byte `0x1E` into 30.

use std::collections::{HashMap, HashSet};

use granit_parser::{Event, Parser, ScalarStyle, StrInput};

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
pub type SyntaxError = (u64, String);

impl YamlNode {
    pub fn parse(text: &str) -> Result<Self, SyntaxError> {
        let mut reader = Reader {
            parser: Parser::new_from_str(text),
            anchors: HashMap::new(),
            values: 0,
            values_from_aliases: 0,
        };
        let root = reader.node(0)?;
        match reader.node(0)? {
            Some(second) => Err((second.line, "it has more than one document".into())),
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

struct Reader<'a> {
    parser: Parser<'a, StrInput<'a>>,
    /// By their numbers, which start at 1. Each has its count of values.
    anchors: HashMap<usize, (YamlNode, usize)>,
    values: usize,
    values_from_aliases: usize,
}

impl Reader<'_> {
    /// `None` at the end of a list, a map or the file.
    fn node(&mut self, depth: usize) -> Result<Option<YamlNode>, SyntaxError> {
        let Some(next) = self.parser.next() else {
            return Ok(None);
        };
        let (event, span) = next.map_err(|it| (it.marker().line() as u64, it.info()))?;
        let (line, values_before) = (span.start.line() as u64, self.values);
        let refuse = |cause: String| Err((line, cause));
        let (anchor, value) = match event {
            Event::SequenceEnd { .. } | Event::MappingEnd { .. } => return Ok(None),
            Event::Alias { anchor_id, .. } => {
                let Some((node, size)) = self.anchors.get(&anchor_id) else {
                    return refuse("an alias is inside its own anchor".into());
                };
                self.values += size;
                self.values_from_aliases += size;
                if self.values_from_aliases > MAX_VALUES_FROM_ALIASES {
                    return refuse("aliases repeat more than the limit of 2^20 values".into());
                }
                (0, node.value.clone())
            }
            Event::Scalar { tag: Some(tag), .. } if !tag.is_yaml_core_schema() => {
                return refuse(format!("`{tag}` is a tag; put it in quotes if it is text"));
            }
            Event::Scalar {
                anchor_id,
                value,
                style,
                ..
            } => {
                // A long text counts as several values.
                self.values += value.len() / 64;
                let is_null = ["", "~", "null", "Null", "NULL"].contains(&&*value);
                if is_null && matches!(style, ScalarStyle::Plain { .. }) {
                    (anchor_id, YamlValue::Null)
                } else {
                    (anchor_id, YamlValue::Text(value.into()))
                }
            }
            _ if depth == MAX_DEPTH => {
                return refuse(format!("it nests deeper than the limit of {MAX_DEPTH}"));
            }
            Event::SequenceStart { anchor_id, .. } => {
                let items = std::iter::from_fn(|| self.node(depth + 1).transpose());
                (anchor_id, YamlValue::List(items.collect::<Result<_, _>>()?))
            }
            Event::MappingStart { anchor_id, .. } => (anchor_id, self.map(depth + 1)?),
            _ => return self.node(depth),
        };
        self.values += 1;
        let node = YamlNode { line, value };
        if anchor > 0 {
            let size = self.values - values_before;
            self.anchors.insert(anchor, (node.clone(), size));
        }
        Ok(Some(node))
    }

    fn map(&mut self, depth: usize) -> Result<YamlValue, SyntaxError> {
        let (mut pairs, mut seen) = (Vec::new(), HashSet::new());
        while let Some(YamlNode { line, value }) = self.node(depth)? {
            let YamlValue::Text(key) = value else {
                return Err((line, "a key must be a word".into()));
            };
            if !seen.insert(key.clone()) {
                return Err((line, format!("the key `{key}` is given twice in the map")));
            }
            pairs.extend(
                self.node(depth)?
                    .map(|node| (key, YamlNode { line, ..node })),
            );
        }
        Ok(YamlValue::Map(pairs))
    }
}

#[cfg(test)]
mod tests {
    use rand::rngs::Xoshiro256PlusPlus;
    use rand::{RngExt, SeedableRng};

    #[test]
    fn any_mix_of_yamls_signs_is_read_or_refused_within_its_lines() {
        let signs =
            "[ ] { } : , - ? & * ! | > ' \" % @ # \\ a !! !< \\x \\U %TAG %YAML --- é \u{1}";
        let pieces = Vec::from_iter(
            signs
                .split(' ')
                .chain(["\n", " ", "\t", ": ", "\n  ", "- "]),
        );
        let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
        for length in (1..12).cycle().take(100_000) {
            let mut piece = |_| pieces[random.random_range(..pieces.len())];
            let text = String::from_iter((0..length).map(&mut piece));
            if let Err((line, _)) = super::YamlNode::parse(&text) {
                assert!(line as usize <= text.lines().count() + 1, "{text:?}");
            }
        }
    }
}
