//! What an answer says about the chips, and what reading does to them.

use super::super::event::{Decoded, Event};
use super::super::framing::answer_order::{Reading, Source};
use super::super::framing::checksum;
use super::super::map::{BufferId, Cell, Element, PageControl};
use super::super::transfer::End;
use super::super::violation::Violation;
use super::ChipState;
use super::cursor::Origin;
use super::value::Byte;

/// One byte of an answer that is neither a dummy nor a checksum.
struct DataByte {
    chip: usize,
    origin: Origin,
    byte: Byte,
}

#[derive(Default)]
struct Answer {
    data: Vec<DataByte>,
    bad_checksum: Option<Violation>,
    /// Why the rest has no meaning.
    problem: Option<Event>,
}

/// Adds the events of the answer in `decoded`. It stops at a byte that nothing gives.
pub fn decode_answer(
    chips: &mut [ChipState],
    reading: &mut Reading,
    decoded: &mut Decoded,
) -> Result<(), Event> {
    let answer = sort_bytes(chips, reading, decoded);
    let is_believed = answer.bad_checksum.is_none();
    for part in answer.data.chunk_by(belong_together) {
        let chip = part[0].chip;
        let state = &mut chips[chip];
        let events = match part[0].origin {
            Origin::Cell(cell) => read_element(state, cell.element, part, is_believed),
            Origin::Buffer { buffer, .. } => read_buffer(state, buffer, part),
            Origin::Command(id) => vec![state.run(id)],
            Origin::PageControl(PageControl::Page) => {
                vec![state.read_page(part[0].byte.get().filter(|_| is_believed))]
            }
            Origin::PageControl(PageControl::Unlock) => vec![Event::ReadLock],
        };
        for event in events {
            decoded.push(chip, event);
        }
    }
    if reading.cursors[0].is_some_and(|cursor| cursor.has_stayed) {
        decoded.push(0, Event::DidNotStep);
    }
    match answer.bad_checksum {
        Some(_) if chips[0].is_simulated => decoded.push(0, Event::ChecksumCorrupted),
        Some(violation) => decoded.push(0, violation),
        None => {}
    }
    answer.problem.map_or(Ok(()), Err)
}

fn sort_bytes(chips: &[ChipState], reading: &mut Reading, decoded: &Decoded) -> Answer {
    let mut answer = Answer::default();
    // Where a transfer was cut, the place of a checksum that ends it is only a guess.
    let has_words = reading.crc.is_some_and(|crc| crc.checksum.word_bytes.is_some());
    let all_known = decoded.answer.iter().all(|byte| byte.get().is_some());
    let can_check = all_known && (has_words || decoded.end == End::Complete);
    for (index, &byte) in decoded.answer.iter().enumerate() {
        match reading.advance(chips, index + 1 == decoded.answer.len()) {
            Ok(Source::Data { chip, origin }) => {
                reading.note(byte.bits);
                answer.data.push(DataByte { chip, origin, byte });
            }
            Ok(Source::Checksum(expected)) if can_check && answer.bad_checksum.is_none() => {
                answer.bad_checksum = checksum::compare(byte.bits, expected).err();
            }
            Ok(Source::Checksum(_) | Source::Nothing) => {}
            Err(problem) => {
                answer.problem = Some(problem);
                break;
            }
        }
    }
    answer
}

fn belong_together(first: &DataByte, second: &DataByte) -> bool {
    let is_same_item = match (first.origin, second.origin) {
        (Origin::Cell(one), Origin::Cell(other)) => one.element == other.element,
        (Origin::Buffer { .. }, Origin::Buffer { .. }) => true,
        _ => false,
    };
    first.chip == second.chip && is_same_item
}

fn read_element(
    state: &mut ChipState,
    element: Element,
    bytes: &[DataByte],
    is_believed: bool,
) -> Vec<Event> {
    let before = state.value(element).to_vec();
    let offset = if let Origin::Cell(cell) = bytes[0].origin { cell.offset } else { 0 };
    let last_read = state.read_so_far.replace((element, offset + bytes.len()));
    if last_read != Some((element, offset)) && !state.is_simulated {
        // The rest of an earlier measurement is no part of this one.
        let masks = state.map.masks[element.register].clone();
        for (byte, masks) in state.value_mut(element).iter_mut().zip(masks) {
            byte.replace(masks.set_by_chip(), Byte::UNKNOWN);
        }
    }
    let mut value = state.value(element).to_vec();
    let mut contradicts = false;
    for data in bytes {
        let Origin::Cell(cell) = data.origin else {
            continue;
        };
        let position = state.map.register(element).reorder(cell.offset);
        value[position] = data.byte;
        if is_believed {
            contradicts |= learn(state, cell, data.byte);
        }
        let masks = state.map.masks[element.register][position];
        masks.apply_read(&mut state.value_mut(element)[position]);
    }
    let mut events = vec![Event::Read { element, value }];
    if contradicts {
        events.push(Event::Contradiction { element, expected: before });
    }
    events
}

/// Takes a real chip's word for one byte. It returns whether that contradicts the last write.
pub fn learn(state: &mut ChipState, cell: Cell, byte: Byte) -> bool {
    // A simulated chip's state is the source of the answer, and a test may have poked it since.
    if state.is_simulated {
        return false;
    }
    let element = cell.element;
    let position = state.map.register(element).reorder(cell.offset);
    let masks = state.map.masks[element.register][position];
    if byte == Byte::UNKNOWN {
        state.value_mut(element)[position].replace(masks.set_by_chip(), byte);
        return false;
    }
    let was_written = std::mem::take(&mut state.written_mut(element)[position]);
    let stored = &mut state.value_mut(element)[position];
    let contradicts = was_written && stored.differences(byte) & masks.reads_as_written() != 0;
    stored.replace(!masks.write_only, byte);
    contradicts
}

fn read_buffer(state: &ChipState, buffer: BufferId, data: &[DataByte]) -> Vec<Event> {
    let bytes = data.iter().map(|data| data.byte).collect();
    let mut events = vec![Event::ReadBuffer { buffer, bytes }];
    events.extend(state.overrun(buffer, data.len()));
    events
}
