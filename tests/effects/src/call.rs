//! A program as data, so that one oracle serves every way of running it.

/// One element of a register. A value is a number, whatever the order of its bytes.
#[derive(Clone, Debug, PartialEq)]
pub struct Element {
    pub register: String,
    /// The copy of a repeated page.
    pub copy: usize,
    pub index: usize,
}

/// A call of `Device` or of `Matrix`. In a chain, a call of `Device` is for every chip.
#[derive(Clone, Debug, PartialEq)]
pub enum Call {
    Read(Element),
    /// `write_value` of raw bits.
    Write(Element, u64),
    /// `modify` that gives the named field a code, or clears it if it is a flag.
    Modify(Element, String, u64),
    ReadBurst(Element, usize),
    WriteBurst(Element, Vec<u64>),
    ReadGroup(String),
    WriteGroup(String, Vec<u64>),
    ReadSplit(String),
    WriteSplit(String, u64),
    ReadBuffer(String, usize),
    WriteBuffer(String, Vec<u8>),
    /// With its input, which is 0 if it takes none.
    Command(String, u64),
    Matrix(MatrixCall),
}

#[derive(Clone, Debug, PartialEq)]
pub enum MatrixCall {
    Init,
    Restore,
    Set { x: usize, y: usize, level: u16 },
    Flush,
    FlushStep { max_bytes: usize },
    Shutdown,
    Wake,
    SetGlobalCurrent(u8),
    SetSetting(String, u64),
    FillScaling(u8),
    SetScaling { x: usize, y: usize, scaling: u8 },
    SetEnabled { x: usize, y: usize, enabled: bool },
    DrawInto(usize),
    ShowFrame(usize),
    SwapFrames,
    DetectOpen,
}

/// What a call returns, as numbers.
///
/// A read gives a value for each element, or in a chain for each chip. `FlushStep` gives 1 when it is
/// done and otherwise 0. `DetectOpen` gives `x` and `y` of each dot, line after line.
pub type Outcome = Result<Vec<u64>, Failure>;

#[derive(Clone, Debug, PartialEq)]
pub enum Failure {
    Bus,
    /// The future was dropped.
    Dropped,
    WrongMode,
    UnknownMode,
    TransferLimit,
    /// An error that no call of these tests should give.
    Other(String),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Step {
    Call(Call, Option<Mishap>),
    /// The last chip of the chain gives one of its fields a code by itself.
    ChipSets(Element, String, u64),
}

/// What goes wrong in one transfer of a call.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Mishap {
    /// From 0 for the call's first.
    pub transfer: usize,
    pub bytes_arrive: bool,
    /// The transfer never ends, so its future is dropped. A driver with no futures gets an error.
    pub stalls: bool,
}

impl Failure {
    /// `text` is a driver's error as `Debug` prints it.
    pub fn named(text: &str) -> Self {
        match text.split(['(', ' ']).next().unwrap() {
            "Bus" => Self::Bus,
            "Dropped" => Self::Dropped,
            "WrongMode" => Self::WrongMode,
            "UnknownMode" => Self::UnknownMode,
            "TransferLimit" => Self::TransferLimit,
            _ => Self::Other(text.to_owned()),
        }
    }
}

impl Element {
    /// A register that exists once, or the start of an array.
    pub fn first(register: &str) -> Self {
        Self { register: register.to_owned(), copy: 0, index: 0 }
    }
}

impl Call {
    /// Whether the call only changes the driver's RAM.
    pub fn stays_in_ram(&self) -> bool {
        matches!(self, Self::Matrix(MatrixCall::Set { .. } | MatrixCall::DrawInto(_)))
    }

    /// Whether it runs a matrix's `reset` steps.
    pub fn starts_over(&self) -> bool {
        matches!(self, Self::Matrix(MatrixCall::Init | MatrixCall::Restore))
    }
}
