//! Random valid descriptions with awkward names and docs, each with a program that checks its fields.

use std::fs;

use fastrand::Rng;

use crate::bit_model::Bits;
use crate::scratch::{Scratch, empty_folder};
use crate::setting;

/// As written, in snake case, and in camel case, by the rules of docs/format.md.
const NAMES: &[(&str, &str, &str)] = &[
    ("if", "if", "If"),
    ("type", "type", "Type"),
    ("gen", "gen", "Gen"),
    ("self", "self", "Self_"),
    ("async", "async", "Async"),
    ("crate", "crate", "Crate"),
    ("mod", "mod", "Mod"),
    ("bits", "bits", "Bits"),
    ("bytes", "bytes", "Bytes"),
    ("new", "new", "New"),
    ("default", "default", "Default"),
    ("from", "from", "From"),
    ("option", "option", "Option"),
    ("result", "result", "Result"),
    ("Ok", "ok", "Ok"),
    ("Err", "err", "Err"),
    ("Some", "some", "Some"),
    ("None", "none", "None"),
    ("core", "core", "Core"),
    ("chip", "chip", "Chip"),
    ("access", "access", "Access"),
    ("len", "len", "Len"),
    ("next", "next", "Next"),
    ("fmt", "fmt", "Fmt"),
    ("clone", "clone", "Clone"),
    ("Copy", "copy", "Copy"),
    ("Debug", "debug", "Debug"),
    ("u8", "u8", "U8"),
    ("to_bytes", "to_bytes", "ToBytes"),
    ("is_on", "is_on", "IsOn"),
    ("kept", "kept", "Kept"),
    ("link", "link", "Link"),
    ("AUX", "aux", "Aux"),
    ("release", "release", "Release"),
    ("i2c", "i2c", "I2c"),
    ("registers", "registers", "Registers"),
    ("Error", "error", "Error"),
    ("defmt", "defmt", "Defmt"),
    ("a_b_c", "a_b_c", "ABC"),
    ("index", "index", "Index"),
    ("32kHz", "v32k_hz", "V32kHz"),
    ("1", "v1", "V1"),
    ("1/8", "v1_over_8", "V1Over8"),
    ("0.5k", "v0p5k", "V0p5k"),
    ("push-pull", "push_pull", "PushPull"),
    ("-6dB", "minus_6d_b", "Minus6dB"),
    ("+6dB", "plus_6d_b", "Plus6dB"),
    ("SW MODE", "sw_mode", "SwMode"),
    ("../up", "over_up", "OverUp"),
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

enum Kind {
    Unsigned,
    Signed,
    /// Each value's Rust name and code, and whether that is every code.
    Enum(String, Vec<(&'static str, u128)>, bool),
    Bytes,
}

struct Field {
    name: &'static str,
    lsbs: Vec<usize>,
    repeats: bool,
    width: usize,
    kind: Kind,
}

struct Writer {
    rng: Rng,
    library: String,
    toml: String,
    program: String,
}

fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

fn escaped(name: &str, also_taken: &[&str]) -> String {
    format!(
        "{name}{}",
        if KEYWORDS.contains(&name) || also_taken.contains(&name) { "_" } else { "" }
    )
}

impl Writer {
    fn names(&mut self, count: usize) -> Vec<(&'static str, &'static str, &'static str)> {
        self.rng.choose_multiple(NAMES.iter().copied(), count)
    }

    fn notes(&mut self) -> Vec<String> {
        let mut notes = Vec::new();
        for key in ["doc", "mnemonic", "source", "errata", "warnings", "assumptions"] {
            let count = self.rng.usize(1..3);
            let text = quoted(&self.rng.choose_multiple(TEXTS.iter().copied(), count).join(" "));
            let value = if ["doc", "mnemonic", "source"].contains(&key) {
                text
            } else {
                format!("[{text}]")
            };
            notes.extend((self.rng.u8(..3) == 0).then(|| format!("{key} = {value}")));
        }
        notes
    }

    fn chip(&mut self) {
        let notes = self.notes().join("\n");
        self.toml = format!(
            "format = 1\n[device]\nname = \"{}\"\n{notes}\n[bus.i2c]\naddress = 0x40\nregister_address_width = 16\n",
            self.library
        );
        let count = self.rng.usize(4..10);
        for (index, name) in self.names(count).into_iter().enumerate() {
            self.register(name, index as u8);
        }
    }

    fn register(&mut self, (written, snake, camel): (&str, &str, &str), address: u8) {
        let width = 8 * [1, 1, 1, 2, 2, 3, 4, 5, 6, 7, 8, 9, 16, 17, 33][self.rng.usize(..15)];
        let (big, reset) = (self.rng.bool(), Bits::random(width, &mut self.rng));
        let notes = self.notes().join("\n");
        self.toml += &format!(
            "[registers.{}]\naddress = \"{address:02X}00h\"\nwidth = {width}\nbyte_order = \"{}\"\nreset = \"0x{}\"\n{notes}\n",
            quoted(written),
            if big { "big" } else { "little" },
            reset.hex(true),
        );
        let (mut fields, mut lsb) = (Vec::new(), 0);
        for name in self.names(6) {
            lsb += if self.rng.u8(..4) == 0 { self.rng.usize(..5) } else { 0 };
            if lsb < width {
                let field = self.field(name, camel.trim_end_matches('_'), lsb, width - lsb);
                lsb = field.lsbs[field.lsbs.len() - 1] + field.width;
                fields.push(field);
            }
        }

        let register = format!("device.{}()", escaped(snake, &["release", "i2c"]));
        self.program += &format!(
            "#[test]\nfn register_{address}() {{\nlet bus = test_support::Recorder::default();\n\
             let mut device = {0}::Device::i2c(bus.clone(), {0}::Address::default());\n",
            self.library
        );
        for field in &fields {
            // `write` starts from the reset value, and `modify` from what was read.
            let held = Bits::random(width, &mut self.rng);
            for (call, start) in [("write", &reset), ("modify", &held)] {
                let (mut expected, mut read) = (start.clone(), String::new());
                let argument = self.each_copy(field, |this, lsb| {
                    let bits = match &field.kind {
                        Kind::Enum(_, values, _) => {
                            Bits::from_number(values[this.rng.usize(..values.len())].1, field.width)
                        }
                        _ => Bits::random(field.width, &mut this.rng),
                    };
                    expected.set(lsb, &bits);
                    this.literal(field, &bits, false)
                });
                if call == "modify" {
                    self.program += &format!("bus.answer(&{:?});\n", held.bytes(big));
                    read = format!("[{address:02X} 00 read {}] ", held.hex(big));
                }
                self.program += &format!(
                    "{register}.{call}(|r| r.set_{}({argument})).unwrap();\nassert_eq!(bus.take(), \"{read}[{address:02X} 00 {}]\");\n",
                    field.name,
                    expected.hex(big),
                );
            }
            let value = self.each_copy(field, |this, lsb| {
                this.literal(field, &held.get(lsb, field.width), true)
            });
            self.program += &format!(
                "bus.answer(&{:?});\nlet value = {}::registers::{camel}::{}(&{register}.read().unwrap());\nassert_eq!([value], [{value}]);\nbus.take();\n",
                held.bytes(big),
                self.library,
                escaped(field.name, &[]),
            );
        }
        self.program += "}\n";
    }

    fn each_copy(
        &mut self,
        field: &Field,
        mut one: impl FnMut(&mut Self, usize) -> String,
    ) -> String {
        let items = field.lsbs.iter().map(|&lsb| one(self, lsb)).collect::<Vec<_>>().join(", ");
        if field.repeats { format!("[{items}]") } else { items }
    }

    fn field(
        &mut self,
        (written, name, camel): (&str, &'static str, &str),
        register: &str,
        lsb: usize,
        room: usize,
    ) -> Field {
        let wanted = [1, 1, 2, 3, 4, 7, 8, 9, 12, 16, 24, 32, 33, 64, 65, 128, 136, room]
            [self.rng.usize(..18)]
        .min(room);
        let is_bytes = wanted > 128 && lsb.is_multiple_of(8) && wanted.is_multiple_of(8);
        let width = if is_bytes { wanted } else { wanted.min(128) };
        let mut keys = vec![format!("bits = \"D{}:D{lsb}\"", lsb + width - 1)];
        let stride = width + self.rng.usize(..2);
        let repeats = !is_bytes && self.rng.u8(..4) == 0;
        let count =
            if repeats { self.rng.usize(1..=(1 + (room - width) / stride).min(5)) } else { 1 };
        keys.extend(repeats.then(|| format!("count = {count}, stride = {stride}")));
        let kind = match self.rng.u8(..3) {
            _ if is_bytes => Kind::Bytes,
            0 => {
                keys.push("signed = true".to_owned());
                Kind::Signed
            }
            1 if width <= 64 => {
                let mut codes: Vec<u128> = (0..self.rng.usize(1..9))
                    .map(|_| Bits::random(width, &mut self.rng).unsigned())
                    .collect();
                codes.sort_unstable();
                codes.dedup();
                let names = self.names(codes.len());
                let values: Vec<_> = names
                    .iter()
                    .zip(&codes)
                    .map(|(name, code)| format!("{} = \"{code:X}h\"", quoted(name.0)))
                    .collect();
                keys.push(format!("values = {{ {} }}", values.join(", ")));
                let complete = codes.len() as u128 == 1 << width;
                Kind::Enum(
                    format!("{register}{}", camel.trim_end_matches('_')),
                    names.iter().map(|name| name.2).zip(codes).collect(),
                    complete,
                )
            }
            _ => Kind::Unsigned,
        };
        keys.extend(self.notes());
        self.toml += &format!("fields.{} = {{ {} }}\n", quoted(written), keys.join(", "));
        Field {
            name,
            lsbs: (0..count).map(|index| lsb + index * stride).collect(),
            repeats,
            width,
            kind,
        }
    }

    fn literal(&self, field: &Field, bits: &Bits, as_read: bool) -> String {
        let (library, width) = (&self.library, field.width);
        let integer = |sign: char, number: String| match width {
            8 | 16 | 32 | 64 | 128 => format!("{number}_{sign}{width}"),
            _ => format!("{library}::arbitrary_int::{sign}{width}::new({number})"),
        };
        match &field.kind {
            Kind::Unsigned if width == 1 => bits.0[0].to_string(),
            Kind::Unsigned => integer('u', bits.unsigned().to_string()),
            Kind::Signed => integer('i', bits.signed().to_string()),
            Kind::Bytes => format!("{:?}", bits.bytes(true)),
            Kind::Enum(name, values, complete) => {
                match values.iter().find(|(_, code)| *code == bits.unsigned()) {
                    Some((variant, _)) if as_read && !complete => {
                        format!("Ok({library}::values::{name}::{variant})")
                    }
                    Some((variant, _)) => format!("{library}::values::{name}::{variant}"),
                    None => format!("Err({})", bits.unsigned()),
                }
            }
        }
    }
}

#[test]
fn random_descriptions_compile_and_their_fields_round_trip() {
    let (folder, first) = (empty_folder("random-input"), setting("REGSMITH_SEED", 1));
    let (mut descriptions, mut modules) = (Vec::new(), Vec::new());
    for seed in first..first + 6 * setting("REGSMITH_SCALE", 1) {
        let library = format!("random{seed}");
        let path = folder.join(&library);
        let mut writer = Writer {
            rng: Rng::with_seed(seed),
            library,
            toml: String::new(),
            program: String::new(),
        };
        writer.chip();
        for (paths, extension, text) in
            [(&mut descriptions, "toml", writer.toml), (&mut modules, "rs", writer.program)]
        {
            paths.push(path.with_extension(extension));
            fs::write(path.with_extension(extension), text).unwrap();
        }
    }
    let scratch = Scratch::new("random", &descriptions, &modules);
    scratch.lint();
    scratch.document();
    scratch.test();
}
