//! The bytes of an access, as the page shows them and as the decoder fills them in.

use std::ops::Range;

use serde::Serialize;

use crate::emit::traffic::Access;
use crate::wire::{Byte, Event, Purpose, Role, Traffic};

/// The transfers of an access.
#[derive(Default, Serialize)]
pub struct Transfers {
    /// Those that select the page first, which are sent only when it changes.
    selection: String,
    access: String,
    /// The `??` that are no bytes of the decoder's value, such as checksums, counted from 0.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    others: Vec<usize>,
    /// Those of `others` that are checksums.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    checksums: Vec<usize>,
}

/// Where in an access the decoder's value is.
pub struct Value {
    pub is_from_chip: bool,
    /// Its place among the data that go in its direction.
    pub bytes: Range<usize>,
}

impl Transfers {
    fn of(traffic: &Traffic) -> Self {
        let selects = |event: &&Event| match event {
            Event::Transfer(transfer) => transfer.purpose == Purpose::PageSelection,
            Event::WaitUs(_) => false,
        };
        let count = traffic.events.iter().take_while(selects).count();
        let (selection, access) = traffic.events.split_at(count);
        let text = |events: &[Event]| Traffic { events: events.to_vec() }.to_string();
        Self { selection: text(selection), access: text(access), ..Self::default() }
    }

    pub fn around(traffic: &Traffic, value: &Value) -> Self {
        let mut others = Vec::new();
        let mut checksums = Vec::new();
        let mut position = 0;
        for transfer in traffic.transfers() {
            for part in transfer.clocked_parts() {
                let has_the_value = transfer.purpose == Purpose::Access
                    && matches!(part.role, Role::Data | Role::Answer | Role::Opcode)
                    && part.role.is_from_chip() == value.is_from_chip;
                for byte in &part.bytes {
                    let Byte::Unknown(index) = byte else { continue };
                    if !has_the_value || !value.bytes.contains(index) {
                        others.push(position);
                    }
                    if matches!(part.role, Role::Checksum | Role::AnswerChecksum) {
                        checksums.push(position);
                    }
                    position += 1;
                }
            }
        }
        Self { others, checksums, ..Self::of(traffic) }
    }
}

/// A line of an item's list of transfers.
#[derive(Serialize)]
pub struct Row {
    key: String,
    label: String,
    transfers: Transfers,
}

/// Such as `i2c write`. The decoder finds a row of the page by it.
pub fn key(access: &Access<'_>) -> String {
    access.label().to_lowercase()
}

pub fn of(accesses: &[Access<'_>]) -> Vec<Row> {
    let row = |access: &Access<'_>| Row {
        key: key(access),
        label: access.label(),
        transfers: Transfers::of(&access.traffic),
    };
    accesses.iter().map(row).collect()
}
