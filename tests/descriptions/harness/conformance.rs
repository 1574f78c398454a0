//! Compiled into each scratch workspace: compares what a simulator saw with what was expected.

#![allow(dead_code, reason = "a workspace need not have every kind of access")]

use std::collections::{BTreeMap, BTreeSet};

use regsmith_sim::Simulator;
use regsmith_sim::decoding::event::{Decoded, Event};
use regsmith_sim::decoding::map::{Element, Map};
use regsmith_sim::decoding::state::value::Byte;
use regsmith_sim::decoding::text::describe;
use regsmith_sim::decoding::map::names;

/// Checks one program, first with no transfer limit and then with some.
///
/// In `wire`, `??` stands for any byte, and `~` marks a transfer that only prepares the access.
#[derive(Default)]
pub struct Checker {
    pub limit: Option<usize>,
    /// What the transfers with `~` have done. Under a limit, they may come more or less often.
    preparations: BTreeSet<String>,
}

impl Checker {
    /// Checks the traffic since the last call: its bytes, and the accesses that the decoder found.
    #[track_caller]
    pub fn check<B>(&mut self, chip: &Simulator<B>, wire: &[&str], accesses: &[&str]) {
        self.check_bytes(chip, wire, &accesses.join(", "));
        let traffic = chip.traffic();
        chip.clear_history();
        self.check_accesses(traffic.map(), &traffic.decoded().collect::<Vec<_>>(), wire, accesses);
    }

    #[track_caller]
    fn check_accesses(
        &mut self,
        map: &Map,
        traffic: &[&Decoded],
        wire: &[&str],
        accesses: &[&str],
    ) {
        // A register that takes several transfers has an event in each. The last has its whole value.
        let mut values = BTreeMap::new();
        let mut found = Vec::new();
        for (index, decoded) in traffic.iter().enumerate() {
            for access in decoded.events.iter().filter_map(|it| Access::of(map, it.chip, &it.event))
            {
                if self.limit.is_none() && wire[index].starts_with('~') {
                    self.preparations.insert(access.target);
                } else if self.limit.is_some() && self.preparations.contains(&access.target) {
                    // It counts only if it is also what was asked for.
                    let text = access.target + &access.value;
                    if accesses.contains(&text.as_str()) && !found.contains(&text) {
                        found.push(text);
                    }
                } else {
                    values.insert(access.target, access.value);
                }
            }
        }
        found.extend(values.into_iter().map(|(target, value)| target + &value));
        found.sort();
        let mut expected = accesses.to_vec();
        expected.sort();
        let limit = self.limit;
        assert_eq!(found, expected, "with limit {limit:?}, the decoder (left) misreads {wire:?}");
    }

    /// Checks only the bytes of that traffic, which came from `call`.
    #[track_caller]
    pub fn check_bytes<B>(&self, chip: &Simulator<B>, wire: &[&str], call: &str) {
        let sent: Vec<_> = chip.traffic().decoded().map(describe::bytes).collect();
        if let Some(limit) = self.limit {
            let fit = sent.iter().all(|transfer| length(transfer) <= limit);
            assert!(fit, "on {call} with limit {limit} the driver sends {sent:?}");
            return;
        }
        let agree = sent.len() == wire.len() && sent.iter().zip(wire).all(|(a, b)| matches(a, b));
        assert!(agree, "on {call} the driver sends {sent:?}, and wire says {wire:?}");
    }

    /// Checks a call that sent nothing, because it needs a limit of `least`.
    #[track_caller]
    pub fn check_refusal<B>(&self, chip: &Simulator<B>, wire: &[&str], least: usize) {
        assert!(self.limit.is_some_and(|limit| limit < least), "{wire:?} is refused");
        let whole_length: usize = wire.iter().map(|transfer| length(transfer)).sum();
        assert!(least <= whole_length, "{wire:?} does not need a limit of {least}");
        assert_eq!(chip.traffic().decoded().count(), 0, "a refused call has sent something");
    }
}

/// The bytes of a transfer in the notation of the manuals.
fn length(transfer: &str) -> usize {
    transfer.chars().filter(|&it| it == '?' || it.is_ascii_hexdigit()).count() / 2
}

fn matches(sent: &str, pattern: &str) -> bool {
    let pattern = pattern.trim_start_matches('~');
    sent.len() == pattern.len()
        && sent.chars().zip(pattern.chars()).all(|(a, b)| a == b || b == '?')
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
