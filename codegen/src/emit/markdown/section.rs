//! A heading and what stands under it.

use serde::Serialize;

use crate::emit::traffic::Access;
use crate::model::Notes;
use crate::wording::text;

/// Its parts are written in this order. All but `facts` and `listings` are Markdown already.
#[derive(Default, Serialize)]
pub struct Section {
    /// With its `#` signs.
    pub heading: String,
    pub prose: Vec<String>,
    /// Plain sentences for a list.
    pub facts: Vec<String>,
    pub listings: Vec<Listing>,
    /// The headings of the table.
    pub columns: Vec<&'static str>,
    pub rows: Vec<Vec<String>>,
}

/// Lines in a fixed-width font, which hold no text from the description.
#[derive(Serialize)]
pub struct Listing {
    /// Plain text.
    pub caption: String,
    pub lines: Vec<String>,
}

impl Section {
    pub fn chapter(title: &str) -> Self {
        Self { heading: format!("## {title}"), ..Self::default() }
    }

    /// A section within a chapter.
    pub fn item(title: &str, notes: &Notes) -> Self {
        Self { heading: format!("### {title}"), prose: text::prose(notes, ""), ..Self::default() }
    }
}

/// An item's notes and some plain sentences, on one line.
pub fn cell(notes: &Notes, facts: &[String]) -> String {
    text::prose(notes, &text::markdown(&facts.join(" "))).join(" ")
}

pub fn code(text: impl std::fmt::Display) -> String {
    format!("`{text}`")
}

/// Several pieces of code, with commas between them.
pub fn codes(texts: &[String]) -> String {
    texts.iter().map(code).collect::<Vec<_>>().join(", ")
}

/// Such as ``I2C write `[01 ??]`, I2C read `[01 < ??]` ``.
pub fn bytes(accesses: &[Access<'_>]) -> String {
    let text = |access: &Access<'_>| format!("{} {}", access.label(), code(&access.traffic));
    accesses.iter().map(text).collect::<Vec<_>>().join(", ")
}
