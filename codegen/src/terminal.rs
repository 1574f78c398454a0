//! Keeps users' text from acting on the terminal that shows it.

/// Whether a terminal would act on the character, or reorder the text around it.
pub fn is_active(ch: char) -> bool {
    ch.is_control() || matches!(ch, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// `text` on one line, with each such character spelt out, as in `\u{9b}`.
pub fn escaped(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for ch in text.chars() {
        if is_active(ch) {
            shown.extend(ch.escape_default());
        } else {
            shown.push(ch);
        }
    }
    shown
}

/// The same for a message that has several lines.
pub fn escaped_lines(text: &str) -> String {
    text.split('\n').map(escaped).collect::<Vec<_>>().join("\n")
}
