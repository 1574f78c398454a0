//! Decoded transfers as text.

use super::super::event::{ChipEvent, Decoded, Event, Unknown};
use super::super::map::names::{self, buffer_name, element_name};
use super::super::map::{Direction, Element, Map};
use super::super::state::value::{self, Byte};
use super::super::table::{Access, Field, Split};
use super::super::transfer::End;
use super::quantity;

/// In a detailed description, a burst of at most this many elements has the value of each.
const LONGEST_SPELT_BURST: usize = 8;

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
    if !names_chips {
        parts.extend(map.table.splits.iter().filter_map(|split| split_text(map, split, decoded)));
    }
    match decoded.end {
        End::Complete => {}
        End::Interrupted => parts.push("interrupted".to_owned()),
        End::Missing => parts.push("the capture ends here".to_owned()),
    }
    parts.join("; ")
}

/// A register value, as in `{ mode: fast, level: unknown }`, with the fields that exist in it.
///
/// Of a read-only and a write-only field on the same bits, it has the one that is written.
pub fn fields(map: &Map, element: Element, value: &[Byte]) -> String {
    fields_as_seen(map, element, value, Direction::Write)
}

fn fields_as_seen(map: &Map, element: Element, value: &[Byte], direction: Direction) -> String {
    let mut parts = Vec::new();
    for field in &map.register(element).fields {
        if map.has_field(field, value) != Some(true) || is_hidden(map, element, field, direction) {
            continue;
        }
        let copies = (0..field.copies()).map(|copy| quantity::field_text(map, field, value, copy));
        let copies = copies.collect::<Vec<_>>().join(", ");
        parts.push(match field.repeat {
            Some(_) => format!("{}: [{copies}]", field.name),
            None => format!("{}: {copies}", field.name),
        });
    }
    format!("{{ {} }}", parts.join(", "))
}

/// Whether another field has some bits of `field` in this direction.
fn is_hidden(map: &Map, element: Element, field: &Field, direction: Direction) -> bool {
    field.bits(0).any(|bit| {
        let masks = map.masks[element.register][bit / 8];
        let taken = match direction {
            Direction::Read if field.access == Access::W => masks.read_only,
            Direction::Write if field.is_read_only() => masks.write_only,
            _ => 0,
        };
        taken & (1 << (bit % 8)) != 0
    })
}

/// The quantity of a split, if the transfer has all of its parts.
fn split_text(map: &Map, row: &Split, decoded: &Decoded) -> Option<String> {
    split(map, row, |register| {
        decoded.events.iter().find_map(|it| match &it.event {
            Event::Wrote { element, value } | Event::Read { element, value } => {
                (element.register == register).then_some(&value[..])
            }
            _ => None,
        })
    })
}

/// The quantity of a split, if `value_of` knows its part of each register.
pub fn split<'a>(
    map: &Map,
    split: &Split,
    value_of: impl Fn(usize) -> Option<&'a [Byte]>,
) -> Option<String> {
    let mut code = 0_u128;
    let mut width = 0;
    for part in &split.parts {
        let id = map.field_id(part);
        let value = value_of(id.register)?;
        let field = map.field(id);
        code = (code << field.width()) | u128::from(value::field_code(value, field, 0)?);
        width += field.width();
    }
    let number = quantity::number(code as u64, width, split.is_signed);
    Some(format!("{} is {}", split.name, quantity::quantity(&split.scale, number)))
}

/// Such as `2 bytes`, or in a detailed description `2 bytes, "hi"` if they are text.
fn buffer_text(map: &Map, bytes: &[Byte]) -> String {
    let count =
        if bytes.len() == 1 { "1 byte".to_owned() } else { format!("{} bytes", bytes.len()) };
    let known: Option<Vec<u8>> = bytes.iter().map(|byte| byte.get()).collect();
    let text = known.and_then(|known| String::from_utf8(known).ok()).unwrap_or_default();
    let text = text.trim_end_matches('\0');
    let is_text = text.len() > 1 && text.bytes().all(|byte| matches!(byte, b' '..=b'~'));
    if map.is_detailed && is_text { format!("{count}, {text:?}") } else { count }
}

fn accessed_element(event: &Event) -> Option<Element> {
    match event {
        Event::Wrote { element, .. } | Event::Read { element, .. } => Some(*element),
        _ => None,
    }
}

/// A burst that wraps or skips is several, so that `a to b` is all elements between the two.
fn are_one_burst(first: &ChipEvent, second: &ChipEvent) -> bool {
    match (accessed_element(&first.event), accessed_element(&second.event)) {
        (Some(one), Some(other)) => {
            first.chip == second.chip && other == Element { index: one.index + 1, ..one }
        }
        _ => false,
    }
}

/// `burst` is one event, or consecutive elements of one array.
fn burst_text(map: &Map, burst: &[ChipEvent]) -> String {
    let [first, .., last] = burst else {
        return event_text(map, &burst[0].event);
    };
    if map.is_detailed && burst.len() <= LONGEST_SPELT_BURST {
        return burst.iter().map(|it| event_text(map, &it.event)).collect::<Vec<_>>().join("; ");
    }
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
            let fields = fields_as_seen(map, *element, value, Direction::Read);
            format!("read {}: {fields}", element_name(map, *element))
        }
        Event::Status { element, value } => {
            let fields = fields_as_seen(map, *element, value, Direction::Read);
            format!("{} was {fields}", element_name(map, *element))
        }
        Event::WroteBuffer { buffer, bytes } => {
            format!("{} = {}", buffer_name(map, *buffer), buffer_text(map, &value::known(bytes)))
        }
        Event::ReadBuffer { buffer, bytes } => {
            format!("read {}: {}", buffer_name(map, *buffer), buffer_text(map, bytes))
        }
        Event::Ignored(element) => {
            let name = element_name(map, *element);
            match &map.register(*element).write_when {
                Some(when) => {
                    format!("{name} ignores the write unless {}", names::condition_text(map, when))
                }
                None => format!("{name} ignores the write"),
            }
        }
        Event::DidNotStep => "the address does not step".to_owned(),
        Event::ChecksumCorrupted => "corrupted checksum".to_owned(),
        Event::Contradiction { element, expected } => {
            let name = element_name(map, *element);
            format!("but {name} was written as {}", fields(map, *element, expected))
        }
        Event::Requested(target) => format!("ask for {}", names::target_name(map, *target)),
        Event::Command { id, obeyed } => {
            let name = &map.table.commands[*id].name;
            match obeyed {
                Some(true) => name.clone(),
                Some(false) => format!("{name}, ignored in shutdown"),
                None => format!("{name}, unless the chip is shut down"),
            }
        }
        Event::PageSelected(number) => format!("page {}", page_text(map, *number)),
        Event::ReadPage { page, expected } => {
            let name = page.map_or("unknown".to_owned(), |number| page_text(map, number));
            match expected {
                Some(other) => {
                    format!("read page {name}, but {} was selected", page_text(map, *other))
                }
                None => format!("read page {name}"),
            }
        }
        Event::ReadLock => "read the unlock register".to_owned(),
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
        Unknown::Command => "the output of an unknown command".to_owned(),
        Unknown::Mode { address } => format!("address {address:#04X} in an unknown mode"),
        Unknown::AutoIncrement => "the rest depends on auto-increment, which is unknown".to_owned(),
        Unknown::Condition(element) => {
            format!("whether {} takes the write is unknown", element_name(map, element))
        }
        Unknown::Direction { address } => {
            format!("address {address:#04X}, in an unknown direction")
        }
    }
}
