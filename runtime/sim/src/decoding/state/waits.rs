//! The time that a chip needs after a command or a write.

use super::super::decoder::{Busy, Decoder};
use super::super::event::{Decoded, Event};
use super::super::violation::{Violation, ViolationKind};

impl Decoder {
    /// Starts the longest wait that the events call for.
    pub(crate) fn start_waits(&mut self, decoded: &Decoded, now_ns: u64) {
        let table = &self.map.table;
        for chip_event in &decoded.events {
            let (cause, wait_us) = match chip_event.event {
                Event::Command { id, obeyed: Some(true) } => {
                    (&table.commands[id].name, table.commands[id].wait_us)
                }
                Event::Wrote { element, .. } => {
                    let register = self.map.register(element);
                    (&register.name, register.write_wait_us)
                }
                _ => continue,
            };
            let until_ns = now_ns.saturating_add(wait_us.saturating_mul(1000));
            if wait_us > 0 && self.busy.as_ref().is_none_or(|busy| busy.until_ns < until_ns) {
                self.busy = Some(Busy { cause: cause.clone(), until_ns });
            }
        }
    }

    pub fn is_busy(&self, now_ns: u64) -> bool {
        self.busy.as_ref().is_some_and(|busy| now_ns < busy.until_ns)
    }

    /// The violation that a transfer at this time would be, if a wait is not over.
    ///
    /// A chip that does not acknowledge while it is busy has shown that it was ready.
    pub fn short_wait(&self, now_ns: u64) -> Option<Violation> {
        if self.bus.nacks_while_busy {
            return None;
        }
        let busy = self.busy.as_ref().filter(|busy| now_ns < busy.until_ns)?;
        let missing_us = (busy.until_ns - now_ns).div_ceil(1000);
        let mut message = format!("`{}` needs {missing_us} µs more", busy.cause);
        if self.setup.is_simulated {
            message += "; time passes only when the simulator is used as the delay";
        }
        Some(Violation::new(ViolationKind::Timing, message))
    }
}
