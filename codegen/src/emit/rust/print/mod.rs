//! Tokens as a file that reads well in a pull request.
//!
//! The layout is prettyplease's. To parse and lay out code takes three times as long as to make it,
//! though, and most lines are so short and simple that there is nothing to decide. Those are written
//! straight from their tokens, and prettyplease gets the rest.

mod blank_lines;
mod line;
mod pieces;
#[cfg(test)]
mod tests;

use proc_macro2::TokenStream;

pub use self::blank_lines::finish;
use super::{imports, tree};

/// The text of a module that is `depth` levels below `lib.rs`.
pub fn file(code: TokenStream, depth: usize) -> String {
    let code = tree::of(code);
    let import = imports::for_code(&code, depth).map(tree::of).unwrap_or_default();
    finish(&pieces::file(&import, &code))
}
