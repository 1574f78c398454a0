//! Names as people write them, brought into one spelling.
//!
//! Programs depend on every result here, so no rule may change.

use heck::ToSnakeCase;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Name {
    /// Lower-case ASCII words joined by underscores; it starts with a letter.
    pub snake: String,
}

impl Name {
    /// `None` if `text` has no letter or digit, or has a letter with no ASCII spelling.
    pub fn new(text: &str) -> Option<Self> {
        // Most names need no change, and to find that out is much quicker than to convert them.
        let snake = if is_snake(text) { text.to_owned() } else { spell_out(text)?.to_snake_case() };
        let first = snake.chars().next()?;
        let prefix = if first.is_ascii_digit() { "v" } else { "" };
        Some(Self { snake: format!("{prefix}{snake}") })
    }
}

fn is_snake(text: &str) -> bool {
    let fits = |byte: u8| byte.is_ascii_lowercase() || byte.is_ascii_digit();
    text.split('_').all(|word| !word.is_empty() && word.bytes().all(fits))
}

/// Turns the symbols that tell values apart into words, so that `-6dB` and `+6dB` stay distinct.
fn spell_out(text: &str) -> Option<String> {
    let mut words = String::new();
    let mut before = ' ';
    // Whether the word so far is a number, which a unit may follow.
    let mut in_number = false;
    let mut rest = text.chars().peekable();
    while let Some(ch) = rest.next() {
        let digit_follows = rest.peek().is_some_and(char::is_ascii_digit);
        match ch {
            '-' | '−' if digit_follows && !before.is_alphanumeric() => words += " minus ",
            '.' if digit_follows => words += "p",
            '+' => words += " plus ",
            '±' => words += " plus minus ",
            '/' => words += " over ",
            '%' => words += " percent ",
            '<' => words += " below ",
            '>' => words += " above ",
            '°' => words += " deg ",
            '×' => words += "x",
            'µ' | 'μ' => words += "u",
            '\u{3A9}' | '\u{2126}' => words += " ohm ",
            'A'..='Z' if in_number => words.extend([' ', ch]),
            _ if ch.is_ascii_alphanumeric() => words.push(ch),
            _ if ch.is_alphanumeric() => return None,
            _ => words += " ",
        }
        let starts_number = ch.is_ascii_digit() && !before.is_alphanumeric();
        let continues_number = in_number && (ch == '.' || ch.is_ascii_digit());
        in_number = starts_number || continues_number;
        before = ch;
    }
    Some(words)
}

#[cfg(test)]
mod tests {
    use super::Name;

    #[test]
    fn names_without_an_ascii_spelling_are_refused() {
        assert_eq!(Name::new("größe"), None);
        assert_eq!(Name::new("--"), None);
    }
}
