//! Puts the decoder's events into an entry of the report.

use super::entry::Entry;
use crate::simulation::decoding::decoder::Decoder;
use crate::simulation::decoding::event::{ChipEvent, Decoded, Event};
use crate::simulation::decoding::map::names;
use crate::simulation::decoding::map::{Element, Map};
use crate::simulation::decoding::text::describe;
use crate::simulation::decoding::violation::ViolationKind::{Framing, Timing};

pub fn add_meaning(entry: &mut Entry, decoder: &Decoder, mut decoded: Decoded) {
    let map = &decoder.map;
    let is_chain = decoder.chips.len() > 1;
    for ChipEvent { chip, event } in std::mem::take(&mut decoded.events) {
        match violation(map, &event) {
            Some(text) if is_chain && !is_about_the_chain(&event) => {
                entry.violations.push(format!("{text}, on chip {chip}"));
            }
            Some(text) => entry.violations.push(text),
            None if event == Event::Shifted => entry.remarks.push("shifted".to_owned()),
            None => decoded.push(chip, event),
        }
    }
    let meaning = describe::meaning(map, &decoded, is_chain);
    match accessed_element(&decoded).and_then(|element| page_of(map, element)) {
        Some(page) => entry.remarks.push(format!("page {page}: {meaning}")),
        None if meaning.is_empty() => {}
        None => entry.remarks.push(meaning),
    }
}

fn violation(map: &Map, event: &Event) -> Option<String> {
    match event {
        Event::Violation(violation) => Some(violation.to_string()),
        Event::Contradiction { element, expected } => {
            let name = names::element_name(map, *element);
            let fields = describe::fields(map, *element, expected);
            Some(format!("Contradiction: `{name}` was written as {fields}"))
        }
        _ => None,
    }
}

fn is_about_the_chain(event: &Event) -> bool {
    matches!(event, Event::Violation(violation) if matches!(violation.kind(), Framing | Timing))
}

fn accessed_element(decoded: &Decoded) -> Option<Element> {
    decoded.events.iter().find_map(|it| match it.event {
        Event::Wrote { element, .. } | Event::Read { element, .. } => Some(element),
        _ => None,
    })
}

fn page_of(map: &Map, element: Element) -> Option<String> {
    let register = map.register(element);
    let copy = element.index.checked_div(register.count())?;
    let mut index = element.index % register.count();
    for run in &register.runs {
        if index < run.count {
            return names::page_name(map, run.page? + copy as u8);
        }
        index -= run.count;
    }
    None
}
