//! Steps: what a procedure is made of. A back end prints or runs one at a time.
//!
//! Some steps work on the *data in hand*. Those are what the program has asked to write, or the
//! value of the nearest [`Step::With`] around them.

use super::flag::Flag;
use super::test::{Bits, Test};
use crate::model::{FieldId, Header, PageId, Plane, RegisterId};
use crate::plan::matrix::SettingsBurst;

/// The fields in which a value differs from the wanted one.
pub type Changes = Vec<(FieldId, Operand)>;

/// What a step gives to a field.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operand {
    Code(u64),
    /// The code of the fault that the program looks for.
    Fault {
        open: u64,
        short: u64,
    },
    /// The line of the nearest [`Step::EachLine`].
    Line,
    /// The frame that the program has named.
    Frame,
    /// The value that the program has given to a setter.
    Argument,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Step {
    /// Sends the data in hand, in as many transfers as that takes.
    Transfer,
    /// Runs the steps once for each transfer that the data in hand take, with only its part in
    /// hand. No part crosses an address that is a multiple of `row`.
    EachPiece {
        row: Option<u32>,
        steps: Vec<Step>,
    },
    /// Selects the page of the data in hand. A transfer does that too, if it has to.
    SelectPage,
    /// Runs the steps with a register's wanted value in hand, as `changes` leave it.
    With {
        register: RegisterId,
        changes: Changes,
        steps: Vec<Step>,
    },
    /// Gives each element the array's initial value with `changes`, on `copies` repeated pages.
    FillArray {
        register: RegisterId,
        changes: Changes,
        copies: u32,
    },
    /// Reads a register, and makes what `modify` would start from its wanted value.
    Refresh(RegisterId),
    /// The same for only the bits of `mask`, whose bytes are in the order of the wire. A wrong
    /// checksum changes none.
    RefreshBits {
        register: RegisterId,
        mask: Vec<u8>,
    },
    Send(Message),
    Wait {
        timer: Timer,
        time_us: u32,
    },
    /// Makes up for a wait that a dropped call left out, on the caller's timer.
    MakeUpWait,
    If {
        test: Test,
        then: Vec<Step>,
        otherwise: Vec<Step>,
    },
    /// Ends the call with an error.
    Refuse(Refusal),
    Call(Routine),
    Note(Note),

    /// Fails if a setting with `changes` would break a rule.
    CheckRules {
        register: RegisterId,
        changes: Changes,
    },
    /// Writes a setting with `changes` as the program would, so that it becomes the wanted value.
    Change {
        register: RegisterId,
        changes: Changes,
    },
    SendSettings(Vec<SettingsBurst>),
    /// Sends what is dirty of a plane, to every frame.
    SendPlane(Plane),
    /// Sends the next burst of levels that are dirty. With none left in this pass, runs the steps.
    SendNext {
        otherwise: Vec<Step>,
    },
    /// Gives every dot on the chip the plane's highest value, on `copies` repeated pages.
    FillPlane {
        plane: Plane,
        copies: u32,
    },
    /// Runs the steps for each line that is scanned.
    EachLine(Vec<Step>),
    /// Reads the results of a test, and takes those of one line or else of all.
    ReadFaults {
        of_one_line: bool,
    },
}

/// A command, or the read of its answer.
#[derive(Clone, Debug, PartialEq)]
pub struct Message {
    pub header: Header,
    pub page: Option<PageId>,
    pub address: u16,
    pub data: Data,
    pub answer: Answer,
    pub on_success: Vec<Note>,
    /// Follows on the caller's timer even after an error, since the message may have arrived.
    pub wait_us: u32,
}

/// What follows the header of a message.
#[derive(Clone, Debug, PartialEq)]
pub enum Data {
    Fixed(Vec<u8>),
    /// This many bytes that the program gives.
    Input(u32),
}

impl Data {
    pub fn bytes(&self) -> u32 {
        match self {
            Self::Fixed(bytes) => bytes.len() as u32,
            Self::Input(bytes) => *bytes,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Answer {
    /// The message is a write.
    None,
    /// One byte, which is dropped.
    Ignored,
    /// This many bytes, which the call returns.
    Output(u32),
}

/// Whose delay a wait uses.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Timer {
    /// The one that the call takes.
    Caller,
    /// The one that the device keeps.
    Device,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Refusal {
    WrongMode,
    UnknownMode,
    UnknownValue,
}

/// A procedure that others call.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Routine {
    /// What follows a write of this register.
    Closing(RegisterId),
    /// Runs each closing that an interruption has left out.
    Resume,
    TurnOnBursts,
    /// The first half of a matrix's `restore`.
    Reset,
    /// Sends everything that a matrix keeps.
    Load,
    /// Makes good whatever has been interrupted, so that only dirty levels are left to send.
    CatchUp,
    /// Sends the latch, if that would show something new.
    Latch,
    /// Gives the chip the scaling or the enables that have just been changed in RAM.
    Apply(Plane),
    Flush,
}

/// A change of what the driver wants, knows or has yet to do. It uses no bus.
#[derive(Clone, Debug, PartialEq)]
pub enum Note {
    Set(Flag, Test),
    /// The chip may hold something else than the program wants.
    Stale,
    /// It holds all that again.
    Fresh,
    /// Nothing is known of the chip, which is stale too.
    ForgetAll,
    ForgetPage,
    /// These bits are no longer known. Their value is not used.
    Forget(Bits),
    Learn(Bits),
    /// Starts to watch whether these bits change. See [`Test::Disturbed`].
    Undisturbed(Bits),
    Want {
        register: RegisterId,
        changes: Changes,
    },
    /// The register's wanted value is these bytes, which the chip holds.
    WantBytes {
        register: RegisterId,
        bytes: Vec<u8>,
    },
    /// The wanted value of every register is its power-on value, unless a matrix keeps them.
    WantPowerOn,
    /// The chip may be waiting to give an answer.
    ExpectAnswer,
    /// All of a plane has yet to be sent.
    Dirty(Plane),
    /// The picture goes into the frame that the program draws for.
    TakePicture,
    /// The program draws for the frame that the chip shows.
    DrawIntoShown,
    /// A flush in steps starts from the top next time.
    EndPass,
}

impl Step {
    /// The lists of steps within this one.
    pub fn children(&self) -> impl Iterator<Item = &Step> {
        let lists: [&[Step]; 2] = match self {
            Self::If { then, otherwise, .. } => [then, otherwise],
            Self::EachPiece { steps, .. } | Self::With { steps, .. } => [steps, &[]],
            Self::EachLine(steps) | Self::SendNext { otherwise: steps } => [steps, &[]],
            _ => [&[], &[]],
        };
        lists.into_iter().flatten()
    }

    /// Whether `test` holds for this step or any within it.
    pub fn any(&self, test: &impl Fn(&Step) -> bool) -> bool {
        test(self) || self.children().any(|step| step.any(test))
    }

    /// `then` if `test` holds, and `otherwise` if not. It leaves out what can never run.
    pub fn branch(test: Test, then: Vec<Step>, otherwise: Vec<Step>) -> Vec<Step> {
        match test {
            Test::Always(true) => then,
            Test::Always(false) => otherwise,
            _ if then == otherwise => then,
            test => vec![Self::If { test, then, otherwise }],
        }
    }

    /// [`branch`](Self::branch) with nothing to do otherwise.
    pub fn only_if(test: Test, then: Vec<Step>) -> Vec<Step> {
        Self::branch(test, then, Vec::new())
    }

    pub fn set(flag: Flag, is_on: bool) -> Self {
        Self::Note(Note::Set(flag, Test::Always(is_on)))
    }
}
