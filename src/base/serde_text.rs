//! Types that are written as text in files.

/// Makes a type that has `Display` and `FromStr` read and write as that text in files.
macro_rules! serde_as_text {
    ($type:ty) => {
        impl serde::Serialize for $type {
            fn serialize<S: serde::Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
                out.collect_str(self)
            }
        }

        impl<'de> serde::Deserialize<'de> for $type {
            fn deserialize<D: serde::Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
                let text = <String as serde::Deserialize>::deserialize(from)?;
                text.parse().map_err(serde::de::Error::custom)
            }
        }
    };
}
pub(crate) use serde_as_text;

/// Text in which spaces and line ends count, and which is therefore not trimmed.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
pub struct Verbatim(pub String);

impl<'de> serde::Deserialize<'de> for Verbatim {
    fn deserialize<D: serde::Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        struct Text;
        impl serde::de::Visitor<'_> for Text {
            type Value = Verbatim;

            fn expecting(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                out.write_str("text")
            }

            fn visit_str<E>(self, text: &str) -> Result<Verbatim, E> {
                Ok(Verbatim(text.into()))
            }

            fn visit_bytes<E>(self, text: &[u8]) -> Result<Verbatim, E> {
                Ok(Verbatim(String::from_utf8_lossy(text).into()))
            }
        }
        from.deserialize_bytes(Text)
    }
}
