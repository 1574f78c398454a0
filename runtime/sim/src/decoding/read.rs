//! What an answer says about the chips, and what reading does to them.

use super::event::{ChipEvent, Event};
use super::map::Element;
use super::reading::{Reading, Source};
use super::state::ChipState;
use super::value::Byte;

/// The bytes of an answer that belong to one element.
struct ElementRead {
    chip: usize,
    element: Element,
    before: Vec<Byte>,
    value: Vec<Byte>,
    contradicts: bool,
}

/// Adds an event for each element in `answer`. It stops at a byte that no register gives.
pub fn decode_answer(
    chips: &mut [ChipState],
    reading: &mut Reading,
    answer: &[Byte],
    events: &mut Vec<ChipEvent>,
) -> Result<(), Event> {
    let mut reads = Vec::new();
    let mut outcome = Ok(());
    for &byte in answer {
        match reading.advance(chips) {
            Ok(Some(source)) => take_byte(&mut chips[source.chip], &source, byte, &mut reads),
            Ok(None) => {}
            Err(problem) => {
                outcome = Err(problem);
                break;
            }
        }
    }
    for ElementRead { chip, element, before, value, contradicts } in reads {
        events.push(ChipEvent { chip, event: Event::Read { element, value } });
        if contradicts {
            let event = Event::Contradiction { element, expected: before };
            events.push(ChipEvent { chip, event });
        }
    }
    outcome
}

fn take_byte(state: &mut ChipState, source: &Source, byte: Byte, reads: &mut Vec<ElementRead>) {
    let chip = source.chip;
    let element = source.cell.element;
    if reads.last().is_none_or(|last| last.chip != chip || last.element != element) {
        let before = state.value(element).to_vec();
        let value = before.clone();
        reads.push(ElementRead { chip, element, before, value, contradicts: false });
    }
    let read = reads.last_mut().expect("one was just added");
    let position = state.map.register(element).reorder(source.cell.offset);
    let masks = state.map.masks[element.register][position];
    read.value[position] = byte;

    // A simulated chip's state is the source of the answer, and a test may have poked it since.
    if !state.is_simulated && byte != Byte::UNKNOWN {
        let was_written = std::mem::take(&mut state.written_mut(element)[position]);
        let stored = &mut state.value_mut(element)[position];
        read.contradicts |= was_written && stored.differences(byte) & masks.read_write != 0;
        stored.replace(!masks.write_only, byte);
    }
    masks.apply_read(&mut state.value_mut(element)[position]);
}
