//! From the keys of a bus to its patterns. No later stage reads those keys.

use super::pattern::{
    Checksum, Coverage, Direction, Framing, HeaderBits, HeaderField, HeaderRole, Pattern,
    PatternPart,
};
use crate::model::{Bus, CommandByte, Header};

pub(super) fn framing(bus: &Bus, header: Header) -> Framing {
    let mut write = header_parts(bus, header, Direction::Write);
    if header != Header::ValueInOpcode {
        write.push(PatternPart::Data(Direction::Write));
        write.extend(checksum(bus, Direction::Write).map(PatternPart::Checksum));
    }

    // A command may send data before its answer. A checksum of the whole transfer is the chip's.
    let mut request = header_parts(bus, header, Direction::Read);
    let has_header = !request.is_empty();
    request.push(PatternPart::Data(Direction::Write));
    let of_words = checksum(bus, Direction::Write).filter(|it| it.covers != Coverage::Transfer);
    request.extend(of_words.map(PatternPart::Checksum));

    let mut answer = Vec::new();
    if header == Header::Address && bus.dummy_bytes > 0 {
        answer.push(PatternPart::Skipped(bus.dummy_bytes));
    }
    answer.push(PatternPart::Data(Direction::Read));
    answer.extend(checksum(bus, Direction::Read).map(PatternPart::Checksum));

    let read = if bus.two_step_read && has_header {
        vec![pattern(bus, request), pattern(bus, answer)]
    } else {
        vec![pattern(bus, [request, answer].concat())]
    };
    Framing { write: pattern(bus, write), read }
}

fn pattern(bus: &Bus, mut parts: Vec<PatternPart>) -> Pattern {
    if bus.status.is_some() {
        parts.insert(0, PatternPart::Status);
    }
    Pattern { parts }
}

fn header_parts(bus: &Bus, header: Header, direction: Direction) -> Vec<PatternPart> {
    let code = HeaderBits::Address { lsb: 0, width: None };
    let opcode =
        |bytes, bits| vec![HeaderField { role: HeaderRole::Opcode, bytes, fixed: 0, bits }];
    let fields = match header {
        Header::Address => address_header(bus, direction),
        Header::Opcode { bytes } => opcode(bytes, vec![code]),
        Header::ValueInOpcode => opcode(1, vec![code, HeaderBits::Value]),
        Header::None => Vec::new(),
    };
    fields.into_iter().map(PatternPart::Header).collect()
}

fn address_header(bus: &Bus, direction: Direction) -> Vec<HeaderField> {
    let mut fields = Vec::new();
    if let Some(byte) = &bus.command_byte {
        let mut field = direction_byte(HeaderRole::Command, byte, direction);
        if !bus.straps.is_empty() {
            field.bits.push(HeaderBits::Straps);
        }
        fields.push(field);
    }
    if bus.address_bytes > 0 {
        let lsb = bus.address_bits.map_or(0, |bits| bits.lsb);
        let width = bus.address_bits.map(|bits| bits.width);
        let mut bits = vec![HeaderBits::Address { lsb, width }];
        if bus.burst_flag != 0 {
            bits.push(HeaderBits::Burst(bus.burst_flag));
        }
        let fixed = if direction == Direction::Read { bus.read_flag } else { bus.write_flag };
        fields.push(HeaderField {
            role: HeaderRole::Address,
            bytes: bus.address_bytes,
            fixed,
            bits,
        });
    }
    if let Some(byte) = &bus.control_byte {
        fields.push(direction_byte(HeaderRole::Control, byte, direction));
    }
    fields
}

fn direction_byte(role: HeaderRole, byte: &CommandByte, direction: Direction) -> HeaderField {
    let fixed = if direction == Direction::Read { byte.read } else { byte.write };
    let mut bits = Vec::new();
    if byte.page_width > 0 {
        bits.push(HeaderBits::Page { lsb: byte.page_lsb, unpaged: byte.unpaged_page });
    }
    HeaderField { role, bytes: 1, fixed: fixed.into(), bits }
}

fn checksum(bus: &Bus, direction: Direction) -> Option<Checksum> {
    let given = bus.checksum?;
    let is_sent = if direction == Direction::Read { given.on_reads } else { given.on_writes };
    is_sent.then_some(Checksum {
        direction,
        polynomial: given.polynomial,
        initial: given.initial,
        final_xor: given.final_xor,
        covers: given.word_bytes.map_or(Coverage::Transfer, Coverage::EachWord),
    })
}
