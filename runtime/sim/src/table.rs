//! What a generated crate tells the simulator about its chip.
//!
//! Rows refer to each other by name and have short constructors, so that each stays on one line and
//! an edit to a description moves no other row.

use std::sync::OnceLock;

use crate::map::Map;

pub use Access::{R, RW, W, W1C};

pub type Name = &'static str;
pub type List<T> = &'static [T];

pub struct Table {
    pub name: Name,
    /// Whether an address holds one byte, rather than one register.
    pub byte_addressed: bool,
    pub burst_reads: bool,
    pub burst_writes: bool,
    pub pages: List<Page>,
    pub registers: List<Register>,
    pub fields: List<Field>,
    pub values: List<Values>,
    pub commands: List<Command>,
    pub rules: List<Rule>,
    pub matrix: Option<Matrix>,
    pub cache: Cache,
}

/// The table with its names resolved, made when it is first needed.
pub struct Cache(pub(crate) OnceLock<Map>);

pub const fn cache() -> Cache {
    Cache(OnceLock::new())
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    I2c,
    Spi,
    Vsb,
}

pub struct Bus {
    pub kind: Kind,
    pub address_bytes: usize,
    pub read_flag: u16,
    pub write_flag: u16,
    pub page_register: Option<u16>,
    pub power_on_page: Option<u8>,
    /// The register and its key.
    pub unlock: Option<(u16, u8)>,
    pub command_byte: Option<CommandByte>,
    pub two_step_read: bool,
    pub shift_register: bool,
    pub latch_pulse_ns: u64,
}

pub const fn bus(kind: Kind) -> Bus {
    Bus {
        kind,
        address_bytes: 1,
        read_flag: 0,
        write_flag: 0,
        page_register: None,
        power_on_page: None,
        unlock: None,
        command_byte: None,
        two_step_read: false,
        shift_register: false,
        latch_pulse_ns: 0,
    }
}

pub struct CommandByte {
    pub write: u8,
    pub read: u8,
    pub page_mask: u8,
}

/// Name, first number, and how many copies there are.
pub struct Page(pub Name, pub u8, pub usize);

#[derive(Clone, Copy, PartialEq)]
pub enum Access {
    RW,
    R,
    W,
    W1C,
}

/// Gives a row one method for each of its optional parts.
macro_rules! options {
    ($row:ident { $($method:ident($($argument:ident: $type:ty),*) { $($part:ident = $value:expr),+ })* }) => {
        impl $row {
            $(pub const fn $method(self, $($argument: $type),*) -> Self {
                Self { $($part: $value,)+ ..self }
            })*
        }
    };
}

#[derive(Clone, Copy)]
pub struct Run {
    pub page: Option<u8>,
    pub address: u16,
    pub count: usize,
    pub stride: usize,
}

pub const fn at(address: u16) -> Run {
    Run { page: None, address, count: 1, stride: 0 }
}

pub const fn on(page: u8, address: u16) -> Run {
    Run { page: Some(page), ..at(address) }
}

options!(Run { times(copies: usize, step: usize) { count = copies, stride = step } });

pub struct Register {
    pub name: Name,
    /// In bytes.
    pub size: usize,
    pub access: Access,
    pub runs: List<Run>,
    pub is_array: bool,
    /// Hex digits.
    pub reset: Option<&'static str>,
    pub little_endian: bool,
    pub read_address: Option<u16>,
    pub read_clears: bool,
}

pub const fn register(name: Name, bits: usize, access: Access, runs: List<Run>) -> Register {
    Register {
        name,
        size: bits / 8,
        access,
        runs,
        is_array: false,
        reset: None,
        little_endian: false,
        read_address: None,
        read_clears: false,
    }
}

pub const fn array(name: Name, bits: usize, access: Access, runs: List<Run>) -> Register {
    Register { is_array: true, ..register(name, bits, access, runs) }
}

options!(Register {
    reset(hex: &'static str) { reset = Some(hex) }
    little_endian() { little_endian = true }
    read_at(address: u16) { read_address = Some(address) }
    read_clears() { read_clears = true }
});

pub struct Field {
    /// `register.field`.
    pub path: Name,
    pub lsb: usize,
    pub width: usize,
    /// The register's unless given.
    pub access: Option<Access>,
    /// Count and stride.
    pub repeat: Option<(usize, usize)>,
    pub values: Option<Name>,
}

pub const fn field(path: Name, msb: usize, lsb: usize) -> Field {
    Field { path, lsb, width: msb - lsb + 1, access: None, repeat: None, values: None }
}

options!(Field {
    access(narrower: Access) { access = Some(narrower) }
    times(count: usize, stride: usize) { repeat = Some((count, stride)) }
    of(name: Name) { values = Some(name) }
});

/// Name, named codes as in `"0=off 1=on"`, and forbidden codes.
pub struct Values(pub Name, pub &'static str, pub List<u64>);

pub struct Command {
    pub name: Name,
    pub place: Run,
    pub value: Option<u8>,
    pub any_value: bool,
    pub resets: bool,
    pub needs_running: bool,
    pub clears: List<Name>,
    pub wait_us: u64,
}

pub const fn command(name: Name, place: Run) -> Command {
    Command {
        name,
        place,
        value: None,
        any_value: false,
        resets: false,
        needs_running: false,
        clears: &[],
        wait_us: 0,
    }
}

options!(Command {
    value(byte: u8) { value = Some(byte) }
    any_value() { any_value = true }
    resets() { resets = true }
    needs_running() { needs_running = true }
    clears(registers: List<Name>) { clears = registers }
    wait_us(time: u64) { wait_us = time }
});

/// Holds while the field has one of the codes.
pub struct Is(pub Name, pub List<u64>);

/// Name, the only bus that it applies on, and what must not all hold.
pub struct Rule(pub Name, pub Option<Kind>, pub List<Is>);

pub struct Matrix {
    pub width: usize,
    pub height: usize,
    pub sizes: Option<(Name, List<Size>)>,
    pub levels: Dots,
    pub scaling: Option<Dots>,
    pub latch: Option<Name>,
    pub running: Option<Is>,
    pub global_current: List<Name>,
    pub detection: Option<Detection>,
}

/// Code, width, height and first line.
pub struct Size(pub u64, pub usize, pub usize, pub usize);

pub struct Dots {
    pub register: Name,
    pub slots: List<Slots>,
    pub pieces: List<Piece>,
}

/// The first slot's bit ranges as `(msb, lsb)`, the number of slots, and the bits between them.
pub struct Slots(pub List<(usize, usize)>, pub usize, pub usize);

/// The ranges of x and y, the first dot's slot, and the slots to the next dot along x and y.
pub struct Piece(
    pub std::ops::Range<usize>,
    pub std::ops::Range<usize>,
    pub isize,
    pub isize,
    pub isize,
);

pub struct Detection {
    pub open: Is,
    pub short: Is,
    pub line: Option<Name>,
    /// A test starts only when the trigger was off before.
    pub starts_from_off: bool,
    pub wait_us: u64,
    pub results: Dots,
}
