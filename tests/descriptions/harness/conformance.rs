//! Compiled into each scratch workspace: compares what a simulator saw with what was expected.

use regsmith_sim::Simulator;
use regsmith_sim::decoding::event::Event;
use regsmith_sim::decoding::map::{Element, Map};
use regsmith_sim::decoding::value::Byte;
use regsmith_sim::decoding::{describe, names};

/// Checks the traffic since the last call: its bytes, and the accesses that the decoder found.
///
/// In `wire`, `??` stands for any byte, and `~` marks a transfer that only prepares the access.
#[track_caller]
pub fn check<B>(chip: &Simulator<B>, wire: &[&str], accesses: &str) {
    check_bytes(chip, wire, accesses);
    let traffic = chip.traffic();
    chip.clear_history();

    // A register that takes several transfers has an event in each. The last has its whole value.
    let mut found: Vec<Access> = Vec::new();
    let asked_for = traffic.decoded().zip(wire).filter(|(_, text)| !text.starts_with('~'));
    let mut events: Vec<_> = asked_for.flat_map(|(decoded, _)| &decoded.events).collect();
    // Chip by chip, the farthest first. The events of each stay in their order.
    events.sort_by_key(|chip_event| std::cmp::Reverse(chip_event.chip));
    for chip_event in events {
        if let Some(access) = Access::of(traffic.map(), chip_event.chip, &chip_event.event) {
            found.pop_if(|earlier| earlier.target == access.target);
            found.push(access);
        }
    }
    let found: Vec<_> = found.iter().map(|it| format!("{}{}", it.target, it.value)).collect();
    assert_eq!(found.join(", "), accesses, "the decoder (left) misreads {wire:?}");
}

/// Checks only the bytes of that traffic, which came from `call`.
#[track_caller]
pub fn check_bytes<B>(chip: &Simulator<B>, wire: &[&str], call: &str) {
    let sent: Vec<_> = chip.traffic().decoded().map(describe::bytes).collect();
    let agree = sent.len() == wire.len() && sent.iter().zip(wire).all(|(a, b)| matches(a, b));
    assert!(agree, "on {call} the driver sends {sent:?}, and wire says {wire:?}");
}

fn matches(sent: &str, pattern: &str) -> bool {
    let pattern = pattern.trim_start_matches('~');
    sent.len() == pattern.len() && sent.chars().zip(pattern.chars()).all(|(a, b)| a == b || b == '?')
}

/// Gives the named elements their bytes, in each of the first `chips` of a chain.
pub fn poke_each<B>(chain: &Simulator<B>, chips: usize, values: &[(&str, &[u8])]) {
    for index in 0..chips {
        for (name, bytes) in values {
            chain.chip(index).poke_bytes(name, bytes);
        }
    }
}

/// Checks that the crate's table is the one that the generator builds at run time.
#[track_caller]
pub fn check_table<B>(chip: &Simulator<B>, expected: &str) {
    assert_eq!(format!("{:?}", chip.traffic().map().table), expected);
}

struct Access {
    target: String,
    value: String,
}

impl Access {
    /// It is `None` for what only prepares an access.
    fn of(map: &Map, chip: usize, event: &Event) -> Option<Self> {
        let register = |verb: &str, element: &Element, value: &[Byte]| {
            let digits = value.iter().rev().map(|byte| format!("{:02X}", byte.bits));
            Self {
                target: format!("chip {chip} {verb} {}", names::element_name(map, *element)),
                value: format!(" = {}", digits.collect::<Vec<_>>().concat()),
            }
        };
        let other =
            |text: &str| Self { target: format!("chip {chip} {text}"), value: String::new() };
        match event {
            Event::Wrote { element, value } => Some(register("write", element, value)),
            Event::Read { element, value } => Some(register("read", element, value)),
            Event::Command { id, .. } => Some(other(&map.table.commands[*id].name)),
            Event::WroteBuffer { buffer, bytes } => {
                Some(other(&format!("write {} = {bytes:?}", names::buffer_name(map, *buffer))))
            }
            Event::ReadBuffer { buffer, bytes } => {
                let bytes: Vec<_> = bytes.iter().map(|byte| byte.bits).collect();
                Some(other(&format!("read {} = {bytes:?}", names::buffer_name(map, *buffer))))
            }
            Event::Unlocked | Event::PageSelected(_) | Event::Requested(_) => None,
            Event::Status { .. } => None,
            unexpected => Some(other(&format!("{unexpected:?}"))),
        }
    }
}
