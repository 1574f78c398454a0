//! A description as it was written: serde types with spans.
//!
//! The JSON Schema comes from the same types, so the doc comment on a key is what an editor shows
//! for it. A new key is a new field of its table's struct: the errors for a misspelt key or a value
//! of the wrong kind then follow by themselves.

mod bus;
mod deserializer;
mod includes;
mod lint;
mod located;
mod matrix;
mod merge;
mod notes;
mod recover;
mod register;
mod root;
mod scalar;
mod shape_error;
mod shape_hints;
mod shapes;
mod syntax;
mod transfers;
mod words;

use std::path::Path;

pub use bus::*;
pub use lint::Lint;
pub use located::*;
pub use matrix::*;
pub use notes::HasNotes;
pub use register::*;
pub use root::*;
pub use scalar::*;
pub use shapes::*;
pub use transfers::*;
pub use words::*;

use crate::diagnostic::Diagnostic;
use crate::source::Sources;

/// Reads `path` and its includes. An item that has an error is left out of the description.
pub fn read(path: &Path, sources: &Sources, errors: &mut Vec<Diagnostic>) -> Option<Description> {
    let files = includes::read_all(path, sources, errors)?;
    let table = merge::merged(files, errors);
    recover::deserialize(table, errors)
}
