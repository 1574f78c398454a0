//! A random field: its line of TOML, and its values as Rust.

use fastrand::Rng;

use super::words::{self, Name, quoted};
use crate::bit_model::Bits;

const WIDTHS: [usize; 17] = [1, 1, 2, 3, 4, 7, 8, 9, 12, 16, 24, 32, 33, 64, 65, 128, 136];

pub struct Field {
    pub name: Name,
    /// The lowest bit of each copy.
    pub lsbs: Vec<usize>,
    pub width: usize,
    /// Its line in the register's table.
    pub toml: String,
    /// The code that every write sends. The field then has no setter.
    pub write_as: Option<Bits>,
    repeats: bool,
    /// So many of its lowest bits are a piece that holds the most significant bits of its code.
    low_piece: usize,
    kind: Kind,
}

enum Kind {
    Unsigned,
    Signed,
    Enum(Enum),
    Decimal,
    Bytes,
}

struct Enum {
    type_name: String,
    variants: Vec<Variant>,
    names_every_code: bool,
}

struct Variant {
    name: Name,
    code: u128,
}

impl Field {
    /// A field that starts at `lsb` and takes at most `room` bits.
    pub fn random(name: Name, register: Name, lsb: usize, room: usize, rng: &mut Rng) -> Self {
        let wanted = WIDTHS.get(rng.usize(..=WIDTHS.len())).map_or(room, |&it| it.min(room));
        let is_bytes = wanted > 128 && lsb.is_multiple_of(8) && wanted.is_multiple_of(8);
        let width = if is_bytes { wanted } else { wanted.min(128) };
        let repeats = !is_bytes && rng.u8(..4) == 0;
        let is_in_pieces = !repeats && (2..=64).contains(&width) && rng.u8(..3) == 0;
        let low_piece = if is_in_pieces { rng.usize(1..width) } else { 0 };
        let mut keys = vec![bits_key(lsb, width, low_piece)];

        let stride = width + rng.usize(..2);
        let mut count = 1;
        if repeats {
            let most_that_fit = 1 + (room - width) / stride;
            count = rng.usize(1..=most_that_fit.min(5));
            keys.push(format!("count = {count}, stride = {stride}"));
        }

        let kind = match rng.u8(..4) {
            _ if is_bytes => Kind::Bytes,
            0 => {
                keys.push("signed = true".to_owned());
                Kind::Signed
            }
            1 if width <= 64 => {
                let type_name = format!("{}{}", register.type_part(), name.type_part());
                let values = Enum::random(type_name, width, rng);
                keys.push(values.toml());
                Kind::Enum(values)
            }
            2 if !repeats && (2..=32).contains(&width) => {
                keys.push("encoding = \"bcd\"".to_owned());
                Kind::Decimal
            }
            _ => Kind::Unsigned,
        };
        let mut write_as = None;
        if matches!(kind, Kind::Unsigned) && (2..=64).contains(&width) && rng.u8(..3) == 0 {
            let code = Bits::random(width, rng);
            keys.push(format!("write_as = \"{:X}h\"", code.unsigned()));
            write_as = Some(code);
        }
        keys.extend(words::notes(rng));
        let toml = format!("fields.{} = {{ {} }}", quoted(name.written), keys.join(", "));
        let lsbs = (0..count).map(|index| lsb + index * stride).collect();
        Self { name, lsbs, width, toml, write_as, repeats, low_piece, kind }
    }

    /// The bit after its last copy.
    pub fn end(&self) -> usize {
        self.lsbs[self.lsbs.len() - 1] + self.width
    }

    /// Gives the copy at `lsb` in `register` this code.
    pub fn store(&self, register: &mut Bits, lsb: usize, mut code: Bits) {
        code.0.rotate_right(self.low_piece);
        register.set(lsb, &code);
    }

    fn load(&self, register: &Bits, lsb: usize) -> Bits {
        let mut code = register.get(lsb, self.width);
        code.0.rotate_left(self.low_piece);
        code
    }

    /// A code that a setter can give one copy.
    pub fn random_bits(&self, rng: &mut Rng) -> Bits {
        match &self.kind {
            Kind::Enum(values) => {
                Bits::from_number(rng.choice(&values.variants).unwrap().code, self.width)
            }
            Kind::Decimal => loop {
                let bits = Bits::random(self.width, rng);
                if decimal(&bits).is_some() {
                    break bits;
                }
            },
            _ => Bits::random(self.width, rng),
        }
    }

    /// The argument of the setter that gives the field the bits that it has in `register`.
    pub fn setter_argument(&self, library: &str, register: &Bits) -> String {
        self.each_copy(register, |bits| self.literal(library, bits))
    }

    /// What the getter returns for `register`.
    pub fn getter_result(&self, library: &str, register: &Bits) -> String {
        self.each_copy(register, |bits| match &self.kind {
            Kind::Enum(values) if values.variant(bits).is_none() => {
                format!("Err({})", bits.unsigned())
            }
            Kind::Enum(values) if !values.names_every_code => {
                format!("Ok({})", self.literal(library, bits))
            }
            Kind::Decimal => format!("{:?}", decimal(bits).ok_or(bits.unsigned())),
            _ => self.literal(library, bits),
        })
    }

    fn each_copy(&self, register: &Bits, text: impl Fn(&Bits) -> String) -> String {
        let copies = self.lsbs.iter().map(|&lsb| text(&self.load(register, lsb)));
        let copies = copies.collect::<Vec<_>>().join(", ");
        if self.repeats { format!("[{copies}]") } else { copies }
    }

    fn literal(&self, library: &str, bits: &Bits) -> String {
        let width = self.width;
        let integer = |sign: char, number: String| match width {
            8 | 16 | 32 | 64 | 128 => format!("{number}_{sign}{width}"),
            _ => format!("{library}::arbitrary_int::{sign}{width}::new({number})"),
        };
        match &self.kind {
            Kind::Unsigned if width == 1 => bits.0[0].to_string(),
            Kind::Unsigned => integer('u', bits.unsigned().to_string()),
            Kind::Signed => integer('i', bits.signed().to_string()),
            Kind::Decimal => {
                let integer = width.max(8).next_power_of_two();
                format!("{}_u{integer}.try_into().unwrap()", decimal(bits).unwrap())
            }
            Kind::Bytes => format!("{:?}", bits.bytes(true)),
            Kind::Enum(values) => {
                let variant = values.variant(bits).unwrap().name.camel;
                format!("{library}::values::{}::{variant}", values.type_name)
            }
        }
    }
}

fn bits_key(lsb: usize, width: usize, low_piece: usize) -> String {
    let range = |lsb: usize, width: usize| format!("\"D{}:D{lsb}\"", lsb + width - 1);
    if low_piece == 0 {
        return format!("bits = {}", range(lsb, width));
    }
    format!("bits = [{}, {}]", range(lsb, low_piece), range(lsb + low_piece, width - low_piece))
}

/// The number whose decimal digits are the hex digits of `bits`.
fn decimal(bits: &Bits) -> Option<u32> {
    format!("{:x}", bits.unsigned()).parse().ok()
}

impl Enum {
    fn random(type_name: String, width: usize, rng: &mut Rng) -> Self {
        let count = rng.usize(1..9);
        let mut codes: Vec<_> = (0..count).map(|_| Bits::random(width, rng).unsigned()).collect();
        codes.sort_unstable();
        codes.dedup();
        let names_every_code = codes.len() as u128 == 1 << width;
        let names = words::distinct_names(codes.len(), rng);
        let variants = names.into_iter().zip(codes).map(|(name, code)| Variant { name, code });
        Self { type_name, variants: variants.collect(), names_every_code }
    }

    fn toml(&self) -> String {
        let entry = |it: &Variant| format!("{} = \"{:X}h\"", quoted(it.name.written), it.code);
        let entries: Vec<_> = self.variants.iter().map(entry).collect();
        format!("values = {{ {} }}", entries.join(", "))
    }

    fn variant(&self, bits: &Bits) -> Option<&Variant> {
        self.variants.iter().find(|variant| variant.code == bits.unsigned())
    }
}
