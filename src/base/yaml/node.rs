//! A YAML file as a tree of the texts that were typed. YAML's own typing would turn the byte
//! `0x1E` into 30, so the file is read twice: once for its shape, and once for those texts.

use std::collections::HashSet;
use std::fmt;

use serde::de::{DeserializeSeed, Deserializer, Error, MapAccess, SeqAccess, Visitor};

pub enum YamlNode {
    Null,
    Text(String),
    List(Vec<YamlNode>),
    Map(Vec<(String, YamlNode)>),
}

impl YamlNode {
    pub fn parse(text: &str) -> Result<Self, serde_yaml::Error> {
        let shape = ParsePass(None).deserialize(serde_yaml::Deserializer::from_str(text))?;
        ParsePass(Some(&shape)).deserialize(serde_yaml::Deserializer::from_str(text))
    }
}

/// One reading, with the shape that the first one found.
struct ParsePass<'a>(Option<&'a YamlNode>);

impl ParsePass<'_> {
    fn child(&self, at: usize) -> Self {
        match self.0 {
            Some(YamlNode::List(items)) => Self(items.get(at)),
            Some(YamlNode::Map(pairs)) => Self(pairs.get(at).map(|(_, value)| value)),
            _ => Self(None),
        }
    }
}

impl<'de> DeserializeSeed<'de> for ParsePass<'_> {
    type Value = YamlNode;

    fn deserialize<D: Deserializer<'de>>(self, from: D) -> Result<YamlNode, D::Error> {
        if matches!(self.0, Some(YamlNode::Text(_))) {
            from.deserialize_str(self)
        } else {
            from.deserialize_any(self)
        }
    }
}

macro_rules! scalars {
    ($($method:ident $type:ty),*) => {$(
        fn $method<E: Error>(self, value: $type) -> Result<YamlNode, E> {
            Ok(YamlNode::Text(value.to_string()))
        }
    )*};
}

impl<'de> Visitor<'de> for ParsePass<'_> {
    type Value = YamlNode;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("a value without a tag")
    }

    scalars!(
        visit_str &str, visit_bool bool, visit_u64 u64, visit_i64 i64,
        visit_u128 u128, visit_i128 i128, visit_f64 f64
    );

    fn visit_unit<E: Error>(self) -> Result<YamlNode, E> {
        Ok(YamlNode::Null)
    }

    fn visit_none<E: Error>(self) -> Result<YamlNode, E> {
        Ok(YamlNode::Null)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut from: A) -> Result<YamlNode, A::Error> {
        let mut items = Vec::new();
        while let Some(item) = from.next_element_seed(self.child(items.len()))? {
            items.push(item);
        }
        Ok(YamlNode::List(items))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut from: A) -> Result<YamlNode, A::Error> {
        let (mut pairs, mut seen) = (Vec::new(), HashSet::new());
        while let Some(key) = from.next_key::<String>()? {
            if !seen.insert(key.clone()) {
                return Err(A::Error::custom(format!(
                    "the key `{key}` is given twice in the map"
                )));
            }
            let value = from.next_value_seed(self.child(pairs.len()))?;
            pairs.push((key, value));
        }
        Ok(YamlNode::Map(pairs))
    }
}
