//! Why some TOML does not have the shape of a description, as data and not as serde's text.

use std::fmt;

use serde::de::{self, Expected, Unexpected};

use crate::source::Span;

#[derive(Debug)]
pub struct ShapeError {
    pub cause: Cause,
    /// The key or value that is at fault. Serde does not know it, so the deserializer adds it.
    pub span: Option<Span>,
    /// The way from the top of the description to that key or value.
    pub path: Vec<Segment>,
}

#[derive(Debug)]
pub enum Cause {
    UnknownKey {
        key: String,
        known: &'static [&'static str],
    },
    UnknownWord {
        word: String,
        known: &'static [&'static str],
    },
    MissingKey {
        key: &'static str,
    },
    /// Both texts are only shown, as in "a string".
    WrongKind {
        found: &'static str,
        expected: String,
    },
}

#[derive(Debug)]
pub enum Segment {
    Key(String),
    Index(usize),
}

impl ShapeError {
    fn new(cause: Cause) -> Self {
        Self { cause, span: None, path: Vec::new() }
    }

    pub fn wrong_kind(expected: impl ToString) -> Self {
        Self::new(Cause::WrongKind { found: "", expected: expected.to_string() })
    }

    /// Notes that the error is within the entry `segment` of a table or array.
    pub fn within(mut self, segment: Segment) -> Self {
        self.path.insert(0, segment);
        self
    }

    /// The key whose value is at fault, unless that value is an element of an array.
    pub fn key(&self) -> Option<&str> {
        match self.path.last()? {
            Segment::Key(key) => Some(key),
            Segment::Index(_) => None,
        }
    }
}

impl de::Error for ShapeError {
    fn custom<T: fmt::Display>(message: T) -> Self {
        Self::wrong_kind(message)
    }

    fn invalid_type(_: Unexpected<'_>, expected: &dyn Expected) -> Self {
        Self::wrong_kind(expected)
    }

    fn invalid_value(_: Unexpected<'_>, expected: &dyn Expected) -> Self {
        Self::wrong_kind(expected)
    }

    fn invalid_length(_: usize, expected: &dyn Expected) -> Self {
        Self::wrong_kind(expected)
    }

    fn unknown_variant(word: &str, known: &'static [&'static str]) -> Self {
        Self::new(Cause::UnknownWord { word: word.to_owned(), known })
    }

    fn unknown_field(key: &str, known: &'static [&'static str]) -> Self {
        Self::new(Cause::UnknownKey { key: key.to_owned(), known })
    }

    fn missing_field(key: &'static str) -> Self {
        Self::new(Cause::MissingKey { key })
    }
}

impl fmt::Display for ShapeError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.cause {
            Cause::UnknownKey { key, .. } => write!(formatter, "unknown key `{key}`"),
            Cause::UnknownWord { word, .. } => write!(formatter, "unknown value `{word}`"),
            Cause::MissingKey { key } => write!(formatter, "`{key}` is missing"),
            Cause::WrongKind { found, .. } => write!(formatter, "{found} cannot be used here"),
        }
    }
}

impl std::error::Error for ShapeError {}
