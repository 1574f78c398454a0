//! How a name is spelt in Rust.
//!
//! Programs depend on every result here, so no rule may change and no list may grow.

use heck::ToUpperCamelCase;

use crate::model::{Chip, FieldId, FieldKind, Name};

/// What `Device` has besides registers and commands.
const DEVICE_METHODS: &[&str] =
    &["i2c", "spi", "vsb", "spi_chain", "vsb_chain", "release", "with_transfer_limit"];

/// Windows refuses these as file names, and `mod.rs` means something else.
const UNUSABLE_FILES: &[&str] = &["aux", "con", "nul", "prn", "mod"];

impl Name {
    /// The name of a type or an enum variant.
    pub fn type_name(&self) -> String {
        let camel = self.snake.to_upper_camel_case();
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

#[doc(hidden)]
impl Chip {
    /// A code of a field as its value's name, `true`, `false` or a hex number.
    pub fn code_label(&self, at: FieldId, code: u64) -> String {
        let field = self.field(at);
        match self.values_of(field).and_then(|values| values.value_of(code)) {
            Some(value) => value.name.type_name(),
            None if field.kind == FieldKind::Bool => (code == 1).to_string(),
            None => format!("{code:#04X}"),
        }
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

fn escape(name: String, taken: bool) -> String {
    if taken { name + "_" } else { name }
}

#[cfg(test)]
mod tests {
    use crate::model::Name;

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
}
