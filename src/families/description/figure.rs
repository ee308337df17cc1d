//! A named value of an answer: a key of the JSON, a line of the summary, or both.

use std::borrow::Cow;

use serde_json::Value;

use crate::model::{EdgeId, NodeId};

/// A value. Nodes and edges stay ids, so that each format can name them in its own way.
#[derive(Clone, Debug)]
pub enum Datum<'a> {
    /// Anything that names no node or edge.
    Plain(Value),
    Node(NodeId),
    Edge(EdgeId),
    Nodes(Cow<'a, [NodeId]>),
    /// Named by their ends.
    Edges(&'a [EdgeId]),
    /// Named by their positions in the file, from 1, which tell parallel edges apart.
    EdgeNumbers(&'a [EdgeId]),
}

impl<Plain: Into<Value>> From<Plain> for Datum<'_> {
    fn from(value: Plain) -> Self {
        Self::Plain(value.into())
    }
}

/// Where in the summary a figure stands.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Place {
    BeforeObjective,
    AfterObjective,
    AfterBound,
}

/// The summary leaves out a figure whose value is null.
#[derive(Clone, Debug)]
pub struct Figure<'a> {
    /// Its name in the JSON, if it is stored.
    pub key: Option<&'static str>,
    /// Its name in the summary, if it is shown. Two blanks in front mark a part of the line above.
    pub caption: Option<String>,
    pub value: Datum<'a>,
    /// Shown in brackets after the value.
    pub note: Option<String>,
    pub place: Place,
}

impl<'a> Figure<'a> {
    /// Stored under `key`, and shown after the objective.
    pub fn new(key: &'static str, value: impl Into<Datum<'a>>) -> Self {
        Self::stored(key, value).captioned(&key.replace('_', " "))
    }

    /// For the JSON alone.
    pub fn stored(key: &'static str, value: impl Into<Datum<'a>>) -> Self {
        Self { key: Some(key), caption: None, value: value.into(), note: None, place: Place::AfterObjective }
    }

    /// For the summary alone.
    pub fn shown(caption: &'static str, value: impl Into<Datum<'a>>) -> Self {
        Self { key: None, ..Self::stored(caption, value).captioned(caption) }
    }

    #[must_use]
    pub fn captioned(self, caption: &str) -> Self {
        Self { caption: Some(caption.to_owned()), ..self }
    }

    #[must_use]
    pub fn noted(self, note: String) -> Self {
        Self { note: Some(note), ..self }
    }

    #[must_use]
    pub fn placed(self, place: Place) -> Self {
        Self { place, ..self }
    }
}
