//! Text from a capture, for messages.

/// Longer text is cut.
const MOST_CHARACTERS: usize = 60;

/// `text` in backticks, with no character that a terminal would act on.
pub fn quoted(text: &str) -> String {
    let shown: String = text.chars().take(MOST_CHARACTERS).collect();
    let ellipsis = if shown.len() < text.len() { "..." } else { "" };
    format!("`{}{ellipsis}`", shown.escape_debug())
}
