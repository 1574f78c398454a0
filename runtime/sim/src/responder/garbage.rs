//! Values that no program chose: undefined ones, and those that an earlier program left.

use super::super::decoding::map::{Element, Map};
use super::super::decoding::state::value::{self, Byte};
use super::super::decoding::state::{ChipState, Page};
use super::random::Random;

/// Rules can rule out every state, so the search for a permitted one has to end.
const ATTEMPTS: usize = 100;

/// Gives a value to each bit that a reset left undefined.
pub fn define_after_reset(state: &mut ChipState, random: &mut Random) {
    for register in 0..state.map.table.registers.len() {
        if !state.map.table.registers[register].resets.is_empty() {
            continue;
        }
        state.holds_garbage[register] = true;
        for index in 0..state.map.element_count(register) {
            let element = Element { register, index };
            let garbage = random_value(&state.map, element, random);
            let value = state.value_mut(element);
            for (byte, garbage) in value.iter_mut().zip(garbage) {
                byte.replace(!byte.known, garbage);
            }
        }
    }
    state.latch_levels();
    state.start_all_levels();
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
    state.follow_shutdown();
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
            let element = Element { register, index };
            let garbage = random_value(&state.map, element, random);
            state.value_mut(element).copy_from_slice(&garbage);
        }
    }
}

/// Reserved bits keep their power-on value, and no field gets a code that it must not have.
fn random_value(map: &Map, element: Element, random: &mut Random) -> Vec<Byte> {
    let register = map.register(element);
    let reset = register.reset_of(element.index);
    let mut value = Vec::with_capacity(register.size);
    for (position, masks) in map.masks[element.register].iter().enumerate() {
        let power_on = reset.map_or(0, |reset| reset[position]);
        value.push(Byte::new(power_on ^ (random.number() as u8 & masks.in_fields)));
    }
    // A field that others depend on gets its code before them.
    let (plain, selected): (Vec<_>, Vec<_>) =
        register.fields.iter().partition(|field| field.when.is_none());
    for field in plain.into_iter().chain(selected) {
        if map.has_field(field, &value) != Some(true) {
            continue;
        }
        let named = map.values_of(field).filter(|values| !values.forbidden.is_empty());
        for copy in 0..field.copies() {
            if let Some(code) = field.write_as {
                value::set_field(&mut value, field, copy, code);
            } else if let Some(values) = named {
                let named = &values.codes[random.number() as u32 as usize % values.codes.len()];
                value::set_field(&mut value, field, copy, named.code);
            }
        }
    }
    value
}
