//! What the setter of a field does that exists only while another field, its selector, has some
//! value. It makes the field exist, and leaves no bits behind that had another meaning.

use num_bigint::BigUint;

use crate::model::{Bcd, Chip, Field, FieldKind, Register, Selector};

/// New bits for a part of a register's value.
pub struct Overwrite<'a> {
    pub mask: BigUint,
    pub bits: BigUint,
    /// It is left out while this holds, since the field then exists already and keeps its value.
    pub unless: Option<&'a Selector>,
}

pub struct Selection<'a> {
    /// In order, if the field does not exist yet. The last changes the selector.
    pub switch: Vec<Overwrite<'a>>,
    /// Bits that become 0 in any case.
    pub cleared: BigUint,
}

impl<'a> Selection<'a> {
    pub fn of(chip: &Chip, register: &'a Register, field: &Field, when: &Selector) -> Self {
        let overwrite = |field: &Field, code, unless| Overwrite {
            mask: field.mask(),
            bits: field.insert(&BigUint::ZERO, code),
            unless,
        };
        let mut switch = Vec::new();
        for sibling in &register.fields {
            let Some(other) = same_selector(sibling, when) else { continue };
            let is_brought_in =
                sibling.name != field.name && other.codes.contains(&when.written_code);
            if is_brought_in && !sibling.access.is_read_only() {
                let may_exist = other.codes.iter().any(|code| !when.codes.contains(code));
                switch.push(overwrite(
                    sibling,
                    least_permitted_code(chip, sibling),
                    may_exist.then_some(other),
                ));
            }
        }
        switch.push(overwrite(&register.fields[when.field], when.written_code, None));
        Self { switch, cleared: unused_bits(register, when) }
    }
}

fn same_selector<'a>(field: &'a Field, when: &Selector) -> Option<&'a Selector> {
    field.when.as_ref().filter(|other| other.field == when.field)
}

fn least_permitted_code(chip: &Chip, field: &Field) -> u64 {
    match field.kind {
        FieldKind::Bcd(range) => Bcd::encode(range.min),
        FieldKind::Enum(id) => chip.enums[id].values[0].codes[0],
        _ => 0,
    }
}

/// The bits that have a meaning only while `when` does not hold.
fn unused_bits(register: &Register, when: &Selector) -> BigUint {
    let mut excluded = BigUint::ZERO;
    let mut used = BigUint::ZERO;
    for field in &register.fields {
        let excludes = |other: &Selector| !other.codes.iter().any(|code| when.codes.contains(code));
        if same_selector(field, when).is_some_and(excludes) {
            excluded |= field.mask();
        } else {
            used |= field.mask();
        }
    }
    &excluded ^ (&excluded & used)
}
