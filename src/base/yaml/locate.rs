//! Finds the line of a key. The YAML library tells positions only in errors, so this walks the
//! text again and fails on purpose at the wanted place.

use std::fmt;

use serde::de::{DeserializeSeed, Deserializer, Error, IgnoredAny, MapAccess, SeqAccess, Visitor};

/// The line, counted from 1, of the key or list item that `keys` lead to.
pub fn line(text: &str, keys: &[&str]) -> Option<u64> {
    let error = Walk(keys)
        .deserialize(serde_yaml::Deserializer::from_str(text))
        .err()?;
    error.location().map(|at| at.line() as u64)
}

/// Follows the keys that are left. Scalars are refused by `Visitor`'s defaults.
struct Walk<'a>(&'a [&'a str]);

impl<'de> DeserializeSeed<'de> for Walk<'_> {
    type Value = ();
    fn deserialize<D: Deserializer<'de>>(self, from: D) -> Result<(), D::Error> {
        from.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Walk<'_> {
    type Value = ();

    fn expecting(&self, _: &mut fmt::Formatter<'_>) -> fmt::Result {
        Ok(())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        let (first, rest) = self
            .0
            .split_first()
            .ok_or_else(|| A::Error::custom("here"))?;
        for _ in 0..first.parse().unwrap_or(0) {
            items.next_element::<IgnoredAny>()?;
        }
        items.next_element_seed(Walk(rest))?;
        while items.next_element::<IgnoredAny>()?.is_some() {}
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<(), A::Error> {
        let (name, rest) = self
            .0
            .split_first()
            .ok_or_else(|| A::Error::custom("here"))?;
        while let Some(matches) = entries.next_key_seed(Key {
            name,
            is_last: rest.is_empty(),
        })? {
            if matches {
                entries.next_value_seed(Walk(rest))?;
            } else {
                entries.next_value::<IgnoredAny>()?;
            }
        }
        Ok(())
    }
}

/// Tells whether a key is the wanted one, and fails on it if it ends the walk.
struct Key<'a> {
    name: &'a str,
    is_last: bool,
}

impl<'de> DeserializeSeed<'de> for Key<'_> {
    type Value = bool;
    fn deserialize<D: Deserializer<'de>>(self, from: D) -> Result<bool, D::Error> {
        from.deserialize_str(self)
    }
}

impl Visitor<'_> for Key<'_> {
    type Value = bool;

    fn expecting(&self, _: &mut fmt::Formatter<'_>) -> fmt::Result {
        Ok(())
    }

    fn visit_str<E: Error>(self, key: &str) -> Result<bool, E> {
        let matches = key.eq_ignore_ascii_case(self.name);
        if matches && self.is_last {
            Err(E::custom("here"))
        } else {
            Ok(matches)
        }
    }
}
