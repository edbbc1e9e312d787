//! The likely cause of a display that shows the wrong thing.

use crate::display::rules::rule::Rule;

#[derive(serde::Serialize)]
pub struct Hint {
    pub name: &'static str,
    #[serde(rename = "help")]
    pub text: String,
    /// If the cause is certain: its rule, and what shows it.
    #[serde(skip)]
    pub proof: Option<(Rule, String)>,
}

impl Hint {
    /// A hint that fails nothing.
    pub fn guess(name: &'static str, text: impl Into<String>) -> Self {
        Self {
            name,
            text: text.into(),
            proof: None,
        }
    }

    /// A hint that is also a finding of `rule`, with `proof` as its message.
    pub fn certain(rule: Rule, proof: impl Into<String>, text: impl Into<String>) -> Self {
        Self {
            proof: Some((rule, proof.into())),
            ..Self::guess(rule.name(), text)
        }
    }

    /// The same hint, but only as a guess unless `is_certain`.
    pub fn proved_if(self, is_certain: bool) -> Self {
        Self {
            proof: self.proof.filter(|_| is_certain),
            ..self
        }
    }
}
