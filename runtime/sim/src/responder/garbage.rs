//! Values that no program chose: undefined ones, and those that an earlier program left.

use super::super::decoding::map::{Element, Map};
use super::super::decoding::state::{ChipState, Page};
use super::super::decoding::value::{self, Byte};
use super::random::Random;

/// Rules can rule out every state, so the search for a permitted one has to end.
const ATTEMPTS: usize = 100;

/// Gives a value to each bit that a reset left undefined.
pub fn define_after_reset(state: &mut ChipState, random: &mut Random) {
    for register in 0..state.map.table.registers.len() {
        if state.map.table.registers[register].reset.is_some() {
            continue;
        }
        state.holds_garbage[register] = true;
        for index in 0..state.map.element_count(register) {
            let garbage = random_value(&state.map, register, random);
            let value = state.value_mut(Element { register, index });
            for (byte, garbage) in value.iter_mut().zip(garbage) {
                byte.replace(!byte.known, garbage);
            }
        }
    }
    state.latch_levels();
}

/// Puts the chip in a state that an earlier program could have left.
pub fn scramble(state: &mut ChipState, random: &mut Random) {
    scramble_registers(state, random);
    state.latch_levels();
    for _ in 0..ATTEMPTS {
        scramble_registers(state, random);
        if !state.map.table.rules.iter().any(|rule| state.breaks(rule)) {
            break;
        }
    }
    let page = random.choose(&state.map.table.page_numbers());
    state.page = page.map_or(Page::Unselected, Page::Selected);
    if let Some(unlock) = state.bus.unlock {
        let is_unlocked = random.number() & 1 == 0;
        state.unlocked = Some(is_unlocked);
        state.mirror_page_control(unlock.register, if is_unlocked { unlock.key } else { 0 });
    }
}

fn scramble_registers(state: &mut ChipState, random: &mut Random) {
    for register in 0..state.map.table.registers.len() {
        state.holds_garbage[register] = true;
        for index in 0..state.map.element_count(register) {
            let garbage = random_value(&state.map, register, random);
            state.value_mut(Element { register, index }).copy_from_slice(&garbage);
        }
    }
}

/// Reserved bits keep their power-on value, and no field gets a forbidden code.
fn random_value(map: &Map, id: usize, random: &mut Random) -> Vec<Byte> {
    let register = &map.table.registers[id];
    let mut value = Vec::with_capacity(register.size);
    for (position, masks) in map.masks[id].iter().enumerate() {
        let power_on = register.reset.as_ref().map_or(0, |reset| reset[position]);
        value.push(Byte::new(power_on ^ (random.number() as u8 & masks.in_fields)));
    }
    for field in &register.fields {
        let Some(values) = map.values_of(field).filter(|it| !it.forbidden.is_empty()) else {
            continue;
        };
        for lsb in field.lsbs() {
            let named = &values.codes[random.number() as u32 as usize % values.codes.len()];
            value::set_code(&mut value, lsb, field.width, named.code);
        }
    }
    value
}
