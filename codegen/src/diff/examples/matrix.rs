//! The dots, the settings and the sequences of a matrix.

use num_bigint::BigUint;

use super::registers;
use super::traffic::on_each_bus;
use crate::diff::change::Example;
use crate::diff::pair::Pair;
use crate::diff::sides::{Plans, Sides};
use crate::model::{DotMap, FieldId, Operand, Step, ones};
use crate::wire::{Direction, Elements};

#[derive(Clone, Copy)]
pub struct Dot {
    pub x: u32,
    pub y: u32,
}

/// The element that holds a dot, with the dot at `levels`. `state` says that in words.
pub fn dot(maps: Sides<'_, DotMap>, dot: Dot, state: &str, levels: Pair<u32>) -> Vec<Example> {
    let planes = maps.plans().sides(maps.describe(|chip, map| &chip.registers[map.register]));
    let writes = registers::allows(planes, Direction::Write);
    let direction = if writes { Direction::Write } else { Direction::Read };
    let action = format!("{} dot ({}, {}) {state}", direction.verb(), dot.x, dot.y);
    let inputs = maps.items().zip_with(levels, |map, level| (map, level));
    on_each_bus(maps.plans(), &action, inputs, |wire, chip, (map, level)| {
        let (index, ranges) = map.locate(dot.x, dot.y);
        let register = &chip.registers[map.register];
        let mut value = register.fixed_bits();
        let mut rest = BigUint::from(level);
        for range in ranges.iter().rev() {
            value |= (&rest & ones(range.width)) << range.lsb;
            rest >>= range.width;
        }
        registers::send(
            wire,
            chip,
            direction,
            Elements::one(register, index as usize),
            Some(&value),
        );
    })
}

/// The write with which `init` sends a register, if it is a setting.
pub fn sent_by_init(plans: Plans<'_>, register: &str) -> Vec<Example> {
    let action = format!("init writes {register}");
    let ids = plans.map(|plan| {
        let mut settings = plan.shadow.order.iter().copied();
        settings.find(|&id| plan.chip.registers[id].name.snake == register)
    });
    on_each_bus(plans, &action, ids, |wire, _, id| {
        if let Some(id) = id {
            wire.step(&Step::Write(id, Vec::new()));
        }
    })
}

/// The writes that give some fields, which are in the order of the model, a code.
pub fn setting(
    plans: Plans<'_>,
    action: &str,
    fields: Pair<&[FieldId]>,
    codes: Pair<u64>,
) -> Vec<Example> {
    let inputs = fields.zip_with(codes, |fields, code| (fields, code));
    on_each_bus(plans, action, inputs, |wire, _, (fields, code)| {
        for neighbours in fields.chunk_by(|first, second| first.register == second.register) {
            let changes = neighbours.iter().map(|&field| (field, Operand::Code(code))).collect();
            wire.step(&Step::Write(neighbours[0].register, changes));
        }
    })
}

/// The same for one field.
pub fn one_setting(
    plans: Plans<'_>,
    action: &str,
    field: Pair<FieldId>,
    codes: Pair<u64>,
) -> Vec<Example> {
    setting(plans, action, field.as_ref().map(std::slice::from_ref), codes)
}

/// The traffic of some steps. Waits alone need no example.
pub fn steps(plans: Plans<'_>, action: &str, steps: Pair<&[Step]>) -> Vec<Example> {
    if steps.all(|steps| steps.iter().all(|step| matches!(step, Step::WaitUs(_)))) {
        return Vec::new();
    }
    on_each_bus(plans, action, steps, |wire, _, steps| {
        for step in steps {
            wire.step(step);
        }
    })
}
