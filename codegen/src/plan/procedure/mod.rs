//! Procedures: all that the driver does around and between transfers, as lists of steps.

mod commands;
mod device;
mod expansion;
mod latch;
mod matrix;
mod sequences;
mod step;
mod test;
mod write_rules;

pub use device::{AccessPlan, DevicePlan};
pub use matrix::{MatrixProcedures, Setter};
pub use step::{
    Answer, Changes, Data, Flag, Message, Note, Operand, Refusal, Routine, Step, Timer,
};
pub use test::{Bits, Test};
