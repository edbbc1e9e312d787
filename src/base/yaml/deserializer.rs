//! Turns parsed YAML into dotbench's types, as people write it: keys and words in any letter
//! case, one value for a list of one, and a bare value for a map with only its first key.

use std::fmt::Display;

use serde::de::value::StringDeserializer;
use serde::de::{self, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};

use super::node::{YamlNode, YamlValue};
use crate::base::nearest::unknown;
use crate::base::number::unsigned;

/// What is wrong, and the keys that lead there, innermost first.
#[derive(Debug, thiserror::Error)]
#[error("{message}")]
pub struct ValueError {
    pub message: String,
    pub keys: Vec<String>,
}

impl ValueError {
    fn under(mut self, key: impl ToString) -> Self {
        self.keys.push(key.to_string());
        self
    }
}

impl de::Error for ValueError {
    fn custom<T: Display>(message: T) -> Self {
        Self {
            message: message.to_string(),
            keys: Vec::new(),
        }
    }

    fn missing_field(key: &'static str) -> Self {
        Self::custom(format!("the key `{key}` is missing"))
    }

    fn invalid_type(found: de::Unexpected<'_>, wanted: &dyn de::Expected) -> Self {
        Self::custom(format!("expected {wanted}, found {found}"))
    }
}

type KnownNames = &'static [&'static str];

fn invalid<T>(message: impl Display) -> Result<T, ValueError> {
    Err(de::Error::custom(message))
}

fn scalar(node: &YamlNode) -> Result<String, ValueError> {
    match &node.value {
        YamlValue::Text(text) => Ok(text.trim().to_owned()),
        YamlValue::Null => invalid("a value is missing here"),
        _ => invalid("expected a single value here, not a list or a map"),
    }
}

/// The one of `names` that `word` spells.
fn known(what: &str, word: &str, names: KnownNames) -> Result<String, ValueError> {
    match names.iter().find(|name| name.eq_ignore_ascii_case(word)) {
        Some(name) => Ok((*name).to_owned()),
        None => invalid(unknown(what, word, names)),
    }
}

pub struct NodeReader<'a>(pub &'a YamlNode);

impl NodeReader<'_> {
    fn entries<'de, V: Visitor<'de>>(
        self,
        names: Option<KnownNames>,
        to: V,
    ) -> Result<V::Value, ValueError> {
        let pairs = match (&self.0.value, names) {
            (YamlValue::Map(pairs), _) => pairs
                .iter()
                .map(|(key, value)| (key.clone(), value))
                .collect(),
            (YamlValue::Null, _) => Vec::new(),
            (YamlValue::List(_), _) | (_, None) => {
                return invalid("expected `key: value` pairs here");
            }
            (_, Some(names)) => vec![(names[0].to_owned(), self.0)],
        };
        to.visit_map(Entries {
            pairs: pairs.into_iter(),
            names,
            current: None,
        })
    }
}

macro_rules! whole_numbers {
    ($($method:ident)*) => {$(
        fn $method<V: Visitor<'de>>(self, to: V) -> Result<V::Value, ValueError> {
            let text = scalar(self.0)?;
            match unsigned(&text).and_then(|number| number.try_into().ok()) {
                Some(number) => to.visit_u64(number),
                None => invalid(format!("expected a whole number, not `{text}`")),
            }
        }
    )*};
}

impl<'de> Deserializer<'de> for NodeReader<'_> {
    type Error = ValueError;

    fn deserialize_any<V: Visitor<'de>>(self, to: V) -> Result<V::Value, ValueError> {
        to.visit_string(scalar(self.0)?)
    }

    /// Text exactly as it was written, for a value in which spaces and line ends count.
    fn deserialize_bytes<V: Visitor<'de>>(self, to: V) -> Result<V::Value, ValueError> {
        match &self.0.value {
            YamlValue::Text(text) => to.visit_str(text),
            _ => self.deserialize_any(to),
        }
    }

    fn deserialize_bool<V: Visitor<'de>>(self, to: V) -> Result<V::Value, ValueError> {
        match scalar(self.0)?.to_lowercase().as_str() {
            "true" | "yes" | "on" => to.visit_bool(true),
            "false" | "no" | "off" => to.visit_bool(false),
            other => invalid(format!("expected `true` or `false`, not `{other}`")),
        }
    }

    whole_numbers!(deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64);

    fn deserialize_option<V: Visitor<'de>>(self, to: V) -> Result<V::Value, ValueError> {
        if matches!(self.0.value, YamlValue::Null) {
            to.visit_none()
        } else {
            to.visit_some(self)
        }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &str,
        to: V,
    ) -> Result<V::Value, ValueError> {
        to.visit_newtype_struct(self)
    }

    fn deserialize_seq<V: Visitor<'de>>(self, to: V) -> Result<V::Value, ValueError> {
        let items = match &self.0.value {
            YamlValue::List(items) => items,
            YamlValue::Null => &[][..],
            _ => std::slice::from_ref(self.0),
        };
        to.visit_seq(Items(items.iter().enumerate()))
    }

    fn deserialize_map<V: Visitor<'de>>(self, to: V) -> Result<V::Value, ValueError> {
        self.entries(None, to)
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &str,
        keys: KnownNames,
        to: V,
    ) -> Result<V::Value, ValueError> {
        self.entries(Some(keys), to)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &str,
        words: KnownNames,
        to: V,
    ) -> Result<V::Value, ValueError> {
        let word = known("word", &scalar(self.0)?, words)?;
        to.visit_enum(StringDeserializer::new(word))
    }

    serde::forward_to_deserialize_any! {
        i8 i16 i32 i64 f32 f64 char str string byte_buf unit unit_struct tuple tuple_struct
        identifier ignored_any
    }
}

struct Items<'a>(std::iter::Enumerate<std::slice::Iter<'a, YamlNode>>);

impl<'de> SeqAccess<'de> for Items<'_> {
    type Error = ValueError;

    fn next_element_seed<T: DeserializeSeed<'de>>(
        &mut self,
        seed: T,
    ) -> Result<Option<T::Value>, ValueError> {
        let read = |(at, item)| {
            seed.deserialize(NodeReader(item))
                .map_err(|error| error.under(at))
        };
        self.0.next().map(read).transpose()
    }
}

struct Entries<'a> {
    pairs: std::vec::IntoIter<(String, &'a YamlNode)>,
    /// The keys that are allowed, or `None` for a map with keys of the user's choosing.
    names: Option<KnownNames>,
    current: Option<(String, &'a YamlNode)>,
}

impl<'de> MapAccess<'de> for Entries<'_> {
    type Error = ValueError;

    fn next_key_seed<K: DeserializeSeed<'de>>(
        &mut self,
        seed: K,
    ) -> Result<Option<K::Value>, ValueError> {
        self.current = self.pairs.next();
        let Some((key, YamlNode { line, .. })) = &self.current else {
            return Ok(None);
        };
        let name = self
            .names
            .map_or_else(|| Ok(key.clone()), |names| known("key", key, names));
        let node = |name| YamlNode {
            line: *line,
            value: YamlValue::Text(name),
        };
        name.and_then(|name| seed.deserialize(NodeReader(&node(name))))
            .map(Some)
            .map_err(|error| error.under(key))
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(
        &mut self,
        seed: V,
    ) -> Result<V::Value, ValueError> {
        let (key, value) = self.current.take().expect("serde asks for the key first");
        seed.deserialize(NodeReader(value))
            .map_err(|error| error.under(key))
    }
}
