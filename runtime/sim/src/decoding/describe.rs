//! Decoded transfers as text.

use super::event::{ChipEvent, Decoded, Event, Unknown};
use super::map::{Element, Map};
use super::names::{self, element_name};
use super::transfer::End;
use super::value::Byte;

/// The bytes of a transfer, as in `[52 < 33]`. The chip sends what follows `<`.
pub fn bytes(decoded: &Decoded) -> String {
    let mut words: Vec<_> = decoded.sent.iter().map(|byte| format!("{byte:02X}")).collect();
    if !decoded.answer.is_empty() {
        words.push("<".to_owned());
    }
    for byte in &decoded.answer {
        words.push(byte.get().map_or("??".to_owned(), |byte| format!("{byte:02X}")));
    }
    format!("[{}]", words.join(" "))
}

/// The events of a transfer. With `names_chips`, each says which chip of the chain it is about.
pub fn meaning(map: &Map, decoded: &Decoded, names_chips: bool) -> String {
    let mut parts = Vec::new();
    for burst in decoded.events.chunk_by(are_one_burst) {
        let text = burst_text(map, burst);
        parts.push(if names_chips { format!("chip {}: {text}", burst[0].chip) } else { text });
    }
    match decoded.end {
        End::Complete => {}
        End::Interrupted => parts.push("interrupted".to_owned()),
        End::Missing => parts.push("the capture ends here".to_owned()),
    }
    parts.join("; ")
}

/// A register value, as in `{ mode: fast, level: unknown }`.
pub fn fields(map: &Map, element: Element, value: &[Byte]) -> String {
    let mut parts = Vec::new();
    for field in &map.register(element).fields {
        let copies = field.lsbs().map(|lsb| names::field_text(map, field, value, lsb));
        let copies = copies.collect::<Vec<_>>().join(", ");
        parts.push(match field.repeat {
            Some(_) => format!("{}: [{copies}]", field.name),
            None => format!("{}: {copies}", field.name),
        });
    }
    format!("{{ {} }}", parts.join(", "))
}

fn accessed_element(event: &Event) -> Option<Element> {
    match event {
        Event::Wrote { element, .. } | Event::Read { element, .. } => Some(*element),
        _ => None,
    }
}

fn are_one_burst(first: &ChipEvent, second: &ChipEvent) -> bool {
    match (accessed_element(&first.event), accessed_element(&second.event)) {
        (Some(one), Some(other)) => first.chip == second.chip && one.register == other.register,
        _ => false,
    }
}

/// `burst` is one event, or several elements of one array.
fn burst_text(map: &Map, burst: &[ChipEvent]) -> String {
    let [first, .., last] = burst else {
        return event_text(map, &burst[0].event);
    };
    let name = |it: &ChipEvent| accessed_element(&it.event).map(|it| element_name(map, it));
    let verb = if matches!(first.event, Event::Read { .. }) { "read " } else { "" };
    format!("{verb}{} to {}", name(first).unwrap_or_default(), name(last).unwrap_or_default())
}

fn event_text(map: &Map, event: &Event) -> String {
    match event {
        Event::Wrote { element, value } => {
            format!("{} = {}", element_name(map, *element), fields(map, *element, value))
        }
        Event::Read { element, value } => {
            format!("read {}: {}", element_name(map, *element), fields(map, *element, value))
        }
        Event::Contradiction { element, expected } => {
            let name = element_name(map, *element);
            format!("but {name} was written as {}", fields(map, *element, expected))
        }
        Event::Requested(element) => format!("ask for {}", element_name(map, *element)),
        Event::Command { id, obeyed } => {
            let name = &map.table.commands[*id].name;
            match obeyed {
                Some(true) => name.clone(),
                Some(false) => format!("{name}, ignored in shutdown"),
                None => format!("{name}, unless the chip is shut down"),
            }
        }
        Event::PageSelected(number) => format!("page {}", page_text(map, *number)),
        Event::Unlocked => "unlock".to_owned(),
        Event::Locked => "lock".to_owned(),
        Event::IdleClocks => "idle clocks".to_owned(),
        Event::Shifted => "shifted".to_owned(),
        Event::NotAcknowledged(_) => "no acknowledge".to_owned(),
        Event::OtherChip(address) => format!("for the chip at {address:#04X}"),
        Event::Unknown(unknown) => unknown_text(map, *unknown),
        Event::Violation(violation) => format!("VIOLATION {violation}"),
    }
}

fn page_text(map: &Map, number: u8) -> String {
    names::page_name(map, number).unwrap_or(number.to_string())
}

fn unknown_text(map: &Map, unknown: Unknown) -> String {
    match unknown {
        Unknown::Start => "unknown: the capture starts inside this transfer".to_owned(),
        Unknown::End => "unknown: the chip has yet to act".to_owned(),
        Unknown::Page { address } => format!("address {address:#04X} of an unknown page"),
        Unknown::Lock { page } => {
            format!("page {} if it was unlocked, which is unknown", page_text(map, page))
        }
        Unknown::Pointer => "read from an unknown address".to_owned(),
        Unknown::Direction { address } => {
            format!("address {address:#04X}, in an unknown direction")
        }
    }
}
