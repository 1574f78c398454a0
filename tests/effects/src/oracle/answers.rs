//! A read gives what the chip held.

use regsmith::model::RegisterId;
use regsmith_sim::decoding::event::Event;

use super::bits::Masks;
use super::{Ended, Verdict, request};
use crate::call::Call;
use crate::subject::Subject;

/// `output` is what the chip was given to answer to a command.
pub(super) fn check(subject: &Subject, ended: &Ended, output: Option<u64>) -> Verdict {
    let Ok(given) = ended.outcome else { return Ok(()) };
    let mut given = given.clone();
    // The call may first have closed an interrupted one, so most bits count as they are afterwards.
    let held = |chip: usize, id: RegisterId, place: usize| {
        let masks = Masks::of(subject, id);
        let cleared = if ended.has_drained(id) { 0 } else { masks.cleared_by_read };
        let before = ended.seen.before[chip][id][place] & cleared;
        (ended.seen.after[chip][id][place] | before) & masks.readable
    };
    let mut expected = Vec::new();
    match ended.call {
        Call::Matrix(_) => return Ok(()),
        Call::Command(..) => expected.extend(output),
        Call::ReadSplit(name) => {
            let mut number = 0;
            for &part in &subject.split(name).parts {
                number <<= subject.chip.field(part).width;
                number |= subject.code(part, held(0, part.register, 0));
            }
            expected.push(number);
        }
        Call::ReadBuffer(..) => {
            for event in ended.events() {
                if let Event::ReadBuffer { bytes, .. } = event {
                    expected.extend(bytes.iter().map(|byte| u64::from(byte.bits)));
                }
            }
        }
        call => {
            for (id, place) in request::read_elements(subject, call) {
                for chip in 0..subject.chips {
                    if let Some(value) = given.get_mut(expected.len()) {
                        *value &= Masks::of(subject, id).readable;
                    }
                    expected.push(held(chip, id, place));
                }
            }
        }
    }
    if given == expected { Ok(()) } else { Err(format!("the chip held {expected:02X?}")) }
}
