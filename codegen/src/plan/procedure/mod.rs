//! Procedures: all that the driver does around and between transfers, as lists of steps.

mod commands;
mod device;
mod expansion;
mod flag;
mod latch;
mod matrix;
mod sequences;
mod step;
mod test;
mod write_rules;

pub use device::{AccessPlan, DevicePlan};
pub use flag::Flag;
pub use matrix::{MatrixProcedures, Setter};
pub use step::{Answer, Changes, Data, Message, Note, Operand, Refusal, Routine, Step, Timer};
pub use test::{Bits, Test};
