//! Diagrams of the transfers on a bus, drawn from its patterns.

use serde::Serialize;

use crate::model::{Access, BitRange, Bus, BusKind, Header};
use crate::plan::{
    Answer, Coverage, Direction, Framing, HeaderBits, HeaderField, HeaderRole, Pattern,
    PatternPart, Plan, Step,
};
use crate::wire::i2c_address_byte;
use crate::wording::text::{hex, plural};

/// One kind of access, as a row of boxes.
#[derive(PartialEq, Serialize)]
pub struct Frame {
    pub title: &'static str,
    pub segments: Vec<Segment>,
}

#[derive(Clone, PartialEq, Serialize)]
pub struct Segment {
    /// A class of the style sheet.
    style: &'static str,
    pub text: String,
}

impl Segment {
    fn new(style: &'static str, text: &str) -> Self {
        Self { style, text: text.to_owned() }
    }

    /// Something that happens on the pins and is no byte.
    fn signal(text: &str) -> Self {
        Self::new("pin", text)
    }
}

/// A write or a read, or one message of a command.
struct Exchange {
    header: Header,
    direction: Direction,
    sends_data: bool,
}

/// Each shape of transfer that the chip has on `bus`, once.
pub fn of(plan: &Plan<'_>, bus: &Bus) -> Vec<Frame> {
    let framings = &plan.bus(bus.kind).framings;
    let (with_opcodes, addressed): (Vec<_>, Vec<_>) =
        calls(plan).into_iter().partition(|call| call[0].header.is_opcode());
    let mut frames = Vec::new();
    for (title, direction) in [("Write", Direction::Write), ("Read", Direction::Read)] {
        if addressed.iter().any(|call| call[0].direction == direction) {
            let segments =
                exchange(bus.kind, framings.addressed(), direction, direction == Direction::Write);
            frames.push(Frame { title, segments });
        }
    }
    let opcode_frame = |call: &Vec<Exchange>| {
        let title =
            match (call[0].sends_data, call.iter().any(|it| it.direction == Direction::Read)) {
                (false, false) => "Opcode",
                (true, false) => "Opcode, write",
                (false, true) => "Opcode, read",
                (true, true) => "Opcode, both",
            };
        let drawn = call
            .iter()
            .map(|it| exchange(bus.kind, framings.of(it.header), it.direction, it.sends_data));
        Frame { title, segments: drawn.collect::<Vec<_>>().join(&Segment::signal("wait")) }
    };
    let mut opcode_frames: Vec<Frame> = with_opcodes.iter().map(opcode_frame).collect();
    opcode_frames.sort_by_key(|frame| frame.segments.len());
    for frame in opcode_frames {
        if !frames.contains(&frame) {
            frames.push(frame);
        }
    }
    frames
}

/// The exchanges of each access and each command. A wait lies between two.
fn calls(plan: &Plan<'_>) -> Vec<Vec<Exchange>> {
    let registers = plan.chip.registers.iter().map(|it| (it.header, it.access));
    let items: Vec<(Header, Access)> =
        registers.chain(plan.chip.buffers.iter().map(|it| (it.header, it.access))).collect();
    let mut calls = Vec::new();
    for (header, access) in items {
        if access.writable() {
            calls.push(vec![Exchange {
                header,
                direction: Direction::Write,
                sends_data: header != Header::ValueInOpcode,
            }]);
        }
        if access.readable() {
            calls.push(vec![Exchange { header, direction: Direction::Read, sends_data: false }]);
        }
    }
    let of_step = |step: &Step| {
        let Step::Send(message) = step else { return None };
        let direction =
            if message.answer == Answer::None { Direction::Write } else { Direction::Read };
        Some(Exchange { header: message.header, direction, sends_data: message.data.bytes() > 0 })
    };
    calls.extend(
        plan.device.commands.iter().map(|steps| steps.iter().filter_map(of_step).collect()),
    );
    calls
}

fn exchange(
    kind: BusKind,
    framing: &Framing,
    direction: Direction,
    sends_data: bool,
) -> Vec<Segment> {
    framing
        .patterns(direction)
        .iter()
        .flat_map(|pattern| transfer(kind, pattern, sends_data))
        .collect()
}

fn transfer(kind: BusKind, pattern: &Pattern, sends_data: bool) -> Vec<Segment> {
    let mut segments = Vec::new();
    if kind == BusKind::Spi {
        segments.push(Segment::signal("CS low"));
    }
    let mut last_direction = None;
    for part in &pattern.parts {
        let (direction, mut segment) = match part {
            PatternPart::Status => continue,
            PatternPart::Header(field) => (Direction::Write, header(field)),
            PatternPart::Skipped(bytes) => {
                (Direction::Read, Segment::new("c4", &plural(*bytes as usize, "dummy byte")))
            }
            PatternPart::Data(Direction::Write) => (Direction::Write, Segment::new("c2", "data")),
            PatternPart::Data(Direction::Read) => {
                (Direction::Read, Segment::new("c3", "data from the chip"))
            }
            PatternPart::Checksum(checksum) => (checksum.direction, Segment::new("c4", "checksum")),
        };
        let is_of_words =
            matches!(part, PatternPart::Checksum(it) if it.covers != Coverage::Transfer);
        if direction == Direction::Write
            && !sends_data
            && (is_of_words || matches!(part, PatternPart::Data(_)))
        {
            continue;
        }
        if kind == BusKind::I2c && last_direction != Some(direction) {
            segments.push(Segment::signal(if last_direction.is_none() {
                "start"
            } else {
                "restart"
            }));
            let letter = if direction == Direction::Read { "R" } else { "W" };
            segments.push(Segment::new("c1", &format!("chip address + {letter}")));
        }
        if last_direction.is_none() && pattern.parts.contains(&PatternPart::Status) {
            segment.text += ", while the chip sends its status";
        }
        segments.push(segment);
        segments.extend(is_of_words.then(|| Segment::signal("and so for each word")));
        last_direction = Some(direction);
    }
    segments.push(Segment::signal(match kind {
        BusKind::I2c => "stop",
        BusKind::Spi => "CS high",
        BusKind::Vsb => "latch pulse",
    }));
    segments
}

fn header(field: &HeaderField) -> Segment {
    let fixed = hex(field.fixed, 8 * field.bytes);
    let (style, mut text) = match field.role {
        HeaderRole::Command | HeaderRole::Control => ("c1", fixed.clone()),
        HeaderRole::Address => ("c0", "register address".to_owned()),
        HeaderRole::Opcode if field.bits.contains(&HeaderBits::Value) => {
            ("c0", "opcode".to_owned())
        }
        HeaderRole::Opcode => {
            return Segment::new("c0", &format!("{}-bit opcode", 8 * field.bytes));
        }
    };
    for bits in &field.bits {
        match *bits {
            HeaderBits::Address { lsb, width } => {
                text.extend(
                    width.map(|width| format!(" in bits {}", BitRange { lsb, width }.label())),
                );
                text.extend((field.fixed != 0).then(|| format!(" + {fixed}")));
            }
            HeaderBits::Page { .. } => text += " + page",
            HeaderBits::Straps => text += " + straps",
            HeaderBits::Burst(bits) => text += &format!(" (+ {} in a burst)", hex(bits, 8)),
            HeaderBits::Value => text += " + value",
        }
    }
    Segment::new(style, &text)
}

/// One way to connect the straps of a bus.
pub struct Wiring {
    /// The 7-bit address. I2C only.
    pub address: Option<u8>,
    /// The first byte of a write to page 0: the I2C address byte, or the command byte.
    pub write_byte: u8,
    pub read_byte: u8,
    /// The index of each strap's value.
    pub choices: Vec<usize>,
}

/// There are none on a serial bus without straps.
pub fn wirings(plan: &Plan<'_>, bus: &Bus) -> Vec<Wiring> {
    let is_i2c = bus.kind == BusKind::I2c;
    let mut wirings = Vec::new();
    if !is_i2c && bus.straps.is_empty() {
        return wirings;
    }
    for (address, choices) in bus.addresses(&plan.chip.enums) {
        let first_byte = |direction| {
            if is_i2c {
                return i2c_address_byte(address, direction);
            }
            let request = &plan.bus(bus.kind).framings.addressed().patterns(direction)[0];
            request.header().next().map_or(0, |command| command.fixed as u8) | address
        };
        wirings.push(Wiring {
            address: is_i2c.then_some(address),
            write_byte: first_byte(Direction::Write),
            read_byte: first_byte(Direction::Read),
            choices,
        });
    }
    wirings
}
