//! Registers, their fields and named values.

#[derive(Clone, Copy, Debug, PartialEq)]
#[allow(clippy::upper_case_acronyms, reason = "these are the spellings of datasheets")]
pub enum Access {
    RW,
    R,
    W,
    /// A flag that writing 1 clears.
    W1C,
}

/// Elements of an array at even distances on one page, or one register.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Run {
    pub page: Option<u8>,
    pub address: u16,
    pub count: usize,
    /// Addresses from one element to the next; 0 when there is only one.
    pub stride: usize,
}

/// An address that is in no page.
pub fn at(address: u16) -> Run {
    Run { page: None, address, count: 1, stride: 0 }
}

/// An address on a page.
pub fn on(page: u8, address: u16) -> Run {
    Run { page: Some(page), ..at(address) }
}

impl Run {
    pub fn times(self, count: usize, stride: usize) -> Self {
        Self { count, stride, ..self }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Register {
    pub name: String,
    /// Bytes in one element.
    pub size: usize,
    pub access: Access,
    pub runs: Vec<Run>,
    pub is_array: bool,
    /// The power-on value in `size` bytes, the least significant first.
    pub reset: Option<Vec<u8>>,
    pub little_endian: bool,
    /// Where it is read, if that is not where it is written.
    pub read_address: Option<u16>,
    pub read_clears: bool,
    pub fields: Vec<Field>,
}

impl Register {
    pub fn new(name: &str, size: usize, access: Access, runs: &[Run]) -> Self {
        Self {
            name: name.to_owned(),
            size,
            access,
            runs: runs.to_vec(),
            is_array: false,
            reset: None,
            little_endian: false,
            read_address: None,
            read_clears: false,
            fields: Vec::new(),
        }
    }

    /// Sets the power-on value from hex digits, since it can be wider than any integer.
    pub fn reset(&mut self, hex: &str) -> &mut Self {
        let mut bytes = vec![0; self.size];
        for (position, digit) in hex.chars().rev().enumerate() {
            let nibble = digit.to_digit(16).expect("a power-on value is hex digits") as u8;
            bytes[position / 2] |= nibble << (position % 2 * 4);
        }
        self.reset = Some(bytes);
        self
    }

    pub fn little_endian(&mut self) -> &mut Self {
        self.little_endian = true;
        self
    }

    pub fn read_at(&mut self, address: u16) -> &mut Self {
        self.read_address = Some(address);
        self
    }

    pub fn read_clears(&mut self) -> &mut Self {
        self.read_clears = true;
        self
    }

    /// The elements on one page.
    pub fn count(&self) -> usize {
        self.runs.iter().map(|run| run.count).sum()
    }

    /// Turns a byte's position on the wire into its position in the value, or back.
    pub fn reorder(&self, position: usize) -> usize {
        if self.little_endian { position } else { self.size - 1 - position }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Field {
    pub name: String,
    pub lsb: usize,
    pub width: usize,
    pub access: Access,
    pub repeat: Option<Repeat>,
    /// The name of its [`Values`].
    pub values: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Repeat {
    pub count: usize,
    /// Bits from one copy to the next.
    pub stride: usize,
}

impl Field {
    pub fn new(name: &str, lsb: usize, width: usize, access: Access) -> Self {
        Self { name: name.to_owned(), lsb, width, access, repeat: None, values: None }
    }

    pub fn access(&mut self, access: Access) -> &mut Self {
        self.access = access;
        self
    }

    pub fn times(&mut self, count: usize, stride: usize) -> &mut Self {
        self.repeat = Some(Repeat { count, stride });
        self
    }

    pub fn of(&mut self, values: &str) -> &mut Self {
        self.values = Some(values.to_owned());
        self
    }

    /// The lowest bit of each copy.
    pub fn lsbs(&self) -> impl Iterator<Item = usize> + use<> {
        let first = self.lsb;
        let repeat = self.repeat.unwrap_or(Repeat { count: 1, stride: 0 });
        (0..repeat.count).map(move |index| first + index * repeat.stride)
    }
}

/// The names of a field's codes.
#[derive(Clone, Debug, PartialEq)]
pub struct Values {
    pub name: String,
    pub codes: Vec<NamedCode>,
    pub forbidden: Vec<u64>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct NamedCode {
    pub code: u64,
    pub name: String,
}

impl Values {
    pub fn new(name: &str, codes: &[(u64, &str)]) -> Self {
        let codes = codes.iter().map(|&(code, name)| NamedCode { code, name: name.to_owned() });
        Self { name: name.to_owned(), codes: codes.collect(), forbidden: Vec::new() }
    }

    pub fn forbid(&mut self, codes: &[u64]) -> &mut Self {
        self.forbidden.extend(codes);
        self
    }

    pub fn name_of(&self, code: u64) -> Option<&str> {
        let named = self.codes.iter().find(|named| named.code == code)?;
        Some(&named.name)
    }
}
