//! Names as people write them, and the Rust names that they become.
//!
//! Programs depend on every result here, so no rule may change and no list may grow.

use heck::ToSnakeCase;

/// What `Device` has besides registers and commands.
const DEVICE_METHODS: &[&str] =
    &["i2c", "spi", "vsb", "spi_chain", "vsb_chain", "release", "with_transfer_limit"];

/// Windows refuses these as file names, and `mod.rs` means something else.
const UNUSABLE_FILES: &[&str] = &["aux", "con", "nul", "prn", "mod"];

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

    /// The name of a type or an enum variant.
    pub fn type_name(&self) -> String {
        let mut camel = String::with_capacity(self.snake.len());
        for word in self.snake.split('_') {
            let mut letters = word.chars();
            camel.extend(letters.next().map(|first| first.to_ascii_uppercase()));
            camel.push_str(letters.as_str());
        }
        let taken = camel == "Self";
        escape(camel, taken)
    }

    /// The name of a getter or a struct field.
    pub fn method(&self) -> String {
        escape(self.snake.clone(), is_keyword(&self.snake))
    }

    /// The name of a method of `Device`.
    pub fn device_method(&self) -> String {
        escape(self.method(), DEVICE_METHODS.contains(&self.snake.as_str()))
    }

    /// The name of a module and of its file.
    pub fn module(&self) -> String {
        let taken = is_keyword(&self.snake) || is_unusable_file(&self.snake);
        escape(self.snake.clone(), taken)
    }
}

#[rustfmt::skip]
pub fn is_keyword(word: &str) -> bool {
    matches!(
        word,
        "abstract" | "as" | "async" | "await" | "become" | "box" | "break" | "const"
        | "continue" | "crate" | "do" | "dyn" | "else" | "enum" | "extern" | "false" | "final"
        | "fn" | "for" | "gen" | "if" | "impl" | "in" | "let" | "loop" | "macro" | "match"
        | "mod" | "move" | "mut" | "override" | "priv" | "pub" | "ref" | "return" | "self"
        | "static" | "struct" | "super" | "trait" | "true" | "try" | "type" | "typeof"
        | "unsafe" | "unsized" | "use" | "virtual" | "where" | "while" | "yield"
    )
}

pub fn is_unusable_file(word: &str) -> bool {
    let port = word.strip_prefix("com").or(word.strip_prefix("lpt"));
    let is_port = port.is_some_and(|number| matches!(number.as_bytes(), [b'0'..=b'9']));
    is_port || UNUSABLE_FILES.contains(&word)
}

fn is_snake(text: &str) -> bool {
    let fits = |byte: u8| byte.is_ascii_lowercase() || byte.is_ascii_digit();
    text.split('_').all(|word| !word.is_empty() && word.bytes().all(fits))
}

fn escape(name: String, taken: bool) -> String {
    if taken { name + "_" } else { name }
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
    fn datasheet_values_get_distinct_variant_names() {
        for (text, variant) in [
            ("32kHz", "V32kHz"),
            ("1MHz", "V1MHz"),
            ("1mHz", "V1mHz"),
            ("100Hz", "V100Hz"),
            ("100 Hz", "V100Hz"),
            ("3.3V", "V3p3V"),
            ("I2C", "I2c"),
            ("1", "V1"),
            ("1/8", "V1Over8"),
            ("0.5k", "V0p5k"),
            ("push-pull", "PushPull"),
            ("-6dB", "Minus6dB"),
            ("+6dB", "Plus6dB"),
            ("820µs", "V820us"),
            ("self", "Self_"),
        ] {
            assert_eq!(Name::new(text).unwrap().type_name(), variant);
        }
    }

    #[test]
    fn taken_names_get_a_trailing_underscore() {
        let name = |text| Name::new(text).unwrap();
        assert_eq!(name("type").method(), "type_");
        assert_eq!(name("gen").device_method(), "gen_");
        assert_eq!(name("release").method(), "release");
        assert_eq!(name("release").device_method(), "release_");
        assert_eq!(name("aux").module(), "aux_");
        assert_eq!(name("COM1").module(), "com1_");
    }

    #[test]
    fn names_without_an_ascii_spelling_are_refused() {
        assert_eq!(Name::new("größe"), None);
        assert_eq!(Name::new("--"), None);
    }
}
