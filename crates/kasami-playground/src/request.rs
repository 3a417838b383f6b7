//! What the page asks.

use std::time::Duration;

use serde::Deserialize;

#[derive(Deserialize)]
pub(crate) struct Request {
    pub(crate) setup: Setup,
    pub(crate) question: Question,
}

/// A grammar and how it is read. An empty setting is left to the library.
#[derive(Default, Deserialize, PartialEq)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct Setup {
    /// The first is in the editor.
    pub(crate) files: Vec<File>,
    pub(crate) notation: String,
    pub(crate) start: String,
    pub(crate) epsilon: String,
    pub(crate) skip: String,
    pub(crate) ignore_case: bool,
    pub(crate) no_precedence: bool,
    pub(crate) unit: String,
    pub(crate) sentential: bool,
}

#[derive(Deserialize, PartialEq)]
pub(crate) struct File {
    pub(crate) name: String,
    pub(crate) text: String,
}

#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "camelCase")]
pub(crate) enum Question {
    Check { inputs: Vec<String> },
    Tree(TreeChoice),
    Count { input: String },
    Derivation(DerivationChoice),
    Table(TableChoice),
    Steps(StepsChoice),
    Facts,
    Samples { length: Option<usize>, seed: u64 },
    Ambiguity { milliseconds: u16 },
    Compare { second: String, milliseconds: u16 },
    Export { subject: Subject, format: Format },
}

impl Question {
    pub(crate) fn search_time(&self) -> Duration {
        match *self {
            Self::Ambiguity { milliseconds } | Self::Compare { milliseconds, .. } => {
                Duration::from_millis(milliseconds.into())
            }
            _ => Duration::ZERO,
        }
    }
}

/// What can be copied or saved.
#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "camelCase")]
pub(crate) enum Subject {
    Tree(TreeChoice),
    Derivation(DerivationChoice),
    Table(TableChoice),
    Steps(StepsChoice),
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) enum Format {
    Latex,
    Markdown,
    Svg,
}

#[derive(Deserialize)]
pub(crate) struct TreeChoice {
    pub(crate) input: String,
    pub(crate) index: u64,
}

#[derive(Deserialize)]
pub(crate) struct DerivationChoice {
    pub(crate) tree: TreeChoice,
    pub(crate) rightmost: bool,
}

#[derive(Deserialize)]
pub(crate) struct TableChoice {
    pub(crate) input: String,
    pub(crate) method: String,
}

#[derive(Deserialize)]
pub(crate) struct StepsChoice {
    pub(crate) form: String,
    pub(crate) method: String,
}
