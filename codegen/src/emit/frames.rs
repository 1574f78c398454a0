//! Diagrams of the transfers on a bus, drawn from the parts that the wire stage gives them.

use serde::Serialize;

use super::traffic::{self, Access};
use crate::model::{self, Bus, BusKind};
use crate::plan::Plan;
use crate::wire::{
    self, Byte, Direction, Elements, Event, Location, Part, Purpose, Role, Traffic, Transfer, Wire,
};
use crate::wording::text::{hex, plural};

/// One kind of access, as a row of boxes.
#[derive(PartialEq, Serialize)]
pub struct Frame {
    pub title: &'static str,
    pub segments: Vec<Segment>,
}

#[derive(PartialEq, Serialize)]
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

/// Each shape of transfer that the chip has on `bus`, once.
pub fn of(plan: &Plan<'_>, bus: &Bus) -> Vec<Frame> {
    let chip = plan.chip;
    let mut addressed = Vec::new();
    let mut with_opcodes = Vec::new();
    for register in &chip.registers {
        if register.header.is_opcode() {
            with_opcodes.extend(traffic::register(plan, &Elements::all(register)));
        } else {
            addressed.push(register.access);
        }
    }
    for buffer in &chip.buffers {
        if buffer.header.is_opcode() {
            with_opcodes.extend(traffic::buffer(plan, buffer));
        } else {
            addressed.push(buffer.access);
        }
    }
    for command in &chip.commands {
        if command.header.is_opcode() {
            with_opcodes.extend(traffic::command(plan, command));
        } else if command.by_reading {
            addressed.push(model::Access::Read);
        } else {
            addressed.push(model::Access::Write);
        }
    }

    let mut frames = Vec::new();
    let straps = if bus.kind == BusKind::I2c { bus.base_address } else { 0 };
    for (title, direction, is_used) in [
        ("Write", Direction::Write, addressed.iter().any(|access| access.writable())),
        ("Read", Direction::Read, addressed.iter().any(|access| access.readable())),
    ] {
        if is_used {
            let segments = segments(bus, &to_address_zero(plan, bus, straps, direction));
            frames.push(Frame { title, segments });
        }
    }
    with_opcodes.retain(|access| access.bus.kind == bus.kind);
    let mut opcode_frames: Vec<Frame> = with_opcodes.iter().map(opcode_frame).collect();
    opcode_frames.sort_by_key(|frame| frame.segments.len());
    for frame in opcode_frames {
        if !frames.contains(&frame) {
            frames.push(frame);
        }
    }
    frames
}

/// An access to address 0 of page 0, whose header holds only the bits that every access has.
fn to_address_zero(plan: &Plan<'_>, bus: &Bus, straps: u8, direction: Direction) -> Traffic {
    let location = Location { page: Some(0), address: 0 };
    let mut wire = Wire::new(plan, bus).with_straps(straps);
    wire.burst(direction, location, 1, &Byte::unknown(1)).take().only(Purpose::Access)
}

fn opcode_frame(access: &Access<'_>) -> Frame {
    // Only a command has a wait between its own transfers.
    let traffic = match access.direction {
        Some(_) => access.traffic.only(Purpose::Access),
        None => access.traffic.clone(),
    };
    let has = |role| traffic.transfers().flat_map(|it| &it.parts).any(|part| part.role == role);
    let title = match (has(Role::Data), has(Role::Answer)) {
        (false, false) => "Opcode",
        (true, false) => "Opcode, write",
        (false, true) => "Opcode, read",
        (true, true) => "Opcode, both",
    };
    Frame { title, segments: segments(access.bus, &traffic) }
}

fn segments(bus: &Bus, traffic: &Traffic) -> Vec<Segment> {
    let mut segments = Vec::new();
    for event in &traffic.events {
        match event {
            Event::Transfer(item) => segments.extend(transfer(bus, item)),
            Event::WaitUs(_) => segments.push(Segment::signal("wait")),
        }
    }
    segments
}

fn transfer(bus: &Bus, transfer: &Transfer) -> Vec<Segment> {
    let mut segments = Vec::new();
    if bus.kind == BusKind::Spi {
        segments.push(Segment::signal("CS low"));
    }
    let has_words = bus.checksum.is_some_and(|checksum| checksum.word_bytes.is_some());
    let mut drawn: Vec<Role> = Vec::new();
    for part in transfer.clocked_parts() {
        // Each word and its checksum are like the first.
        if drawn.contains(&part.role) {
            continue;
        }
        let is_from_chip = part.role.is_from_chip();
        let turns_round = drawn.last().is_none_or(|last| last.is_from_chip() != is_from_chip);
        if bus.kind == BusKind::I2c && turns_round {
            segments.push(Segment::signal(if drawn.is_empty() { "start" } else { "restart" }));
            let direction = if is_from_chip { "R" } else { "W" };
            segments.push(Segment::new("c1", &format!("chip address + {direction}")));
        }
        let mut next = segment(bus, part);
        if drawn.is_empty() && bus.status.is_some() {
            next.text += ", while the chip sends its status";
        }
        segments.push(next);
        if has_words && matches!(part.role, Role::Checksum | Role::AnswerChecksum) {
            segments.push(Segment::signal("and so for each word"));
        }
        drawn.push(part.role);
    }
    segments.push(Segment::signal(match bus.kind {
        BusKind::I2c => "stop",
        BusKind::Spi => "CS high",
        BusKind::Vsb => "latch pulse",
    }));
    segments
}

fn segment(bus: &Bus, part: &Part) -> Segment {
    let digits: String = part.bytes.iter().map(Byte::to_string).collect();
    match part.role {
        Role::Command | Role::Control => {
            let is_command = part.role == Role::Command;
            let byte = if is_command { &bus.command_byte } else { &bus.control_byte };
            let mut text = format!("0x{digits}");
            if byte.as_ref().is_some_and(|byte| byte.page_width > 0) {
                text += " + page";
            }
            if is_command && !bus.straps.is_empty() {
                text += " + straps";
            }
            Segment::new("c1", &text)
        }
        Role::Address => {
            let mut text = "register address".to_owned();
            if let Some(bits) = bus.address_bits {
                text += &format!(" in bits {}", bits.label());
            }
            if part.bytes.iter().any(|&byte| byte != Byte::Known(0)) {
                text += &format!(" + 0x{digits}");
            }
            if bus.burst_flag != 0 {
                text += &format!(" (+ {} in a burst)", hex(bus.burst_flag, 8));
            }
            Segment::new("c0", &text)
        }
        Role::Opcode if Byte::values(&part.bytes).is_none() => Segment::new("c0", "opcode + value"),
        Role::Opcode => Segment::new("c0", &format!("{}-bit opcode", part.bytes.len() * 8)),
        Role::Data => Segment::new("c2", "data"),
        Role::Answer => Segment::new("c3", "data from the chip"),
        Role::Dummy => Segment::new("c4", &plural(part.bytes.len(), "dummy byte")),
        Role::Checksum | Role::AnswerChecksum => Segment::new("c4", "checksum"),
        Role::Status => Segment::new("c3", "status"),
    }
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
                return wire::i2c_address_byte(address, direction);
            }
            let traffic = to_address_zero(plan, bus, address, direction);
            match traffic.transfers().flat_map(Transfer::sent).next() {
                Some(Byte::Known(command)) => command,
                _ => unreachable!("a serial bus with straps has a command byte"),
            }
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
