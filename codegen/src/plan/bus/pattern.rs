//! Patterns: the shape of one transfer, as a list of parts.

/// Which way some bytes go.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Direction {
    Write,
    Read,
}

impl Direction {
    pub fn verb(self) -> &'static str {
        match self {
            Self::Write => "write",
            Self::Read => "read",
        }
    }
}

/// The parts of one transfer, in the order in which they cross the bus.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Pattern {
    pub parts: Vec<PatternPart>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum PatternPart {
    /// A byte that the chip sends during the first byte of the next part.
    Status,
    Header(HeaderField),
    /// Bytes from the chip that mean nothing.
    Skipped(u32),
    /// Data of any length. In a chain, those of each chip.
    Data(Direction),
    Checksum(Checksum),
}

/// A number of one or two bytes that comes before the data, high byte first.
#[derive(Clone, Debug, PartialEq)]
pub struct HeaderField {
    pub role: HeaderRole,
    pub bytes: u32,
    /// The bits that are set in every transfer.
    pub fixed: u16,
    /// What is added to those.
    pub bits: Vec<HeaderBits>,
}

/// What a header field is called in a drawing.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum HeaderRole {
    Command,
    Address,
    Control,
    Opcode,
}

/// Bits of a header field that differ between transfers.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum HeaderBits {
    /// The address or opcode from bit `lsb` on. With a `width`, only that many of its low bits.
    Address { lsb: u32, width: Option<u32> },
    /// The page number from bit `lsb` on, or `unpaged` for an address that is in no page.
    Page { lsb: u32, unpaged: u8 },
    /// The bits that the wiring of the straps gives.
    Straps,
    /// These bits, if the transfer covers more than one address.
    Burst(u16),
    /// The only byte of data, which then has no part of its own.
    Value,
}

/// A CRC-8 that takes the high bit of each byte first.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Checksum {
    pub direction: Direction,
    pub polynomial: u8,
    pub initial: u8,
    pub final_xor: u8,
    pub covers: Coverage,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Coverage {
    /// Each word of this many bytes in the data part before it, which each get their own checksum.
    EachWord(u32),
    /// Everything before it in the transfer, I2C address bytes included.
    Transfer,
}

impl Checksum {
    /// The bytes that it adds to `data_bytes`.
    pub fn bytes(self, data_bytes: u32) -> u32 {
        match self.covers {
            Coverage::EachWord(word_bytes) => data_bytes.div_ceil(word_bytes),
            Coverage::Transfer => 1,
        }
    }
}

impl Pattern {
    pub fn header(&self) -> impl Iterator<Item = &HeaderField> {
        self.parts.iter().filter_map(|part| match part {
            PatternPart::Header(field) => Some(field),
            _ => None,
        })
    }
}

/// The transfers of a write and of a read, for the items that share one kind of header.
#[derive(Clone, Debug, PartialEq)]
pub struct Framing {
    pub write: Pattern,
    /// One transfer, or a request and then its answer.
    pub read: Vec<Pattern>,
}

impl Framing {
    pub fn patterns(&self, direction: Direction) -> &[Pattern] {
        match direction {
            Direction::Write => std::slice::from_ref(&self.write),
            Direction::Read => &self.read,
        }
    }

    fn parts(&self, access: Direction) -> impl Iterator<Item = &PatternPart> {
        self.patterns(access).iter().flat_map(|pattern| &pattern.parts)
    }

    /// The bytes before the data of a write, without any I2C address byte.
    pub fn header_bytes(&self) -> u32 {
        self.write.header().map(|field| field.bytes).sum()
    }

    /// The bytes that come before the data of an answer, and mean nothing.
    pub fn skipped_bytes(&self) -> u32 {
        let skipped =
            |part: &PatternPart| if let PatternPart::Skipped(bytes) = part { *bytes } else { 0 };
        self.parts(Direction::Read).map(skipped).sum()
    }

    /// Whether the answer to a read comes in a transfer of its own.
    pub fn answers_later(&self) -> bool {
        self.read.len() > 1
    }

    /// The checksum of the bytes that go in `direction` during an `access`.
    pub fn checksum(&self, access: Direction, direction: Direction) -> Option<Checksum> {
        self.parts(access).find_map(|part| match part {
            PatternPart::Checksum(checksum) if checksum.direction == direction => Some(*checksum),
            _ => None,
        })
    }

    /// The checksum of a write, or else that of an answer. Sizes leave room for it both ways.
    pub fn any_checksum(&self) -> Option<Checksum> {
        let of = |direction| self.checksum(direction, direction);
        of(Direction::Write).or(of(Direction::Read))
    }

    /// The bytes of an access with `data_bytes`, as a transfer limit counts them.
    pub fn access_bytes(&self, access: Direction, data_bytes: u32) -> u32 {
        let skipped = if access == Direction::Read { self.skipped_bytes() } else { 0 };
        let checksums = self.checksum(access, access).map_or(0, |it| it.bytes(data_bytes));
        self.header_bytes() + skipped + data_bytes + checksums
    }

    /// The room for a header, `data_bytes` and their checksums, whichever way the data go.
    pub fn room(&self, data_bytes: u32) -> u32 {
        let has_data = self.write.parts.contains(&PatternPart::Data(Direction::Write));
        let data_bytes = if has_data { data_bytes } else { 0 };
        self.header_bytes() + data_bytes + self.any_checksum().map_or(0, |it| it.bytes(data_bytes))
    }

    /// A transfer carries a multiple of this many data bytes.
    pub fn word_bytes(&self) -> u32 {
        match self.any_checksum().map(|checksum| checksum.covers) {
            Some(Coverage::EachWord(bytes)) => bytes,
            _ => 1,
        }
    }
}
