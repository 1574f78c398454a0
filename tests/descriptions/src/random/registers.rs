//! A chip with awkward names, docs and fields, and a program that checks each field's bits.

use fastrand::Rng;

use super::field::Field;
use super::words::{self, Name, quoted};
use crate::bit_model::Bits;

const SIZES_IN_BYTES: [usize; 15] = [1, 1, 1, 2, 2, 3, 4, 5, 6, 7, 8, 9, 16, 17, 33];

pub struct RandomChip {
    pub description: String,
    pub program: String,
}

pub fn random_chip(library: &str, seed: u64) -> RandomChip {
    let rng = &mut Rng::with_seed(seed);
    let mut description = vec![format!("format = 1\n[device]\nname = \"{library}\"")];
    description.extend(words::notes(rng));
    description.push("[bus.i2c]\naddress = 0x40\nregister_address_width = 16".to_owned());

    let mut program = Vec::new();
    let count = rng.usize(4..10);
    for (number, name) in words::distinct_names(count, rng).into_iter().enumerate() {
        let register = Register::random(name, number, rng);
        description.extend(register.toml(rng));
        program.extend(register.test(library, rng));
    }
    RandomChip { description: description.join("\n"), program: program.join("\n") }
}

struct Register {
    name: Name,
    /// The high byte of its address. The low byte is 0.
    number: usize,
    width: usize,
    big_endian: bool,
    reset: Bits,
    fields: Vec<Field>,
}

impl Register {
    fn random(name: Name, number: usize, rng: &mut Rng) -> Self {
        let width = 8 * rng.choice(SIZES_IN_BYTES).unwrap();
        let mut fields = Vec::new();
        let mut lsb = 0;
        for field_name in words::distinct_names(6, rng) {
            // The first field has no gap below it, so that it always fits.
            if !fields.is_empty() && rng.u8(..4) == 0 {
                lsb += rng.usize(..5);
            }
            if lsb < width {
                let field = Field::random(field_name, name, lsb, width - lsb, rng);
                lsb = field.end();
                fields.push(field);
            }
        }
        Self {
            name,
            number,
            width,
            big_endian: rng.bool(),
            reset: Bits::random(width, rng),
            fields,
        }
    }

    fn toml(&self, rng: &mut Rng) -> Vec<String> {
        let mut lines = vec![
            format!("[registers.{}]", quoted(self.name.written)),
            format!("address = \"{:02X}00h\"", self.number),
            format!("width = {}", self.width),
            format!("byte_order = \"{}\"", if self.big_endian { "big" } else { "little" }),
            format!("reset = \"0x{}\"", self.reset.hex(true)),
        ];
        lines.extend(words::notes(rng));
        lines.extend(self.fields.iter().map(|field| field.toml.clone()));
        lines
    }

    fn test(&self, library: &str, rng: &mut Rng) -> Vec<String> {
        let address = format!("{library}::Address::default()");
        let mut lines = vec![
            format!("#[test]\nfn register_{}() {{", self.number),
            "let bus = test_support::Recorder::default();".to_owned(),
            format!("let mut device = {library}::Device::i2c(bus.clone(), {address});"),
        ];
        for field in &self.fields {
            lines.extend(self.field_test(field, library, rng));
        }
        lines.push("}".to_owned());
        lines
    }

    /// `write` starts from the reset value, and `modify` from what was read.
    fn field_test(&self, field: &Field, library: &str, rng: &mut Rng) -> Vec<String> {
        let handle = format!("device.{}()", self.name.method(&["release", "i2c"]));
        let header = format!("{:02X} 00", self.number);
        let held = Bits::random(self.width, rng);
        let answer = format!("bus.answer(&{:?});", held.bytes(self.big_endian));
        let read = format!("[{header} read {}]", held.hex(self.big_endian));

        let written = with_random_field(&self.reset, field, rng);
        let modified = with_random_field(&held, field, rng);
        let set = |value: &Bits| {
            if field.write_as.is_some() {
                return "|_| {}".to_owned();
            }
            format!("|r| r.set_{}({})", field.name.snake, field.setter_argument(library, value))
        };
        let write =
            |value: &Bits| format!("[{header} {}]", self.as_sent(value).hex(self.big_endian));
        let getter =
            format!("{library}::registers::{}::{}", self.name.camel, field.name.method(&[]));
        vec![
            format!("{handle}.write({}).unwrap();", set(&written)),
            format!("assert_eq!(bus.take(), \"{}\");", write(&written)),
            answer.clone(),
            format!("{handle}.modify({}).unwrap();", set(&modified)),
            format!("assert_eq!(bus.take(), \"{read} {}\");", write(&modified)),
            answer,
            format!("let value = {getter}(&{handle}.read().unwrap());"),
            format!("assert_eq!([value], [{}]);", field.getter_result(library, &held)),
            "bus.take();".to_owned(),
        ]
    }

    fn as_sent(&self, value: &Bits) -> Bits {
        let mut sent = value.clone();
        for field in &self.fields {
            let Some(code) = &field.write_as else { continue };
            for &lsb in &field.lsbs {
                field.store(&mut sent, lsb, code.clone());
            }
        }
        sent
    }
}

fn with_random_field(register: &Bits, field: &Field, rng: &mut Rng) -> Bits {
    let mut value = register.clone();
    for &lsb in &field.lsbs {
        field.store(&mut value, lsb, field.random_bits(rng));
    }
    value
}
