//! What is known at the end of a capture.

use std::collections::BTreeMap;

use super::router::{OtherTraffic, Router};
use crate::simulation::decoding::map::Element;
use crate::simulation::decoding::map::names;
use crate::simulation::decoding::matrix::darkness::{self, Darkness};
use crate::simulation::decoding::matrix::light::Light;
use crate::simulation::decoding::state::ChipState;
use crate::simulation::decoding::text::describe;

#[derive(Clone, Copy, Default)]
pub struct Counts {
    pub transfers: u64,
    pub violations: u64,
    pub gaps: u64,
}

pub struct Summary {
    pub counts: Counts,
    pub missed_an_address: bool,
    pub other_addresses: BTreeMap<u8, OtherTraffic>,
    pub chips: Vec<ChipSummary>,
}

pub struct ChipSummary {
    pub address: Option<u8>,
    /// Its place in a chain. 0 is the chip nearest to the controller.
    pub position: Option<usize>,
    pub page: Option<String>,
    /// Every element of every register, and the last known input and output of each command.
    pub elements: Vec<LastValue>,
    /// Known quantities whose bits are in several registers, as in `voltage is 5 mV`.
    pub splits: Vec<String>,
    /// `None` for a chip with no matrix.
    pub light: Option<Light>,
    pub darkness: Vec<Darkness>,
}

pub struct LastValue {
    pub register: usize,
    pub name: String,
    /// `None` if no field has a known bit.
    pub known: Option<KnownValue>,
}

#[derive(PartialEq)]
pub struct KnownValue {
    /// A digit with an unknown bit is `?`. Bits in no field count as 0 until they are read.
    pub hex: String,
    pub fields: String,
}

impl Summary {
    pub fn new(router: Router<'_>, counts: Counts) -> Self {
        let mut chips = Vec::new();
        for (&address, follower) in router.followers.iter().filter(|(_, it)| it.has_answered) {
            let states = &follower.decoder.chips;
            for (position, state) in states.iter().enumerate() {
                chips.push(ChipSummary::new(
                    state,
                    address,
                    (states.len() > 1).then_some(position),
                ));
            }
        }
        let Router { missed_an_address, other_addresses, .. } = router;
        Self { counts, missed_an_address, other_addresses, chips }
    }
}

impl ChipSummary {
    fn new(state: &ChipState, address: Option<u8>, position: Option<usize>) -> Self {
        let map = &state.map;
        let mut elements = Vec::new();
        for (register, row) in map.table.registers.iter().enumerate() {
            for index in 0..map.element_count(register) {
                let element = Element { register, index };
                let known = known_value(state, element);
                if known.is_some() || !row.is_payload() {
                    let name = names::element_name(map, element);
                    elements.push(LastValue { register, name, known });
                }
            }
        }
        let value_of = |register| Some(state.value(Element { register, index: 0 }));
        let splits = map.table.splits.iter();
        Self {
            address,
            position,
            page: state.selected_page().and_then(|number| names::page_name(map, number)),
            elements,
            splits: splits.filter_map(|split| describe::split(map, split, value_of)).collect(),
            light: map.table.matrix.as_ref().map(|_| Light::of(state)),
            darkness: darkness::reasons(state),
        }
    }
}

fn known_value(state: &ChipState, element: Element) -> Option<KnownValue> {
    let value = state.value(element);
    let masks = &state.map.masks[element.register];
    let mut hex = "0x".to_owned();
    let mut has_known_bit = false;
    for (byte, masks) in value.iter().zip(masks).rev() {
        has_known_bit |= byte.known & masks.in_fields != 0;
        let unknown = !byte.known & masks.in_fields;
        for shift in [4, 0] {
            if unknown >> shift & 0xF == 0 {
                hex += &format!("{:X}", byte.bits >> shift & 0xF);
            } else {
                hex.push('?');
            }
        }
    }
    has_known_bit.then(|| KnownValue { hex, fields: describe::fields(&state.map, element, value) })
}
