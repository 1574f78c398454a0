//! The steps of a matrix's sequences, and those around a write.

use super::ids::{CommandId, FieldId, RegisterId};

#[derive(Clone, Debug, PartialEq)]
pub enum Step {
    WaitUs(u32),
    /// The command, and its wait.
    Command(CommandId),
    /// Writes the driver's copy of a register with some fields replaced, and leaves the copy as it
    /// was. For an array it writes every element, starting from the array's initial value.
    Write(RegisterId, Vec<(FieldId, Operand)>),
    /// Every value of the plane at its maximum.
    Fill(Plane),
    /// The kept levels, scaling or enables.
    Send(Plane),
    /// Every setting in the order of the model. The one with the shutdown field is last.
    SendSettings,
}

/// A set of values that has one value for each dot.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Plane {
    Levels,
    Scaling,
    Enables,
}

/// What a step writes to a field.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operand {
    Code(u64),
    /// The code of the fault that is looked for.
    Fault,
    /// The line that is tested.
    Line,
}
