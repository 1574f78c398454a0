//! Deserializes past errors. Serde stops at the first, so each faulty key is removed in turn, and
//! serde tries again.

use serde::Deserialize;
use toml::Spanned;
use toml::de::{DeString, DeTable, DeValue};

use super::deserializer::ValueDeserializer;
use super::root::Description;
use super::shape_error::{Cause, Segment, ShapeError};
use super::shape_hints::advise;
use crate::diagnostic::Diagnostic;
use crate::source::Span;

/// The top-level tables whose entries stand alone, so that one bad entry does not hide the others.
const COLLECTIONS: &[&str] =
    &["pages", "enums", "registers", "commands", "buffers", "groups", "splits", "rules"];

/// Each retry reads the whole entry again, so this bounds the time.
const MOST_ERRORS_PER_ENTRY: usize = 100;

type Key<'a> = Spanned<DeString<'a>>;
type Value<'a> = Spanned<DeValue<'a>>;

/// The description without the entries that have errors.
pub fn deserialize(table: DeTable<'_>, errors: &mut Vec<Diagnostic>) -> Option<Description> {
    let mut root = Spanned::new(0..0, DeValue::Table(table));
    if let Ok(description) = attempt(&root) {
        return Some(description);
    }
    if let DeValue::Table(table) = root.get_mut() {
        *table = sound_part(std::mem::take(table), errors);
    }
    attempt(&root).ok()
}

fn attempt(root: &Value<'_>) -> Result<Description, ShapeError> {
    Description::deserialize(ValueDeserializer(root))
}

/// Tries each top-level table, or each entry of a collection, as a description of its own.
fn sound_part<'a>(table: DeTable<'a>, errors: &mut Vec<Diagnostic>) -> DeTable<'a> {
    let mut sound = DeTable::new();
    for (key, mut value) in table {
        let is_collection = COLLECTIONS.contains(&key.get_ref().as_ref());
        if is_collection && let DeValue::Table(entries) = value.get_mut() {
            for (name, entry) in std::mem::take(entries) {
                let alone = table_of(&key, table_of(&name, entry.clone()));
                if is_sound(alone, errors) {
                    entries.insert(name, entry);
                }
            }
        } else if !is_sound(table_of(&key, value.clone()), errors) {
            continue;
        }
        sound.insert(key, value);
    }
    sound
}

fn table_of<'a>(key: &Key<'a>, value: Value<'a>) -> Value<'a> {
    let table = DeTable::from_iter([(key.clone(), value)]);
    Spanned::new(0..0, DeValue::Table(table))
}

/// A key that a table lacks for a reason that has been reported: it was removed, or misspelt.
#[derive(PartialEq)]
struct Absence {
    table: Span,
    key: String,
}

/// Reports everything that is wrong with the shape of `root`.
fn is_sound(mut root: Value<'_>, errors: &mut Vec<Diagnostic>) -> bool {
    let mut explained: Vec<Absence> = Vec::new();
    for round in 0..MOST_ERRORS_PER_ENTRY {
        let Err(error) = attempt(&root) else {
            return round == 0;
        };
        let span = error.span.unwrap_or_default();
        let advice = advise(&error);
        let is_explained = match error.cause {
            Cause::MissingKey { key } => {
                explained.contains(&Absence { table: span, key: key.to_owned() })
            }
            _ => false,
        };
        if !is_explained {
            errors.push(Diagnostic::new(span, error.to_string(), advice.hint));
        }
        let Some(table) = remove(&mut root, &error.path) else {
            break;
        };
        for key in [error.key(), advice.meant_key].into_iter().flatten() {
            explained.push(Absence { table, key: key.to_owned() });
        }
    }
    false
}

/// Removes what `path` leads to, and returns the span of the table or array that held it.
fn remove(holder: &mut Value<'_>, path: &[Segment]) -> Option<Span> {
    let span = Span::new(holder.span());
    match (holder.get_mut(), path) {
        (DeValue::Table(table), [Segment::Key(key)]) => {
            table.remove(key.as_str())?;
            Some(span)
        }
        (DeValue::Array(items), [Segment::Index(index)]) => {
            let mut kept = items.to_vec();
            kept.remove(*index);
            *items = kept.into_iter().collect();
            Some(span)
        }
        (DeValue::Table(table), [Segment::Key(key), rest @ ..]) => {
            remove(table.get_mut(key.as_str())?, rest)
        }
        (DeValue::Array(items), [Segment::Index(index), rest @ ..]) => {
            remove(items.get_mut(*index)?, rest)
        }
        _ => None,
    }
}
