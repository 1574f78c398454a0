//! The chip took every transfer, and did nothing that nobody asked for.

use regsmith::model::{CommandId, Step};
use regsmith_sim::decoding::event::Event;

use super::bits::Masks;
use super::{Ended, Verdict, request};
use crate::call::Call;
use crate::subject::Subject;

pub(super) fn check(subject: &Subject, ended: &Ended, transfer_limit: usize) -> Verdict {
    if let Some(violation) = ended.seen.violations.first() {
        return Err(format!("the chip saw a violation: {violation}"));
    }
    if ended.seen.longest_sent > transfer_limit {
        return Err(format!("a transfer is longer than the limit of {transfer_limit}"));
    }
    if ended.call.stays_in_ram() && ended.seen.transfers > 0 {
        return Err("this call must send nothing".to_owned());
    }
    if ended.has_shifted() {
        return Ok(());
    }
    if let Some(event) = ended.drain_events().find(|event| !may_be_drained(subject, ended, event)) {
        return Err(format!("recovery has led to {event:?}"));
    }
    let mut times_done = 0;
    for event in ended.events() {
        if is_what_was_asked(subject, ended.call, event) {
            times_done += 1;
        } else if !is_harmless(subject, ended.call, event) {
            return Err(format!("the chip saw {event:?}"));
        }
    }
    let least = usize::from(ended.outcome.is_ok()) * subject.chips;
    let is_right = match ended.call {
        // A step of an interrupted write may be the same command.
        Call::Command(name, _) if is_step(subject, command_id(subject, name)) => {
            times_done >= least
        }
        Call::Command(..) | Call::ReadBuffer(..) | Call::WriteBuffer(..) => {
            (least..=subject.chips).contains(&times_done)
        }
        _ => true,
    };
    if is_right { Ok(()) } else { Err(format!("the chip did that {times_done} times")) }
}

/// A drain may take what an interrupted call has asked for.
///
/// Where zeros ask for address 0, it is longer than a header, and so can run past a short answer.
fn may_be_drained(subject: &Subject, ended: &Ended, event: &Event) -> bool {
    let runs_past = subject.bus().two_step_read && subject.bus().read_flag == 0;
    let reads = |call: &Call, id| request::elements(subject, call).iter().any(|it| it.0 == id);
    match event {
        Event::Read { element, .. } if element.register < subject.chip.registers.len() => {
            let is_unharmed = Masks::of(subject, element.register).cleared_by_read == 0;
            is_unharmed
                || runs_past
                || ended.interrupted.iter().any(|it| reads(it, element.register))
        }
        Event::ReadBuffer { .. } => {
            ended.interrupted.iter().any(|it| matches!(it, Call::ReadBuffer(..)))
        }
        Event::Command { .. }
            if ended.interrupted.iter().any(|call| is_what_was_asked(subject, call, event)) =>
        {
            true
        }
        Event::DidNotStep => runs_past || !subject.chip.burst_reads,
        _ => is_harmless(subject, ended.call, event),
    }
}

fn is_what_was_asked(subject: &Subject, call: &Call, event: &Event) -> bool {
    let buffer_name = |row: usize| &subject.map.table.buffers[row].name;
    match (call, event) {
        (Call::Command(name, _), Event::Command { id, .. }) => *id == command_id(subject, name),
        (Call::WriteBuffer(name, data), Event::WroteBuffer { buffer, bytes }) => {
            buffer_name(buffer.row) == name && bytes == data
        }
        (Call::ReadBuffer(name, len), Event::ReadBuffer { buffer, bytes }) => {
            buffer_name(buffer.row) == name && bytes.len() == *len
        }
        _ => false,
    }
}

fn is_harmless(subject: &Subject, call: &Call, event: &Event) -> bool {
    let registers = &subject.chip.registers;
    match event {
        Event::Command { id, .. } => {
            is_step(subject, *id) || (matches!(call, Call::Matrix(_)) && is_of_matrix(subject, *id))
        }
        // The inputs of commands follow the registers in the simulator's table.
        Event::Wrote { element, value } if element.register >= registers.len() => {
            let given = value.iter().rev().fold(0, |all, byte| all << 8 | u64::from(byte.bits));
            matches!(call, Call::Command(_, input) if *input == given)
        }
        Event::Wrote { element, .. } => {
            let is_asked = |change: &request::Change| change.register == element.register;
            registers[element.register].is_setting
                || (matches!(call, Call::Matrix(_)) && subject.holds_dots(element.register))
                || call.starts_over()
                || request::changes(subject, call).iter().any(is_asked)
        }
        Event::Read { .. } | Event::Requested(_) | Event::Status { .. } | Event::IdleClocks => true,
        Event::PageSelected(_) | Event::Unlocked | Event::Contradiction { .. } => true,
        _ => false,
    }
}

fn command_id(subject: &Subject, name: &str) -> CommandId {
    subject.chip.commands.iter().position(|it| it.name.snake == name).unwrap()
}

/// Whether a command is a step around some write.
fn is_step(subject: &Subject, id: CommandId) -> bool {
    let mut steps = subject.chip.registers.iter().flat_map(|it| it.write_rules.steps());
    steps.any(|step| *step == Step::Command(id))
}

/// Whether a command is a step of one of the matrix's sequences.
fn is_of_matrix(subject: &Subject, id: CommandId) -> bool {
    let matrix = subject.chip.matrix.as_ref().unwrap();
    let detection = matrix.detection.iter().flat_map(|it| it.prepare.iter().chain(&it.test));
    matrix.reset.iter().chain(&matrix.load).chain(detection).any(|it| *it == Step::Command(id))
}
