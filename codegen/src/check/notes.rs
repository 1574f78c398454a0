//! Prose as one line of plain text.

use crate::description::{Either, HasNotes};
use crate::model::{Assumption, Notes};

pub fn notes(item: &impl HasNotes) -> Notes {
    let written = item.notes();
    let mut assumptions = Vec::new();
    for assumption in written.assumptions {
        let (text, check) = match assumption {
            Either::Short(text) => (text, None),
            Either::Table(table) => (&table.text, table.check),
        };
        if let Some(text) = one_line(text) {
            assumptions.push(Assumption { text, check });
        }
    }
    Notes {
        doc: written.doc.and_then(one_line),
        mnemonic: written.mnemonic.and_then(one_line),
        source: written.source.and_then(one_line),
        warnings: written.warnings.iter().filter_map(|text| one_line(text)).collect(),
        errata: written.errata.iter().filter_map(|text| one_line(text)).collect(),
        assumptions,
    }
}

/// `None` if the text is blank. Line breaks and indents go, since they would make Markdown blocks.
fn one_line(text: &str) -> Option<String> {
    let visible = text.replace(is_invisible, "");
    let words: Vec<&str> = visible.split(is_gap).filter(|word| !word.is_empty()).collect();
    if words.is_empty() { None } else { Some(words.join(" ")) }
}

/// Soft hyphens and zero-width spaces, which come along when text is copied from a PDF.
fn is_invisible(ch: char) -> bool {
    matches!(ch, '\u{AD}' | '\u{200B}' | '\u{2060}' | '\u{FEFF}')
}

fn is_gap(ch: char) -> bool {
    // rustc refuses these in a comment.
    let reorders_text = matches!(ch, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
    ch.is_whitespace() || ch.is_control() || reorders_text
}
