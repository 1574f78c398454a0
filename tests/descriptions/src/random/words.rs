//! Awkward names and docs.

use fastrand::Rng;

/// A name in the spellings that docs/format.md gives it.
#[derive(Clone, Copy)]
pub struct Name {
    pub written: &'static str,
    pub snake: &'static str,
    pub camel: &'static str,
}

const fn name(written: &'static str, snake: &'static str, camel: &'static str) -> Name {
    Name { written, snake, camel }
}

const NAMES: &[Name] = &[
    name("if", "if", "If"),
    name("type", "type", "Type"),
    name("gen", "gen", "Gen"),
    name("self", "self", "Self_"),
    name("async", "async", "Async"),
    name("crate", "crate", "Crate"),
    name("mod", "mod", "Mod"),
    name("bits", "bits", "Bits"),
    name("bytes", "bytes", "Bytes"),
    name("new", "new", "New"),
    name("default", "default", "Default"),
    name("from", "from", "From"),
    name("option", "option", "Option"),
    name("result", "result", "Result"),
    name("Ok", "ok", "Ok"),
    name("Err", "err", "Err"),
    name("Some", "some", "Some"),
    name("None", "none", "None"),
    name("core", "core", "Core"),
    name("chip", "chip", "Chip"),
    name("access", "access", "Access"),
    name("len", "len", "Len"),
    name("next", "next", "Next"),
    name("fmt", "fmt", "Fmt"),
    name("clone", "clone", "Clone"),
    name("Copy", "copy", "Copy"),
    name("Debug", "debug", "Debug"),
    name("u8", "u8", "U8"),
    name("to_bytes", "to_bytes", "ToBytes"),
    name("is_on", "is_on", "IsOn"),
    name("kept", "kept", "Kept"),
    name("link", "link", "Link"),
    name("AUX", "aux", "Aux"),
    name("release", "release", "Release"),
    name("i2c", "i2c", "I2c"),
    name("registers", "registers", "Registers"),
    name("Error", "error", "Error"),
    name("defmt", "defmt", "Defmt"),
    name("a_b_c", "a_b_c", "ABC"),
    name("index", "index", "Index"),
    name("32kHz", "v32k_hz", "V32kHz"),
    name("1", "v1", "V1"),
    name("1/8", "v1_over_8", "V1Over8"),
    name("0.5k", "v0p5k", "V0p5k"),
    name("push-pull", "push_pull", "PushPull"),
    name("-6dB", "minus_6d_b", "Minus6dB"),
    name("+6dB", "plus_6d_b", "Plus6dB"),
    name("SW MODE", "sw_mode", "SwMode"),
    name("../up", "over_up", "OverUp"),
];

const KEYWORDS: &[&str] = &["if", "type", "gen", "self", "async", "crate", "mod"];

const TEXTS: &[&str] = &[
    "GCC[7:0] <n>",
    "a | b",
    "`",
    "```\nlet x = panic!();\n```",
    "- one\n- two",
    "1. first",
    "    indented();",
    "# Title",
    "*/ /*",
    "\"quoted\" 'too'",
    "\\",
    "[link](x) [`Foo`] [^1]",
    "https://example.com/a_b",
    "</script><b>",
    "&amp;",
    "{{ x }} {% y %}",
    "> quote",
    "---",
    "===",
    "µs Ω 日本",
    "\u{202E}reversed",
    "tab\there\r\n",
    "$x$ ~~y~~ __z__",
    "fn main() {}",
    "",
    " ",
    "{}",
    "!",
];

impl Name {
    /// The name of a method. It gets an underscore if it is a keyword or `also_taken`.
    pub fn method(self, also_taken: &[&str]) -> String {
        let is_taken = KEYWORDS.contains(&self.snake) || also_taken.contains(&self.snake);
        if is_taken { format!("{}_", self.snake) } else { self.snake.to_owned() }
    }

    /// The name as a part of a longer type name.
    pub fn type_part(self) -> &'static str {
        self.camel.trim_end_matches('_')
    }
}

/// As a string of TOML.
pub fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

pub fn distinct_names(count: usize, rng: &mut Rng) -> Vec<Name> {
    rng.choose_multiple(NAMES.iter().copied(), count)
}

/// Some of the prose keys, each as `key = value`.
pub fn notes(rng: &mut Rng) -> Vec<String> {
    let mut notes = Vec::new();
    for key in ["doc", "mnemonic", "source"] {
        if rng.u8(..3) == 0 {
            notes.push(format!("{key} = {}", quoted_text(rng)));
        }
    }
    for key in ["errata", "warnings", "assumptions"] {
        if rng.u8(..3) == 0 {
            notes.push(format!("{key} = [{}]", quoted_text(rng)));
        }
    }
    notes
}

fn quoted_text(rng: &mut Rng) -> String {
    let count = rng.usize(1..3);
    quoted(&rng.choose_multiple(TEXTS.iter().copied(), count).join(" "))
}
