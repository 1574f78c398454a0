//! Hints for unknown keys and words.
//!
//! People follow a hint without looking at the datasheet again. So a hint offers a plain
//! replacement only where that means the same, and otherwise says how the two differ.

use super::shape_error::{Cause, ShapeError};
use crate::suggest::{likely_spelling, list, suggest};

type Known = &'static [&'static str];

pub struct Advice {
    pub hint: String,
    /// The key that was probably meant, which then need not be reported as missing.
    pub meant_key: Option<&'static str>,
}

pub fn advise(error: &ShapeError) -> Advice {
    let hint = match &error.cause {
        Cause::UnknownKey { key, known } => return unknown_key(key, known),
        Cause::UnknownWord { word, known } => match error.key() {
            Some("access") => unknown_access(word, known),
            Some("byte_order") => BYTE_ORDERS.to_owned(),
            _ => list(known),
        },
        Cause::MissingKey { key } => format!("add `{key} = ...` to this table"),
        Cause::WrongKind { .. } if error.key() == Some("values") => {
            "write `{ name = code, ... }`, or the name of an enum, here".to_owned()
        }
        Cause::WrongKind { expected, .. } => format!("write {expected} here"),
    };
    Advice { hint, meant_key: None }
}

const BYTE_ORDERS: &str = "\"big\" sends the most significant byte first, and \"little\" the \
                           least; the order of the bits in a byte cannot be changed";

/// Keys that people reach for, and what the format has in their place.
struct OtherWords {
    written: Known,
    /// The hint applies in the tables that have this key.
    key: &'static str,
    hint: &'static str,
}

const OTHER_WORDS: &[OtherWords] = &[
    OtherWords {
        written: &["default", "por", "reset_value", "initial"],
        key: "read_clears",
        hint: "the power-on value is `reset`",
    },
    OtherWords {
        written: &["default", "por", "reset_value", "initial", "reset"],
        key: "bits",
        hint: "a power-on value is given for the whole register, as its `reset`",
    },
    OtherWords {
        written: &["description", "desc", "comment", "help"],
        key: "doc",
        hint: "did you mean `doc`?",
    },
    OtherWords { written: &["enum"], key: "values", hint: "did you mean `values`?" },
    OtherWords {
        written: &["size", "bits", "bytes", "length"],
        key: "fields",
        hint: "`width` counts the bits of one register, so two bytes are `width = 16`; \
               `count` is the length of an array",
    },
    OtherWords {
        written: &["signed", "values"],
        key: "fields",
        hint: "this key belongs to a field: put it in `fields.NAME = { bits = ... }`",
    },
    OtherWords {
        written: &["unsigned"],
        key: "signed",
        hint: "a number is unsigned unless it has `signed = true`",
    },
    OtherWords {
        written: &["bit_order", "endian", "endianness", "msb_first", "lsb_first"],
        key: "byte_order",
        hint: BYTE_ORDERS,
    },
    OtherWords {
        written: &["read_bit", "write_bit", "rw_bit"],
        key: "read_flag",
        hint: "`read_flag` and `write_flag` are masks of the bits to set, so bit 7 is 0x80",
    },
    OtherWords { written: &["delay", "delay_ms", "delay_us"], key: "wait_us", hint: MICROSECONDS },
];

const MICROSECONDS: &str = "`wait_us` counts microseconds, so convert the number: 5 ms is 5000";

/// A key that ends in its unit. With another unit, the number has to change as well as the key.
struct KeyWithUnit {
    key: &'static str,
    stem: &'static str,
    hint: &'static str,
}

const KEYS_WITH_UNITS: &[KeyWithUnit] = &[
    KeyWithUnit { key: "wait_us", stem: "wait", hint: MICROSECONDS },
    KeyWithUnit {
        key: "write_wait_us",
        stem: "write_wait",
        hint: "`write_wait_us` counts microseconds, so convert the number: 5 ms is 5000",
    },
    KeyWithUnit {
        key: "max_clock_hz",
        stem: "max_clock",
        hint: "`max_clock_hz` counts hertz, so convert the number: 400 kHz is 400_000",
    },
    KeyWithUnit {
        key: "latch_pulse_ns",
        stem: "latch_pulse",
        hint: "`latch_pulse_ns` counts nanoseconds, so convert the number: 1 µs is 1000",
    },
    KeyWithUnit {
        key: "iset_millivolts",
        stem: "iset",
        hint: "`iset_millivolts` counts millivolts, so convert the number: 1.2 V is 1200",
    },
];

fn unknown_key(key: &str, known: Known) -> Advice {
    let lower = key.to_lowercase();
    for other in OTHER_WORDS {
        if other.written.contains(&lower.as_str()) && known.contains(&other.key) {
            return Advice { hint: other.hint.to_owned(), meant_key: None };
        }
    }
    for unit in KEYS_WITH_UNITS {
        if lower.starts_with(unit.stem) && known.contains(&unit.key) {
            return Advice { hint: unit.hint.to_owned(), meant_key: Some(unit.key) };
        }
    }
    // TOML reads `1.5ms = 4` as a table `1` with a key `5ms`.
    if key.starts_with(|first: char| first.is_ascii_digit()) && known.contains(&"code") {
        let hint = "a name with a dot needs quotes, as in `\"1.5ms\" = 4`".to_owned();
        return Advice { hint, meant_key: Some("code") };
    }
    Advice { hint: suggest(key, known), meant_key: likely_spelling(key, known) }
}

/// Access words that are one letter apart can mean opposite things, so none is guessed.
fn unknown_access(word: &str, known: Known) -> String {
    let is_field = known.contains(&"w1c");
    let letters = word.to_lowercase().replace(|ch: char| !ch.is_alphanumeric(), "");
    let hint = match letters.as_str() {
        "r" | "ro" | "read" | "readonly" => "did you mean `r`?",
        "w" | "wo" | "write" | "writeonly" => "did you mean `w`?",
        "rw" | "wr" | "readwrite" => "did you mean `rw`?",
        "w1c" | "rw1c" | "rcw1" if is_field => {
            "a flag that can be read, and that writing 1 clears, is `w1c`"
        }
        "w0c" | "rw0c" | "rcw0" if is_field => {
            "a flag that can be read, and that writing 0 clears, is `w0c`"
        }
        "w1c" | "rw1c" | "rcw1" => {
            "this is said of each flag: leave the register \"rw\", and give the flag's field \
             `access = \"w1c\"`"
        }
        "w0c" | "rw0c" | "rcw0" => {
            "this is said of each flag: leave the register \"rw\", and give the flag's field \
             `access = \"w0c\"`"
        }
        "rc" | "roc" | "rcr" | "cor" | "readclear" if is_field => {
            "a read-only field that a read clears is `rc`"
        }
        "rc" | "roc" | "rcr" | "cor" | "readclear" => {
            "a read-only register that a read clears has `access = \"r\"` and `read_clears = true`"
        }
        "w1s" | "rw1s" | "w0s" | "rw0s" | "w1t" | "rw1t" | "w0t" | "rw0t" => {
            "the format cannot yet describe a bit that a write only sets or toggles, and no \
             other `access` means the same"
        }
        _ if is_field => {
            "a field is `rw` (read and write), `r` (read only), `w` (write only), `w1c` or `w0c` \
             (writing 1 or 0 clears it) or `rc` (a read clears it); the format has no other kind"
        }
        _ => "a register is `rw` (read and write), `r` (read only) or `w` (write only)",
    };
    hint.to_owned()
}
