//! What a call asks of the registers.

use regsmith::model::{Condition, FieldId, RegisterId};

use super::bits::Masks;
use crate::call::{Call, MatrixCall};
use crate::subject::{Subject, ones};

/// No header of these tests is longer: a command byte, two of address, and two dummy bytes.
const LONGEST_HEADER: usize = 5;

/// Some bits of one element, and what they are to hold.
pub struct Change {
    pub register: RegisterId,
    pub place: usize,
    pub mask: u64,
    pub value: u64,
}

pub fn changes(subject: &Subject, call: &Call) -> Vec<Change> {
    let whole = |(register, place), value: u64| {
        let masks = Masks::of(subject, register);
        let cleared_flags = value & masks.cleared_by_one;
        Change { register, place, mask: masks.stored | cleared_flags, value: value & masks.stored }
    };
    match call {
        Call::Write(element, value) => vec![whole(subject.locate(element), *value)],
        Call::Modify(element, field, code) => {
            let field = subject.field_id(element, field);
            vec![Change { place: subject.locate(element).1, ..of_field(subject, field, *code) }]
        }
        Call::WriteBurst(first, values) => {
            let (id, first) = subject.locate(first);
            (first..).zip(values).map(|(place, &value)| whole((id, place), value)).collect()
        }
        Call::WriteGroup(name, values) => {
            let elements = subject.group_elements(name).into_iter();
            elements.zip(values).map(|(element, &value)| whole(element, value)).collect()
        }
        Call::WriteSplit(name, number) => {
            let mut rest = *number;
            let mut changes = Vec::new();
            for &part in subject.split(name).parts.iter().rev() {
                let width = subject.chip.field(part).width;
                changes.push(of_field(subject, part, rest & ones(width)));
                rest >>= width;
            }
            changes
        }
        Call::Matrix(call) => {
            let settings = changed_settings(subject, call).into_iter();
            settings.map(|(field, code)| of_field(subject, field, code)).collect()
        }
        _ => Vec::new(),
    }
}

/// A change of one field starts no action beside it.
fn of_field(subject: &Subject, field: FieldId, code: u64) -> Change {
    let is_flag = subject.chip.field(field).access.is_flag();
    Change {
        register: field.register,
        place: 0,
        mask: subject.mask(field) | Masks::of(subject, field.register).actions,
        value: if is_flag { 0 } else { subject.placed(field, code) },
    }
}

fn changed_settings(subject: &Subject, call: &MatrixCall) -> Vec<(FieldId, u64)> {
    let matrix = subject.chip.matrix.as_ref().unwrap();
    match call {
        MatrixCall::Shutdown => matrix.shutdown.iter().map(|it| (it.field, it.off)).collect(),
        MatrixCall::Wake => matrix.shutdown.iter().map(|it| (it.field, it.running)).collect(),
        MatrixCall::SetGlobalCurrent(current) => {
            matrix.global_current.iter().map(|&field| (field, (*current).into())).collect()
        }
        MatrixCall::SetSetting(name, code) => vec![(subject.setting(name), *code)],
        MatrixCall::ShowFrame(frame) => vec![(matrix.frames.unwrap().shown, *frame as u64)],
        _ => Vec::new(),
    }
}

/// The elements whose values the call returns.
pub fn read_elements(subject: &Subject, call: &Call) -> Vec<(RegisterId, usize)> {
    match call {
        Call::Read(element) => vec![subject.locate(element)],
        Call::ReadBurst(first, count) => {
            let (id, first) = subject.locate(first);
            (first..first + count).map(|place| (id, place)).collect()
        }
        Call::ReadGroup(name) => subject.group_elements(name),
        Call::ReadSplit(name) => {
            subject.split(name).parts.iter().map(|it| (it.register, 0)).collect()
        }
        _ => Vec::new(),
    }
}

/// Every element that the call reads or writes for the program.
pub fn elements(subject: &Subject, call: &Call) -> Vec<(RegisterId, usize)> {
    let mut elements = read_elements(subject, call);
    elements.extend(changes(subject, call).iter().map(|change| (change.register, change.place)));
    elements
}

pub fn needed_mode<'a>(subject: &'a Subject, call: &Call) -> Option<&'a Condition> {
    elements(subject, call).iter().find_map(|&(id, _)| subject.chip.registers[id].when.as_ref())
}

/// Whether the call has data that cannot be cut, and that may be too long with their framing.
pub fn may_exceed(subject: &Subject, call: &Call, transfer_limit: usize) -> bool {
    let data = match call {
        Call::ReadGroup(name) | Call::WriteGroup(name, _) => subject.group(name).size as usize,
        Call::ReadBuffer(_, len) => *len,
        Call::WriteBuffer(_, bytes) => bytes.len(),
        _ => return false,
    };
    let checksums = if subject.bus().checksum.is_some() { data } else { 0 };
    LONGEST_HEADER + data + checksums > transfer_limit
}
