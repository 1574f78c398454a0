//! Prose as one line of plain text.

use crate::description::{Either, HasNotes};
use crate::model::{Assumption, Notes};

pub fn notes(item: &impl HasNotes) -> Notes {
    let written = item.notes();
    let assumptions = written.assumptions.iter().filter_map(|assumption| {
        let (text, check) = match assumption {
            Either::Short(text) => (text, None),
            Either::Table(table) => (&table.text, table.check),
        };
        one_line(text).map(|text| Assumption { text, check })
    });
    Notes {
        doc: written.doc.and_then(one_line),
        mnemonic: written.mnemonic.and_then(one_line),
        source: written.source.and_then(one_line),
        warnings: written.warnings.iter().filter_map(|text| one_line(text)).collect(),
        errata: written.errata.iter().filter_map(|text| one_line(text)).collect(),
        assumptions: assumptions.collect(),
    }
}

/// Line breaks and indents would make Markdown blocks, and rustc refuses marks that reorder text.
fn one_line(text: &str) -> Option<String> {
    let is_gap = |sign: char| {
        sign.is_whitespace()
            || sign.is_control()
            || matches!(sign, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
    };
    let is_invisible = |sign| matches!(sign, '\u{AD}' | '\u{200B}' | '\u{2060}' | '\u{FEFF}');
    let visible = text.replace(is_invisible, "");
    let words: Vec<&str> = visible.split(is_gap).filter(|word| !word.is_empty()).collect();
    (!words.is_empty()).then(|| words.join(" "))
}
