//! Random register values that the driver and the simulator both accept.

use fastrand::Rng;
use num_bigint::BigUint;
use regsmith::Chip;
use regsmith::model::{Access, Field, FieldAccess, FieldId, Register};
use regsmith::wire::Direction;

pub fn random_value(
    chip: &Chip,
    register: &Register,
    direction: Direction,
    rng: &mut Rng,
) -> BigUint {
    let id = chip.registers.iter().position(|other| std::ptr::eq(other, register));
    // Wire cannot know what the chip does to the other bits of a register that the driver reads on
    // its own.
    let is_read_unasked = regsmith::plan::has_copy(register)
        && chip
            .registers
            .iter()
            .any(|other| id.is_some_and(|id| other.write_rules.written_registers().contains(&id)));
    let mut value = register.initial.clone();
    for (index, field) in register.fields.iter().enumerate() {
        let is_stored = field.access == FieldAccess::ReadWrite || register.access == Access::Write;
        let may_vary = is_stored || (direction == Direction::Read && !is_read_unasked);
        let is_pinned =
            id.is_some_and(|id| is_in_a_rule(chip, FieldId { register: id, field: index }));
        if may_vary && !is_pinned {
            randomise(chip, field, &mut value, rng);
        }
    }
    if direction == Direction::Write { register.at_rest(&value) } else { value }
}

fn is_in_a_rule(chip: &Chip, field: FieldId) -> bool {
    chip.rules.iter().flat_map(|rule| &rule.conditions).any(|condition| condition.field == field)
}

fn randomise(chip: &Chip, field: &Field, value: &mut BigUint, rng: &mut Rng) {
    if let Some(named) = chip.values_of(field) {
        *value = field.insert(value, rng.choice(&named.values).unwrap().codes[0]);
        return;
    }
    for range in field.copies().concat() {
        for bit in range.lsb..range.lsb + range.width {
            value.set_bit(bit.into(), rng.bool());
        }
    }
}
