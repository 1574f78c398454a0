//! The `[matrix]` tables.

use schemars::JsonSchema;
use serde::Deserialize;

use super::located::{At, ByField, Named};
use super::notes::with_notes;
use super::scalar::{Conditions, Number};
use super::shapes::{OneOrMany, OrList};

with_notes! {
    /// Makes the chip an LED matrix.
    pub struct Matrix {
        /// The most dots along `x`.
        pub width: Number,
        /// The most dots along `y`.
        pub height: Number,
        pub sizes: Option<Sizes>,
        /// Where each dot's level is.
        pub levels: DotMap,
        /// Where each dot's current scaling is.
        pub scaling: Option<DotMap>,
        /// The scaling that `init` gives every dot; the maximum unless given.
        pub initial_scaling: Option<Number>,
        /// Where each dot's enable bit is; 1 lets the dot light.
        pub enables: Option<DotMap>,
        pub frames: Option<Frames>,
        /// The command that shows the levels that were sent.
        pub latch: Option<At<String>>,
        pub shutdown: Option<Shutdown>,
        /// After a shutdown the chip stays dark until it gets its levels again.
        pub resend_after_wake: Option<At<bool>>,
        /// `register.field = value`: further settings, any of which darkens the matrix. A field of
        /// the levels' register darkens the dots of its element.
        pub dark_when: Option<Conditions>,
        /// Like `dark_when`, for settings that light the dots fully.
        pub full_when: Option<Conditions>,
        /// False: a global current of 0 is the lowest step, and still gives light.
        pub zero_current_is_dark: Option<At<bool>>,
        /// The field, or all fields, that set the global current, as `register.field`.
        pub global_current: Option<At<OneOrMany<String>>>,
        /// The peak current at full scale times the ISET resistance.
        pub iset_millivolts: Option<Number>,
        /// `name = "register.field"` gives `Matrix` the methods `name` and `set_name`.
        #[serde(default)]
        pub settings: Named<At<String>>,
        /// `register.field = value`: what `init` changes from the power-on settings.
        #[serde(default)]
        pub initial: ByField<Number>,
        /// The first half of `init` and `restore`.
        #[serde(default)]
        pub reset: Vec<At<Step>>,
        /// The second half: it sends levels, scaling and settings, and never waits.
        pub load: Option<At<Vec<At<Step>>>>,
        pub detection: Option<Detection>,
    }
}

/// The levels and the enables are on a repeated page, each copy of which is a frame.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "a table")]
pub struct Frames {
    /// The field that chooses the frame that shows, as `register.field`.
    pub shown: At<String>,
}

/// How a field chooses the part of the matrix that is scanned.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "a table")]
pub struct Sizes {
    /// The field, as `register.field`.
    pub field: At<String>,
    /// The size for each value that does not scan the whole matrix.
    pub values: Named<Size>,
}

/// The part of the matrix that is scanned.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "a table")]
pub struct Size {
    /// Dots along `x`; all unless given.
    pub width: Option<Number>,
    /// Dots along `y`; all unless given.
    pub height: Option<Number>,
    /// Lines before this one stay dark.
    pub first_line: Option<Number>,
}

with_notes! {
    /// Where each dot is in a register or array. A slot is the bits that hold one dot's value, and
    /// slots are numbered from 0 through the whole array.
    pub struct DotMap {
        /// The register or array.
        pub register: At<String>,
        /// The fields of each slot of an element, most significant first. Unless given, each copy
        /// of the register's only field is a slot.
        pub slots: Option<At<Vec<Vec<At<String>>>>>,
        /// Rectangles that cover the matrix, or "levels" for the same ones as the levels have.
        /// Unless given, slots go along `x`, line after line.
        pub dots: Option<At<OrList<String, At<Piece>>>>,
    }
}

/// A rectangle of dots whose slots are evenly spaced.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "a table")]
pub struct Piece {
    /// Its first `x`; 0 unless given.
    pub x: Option<Number>,
    /// Its first `y`; 0 unless given.
    pub y: Option<Number>,
    /// Dots along `x`; up to the edge unless given.
    pub width: Option<Number>,
    /// Dots along `y`; up to the edge unless given.
    pub height: Option<Number>,
    /// The slot of its first dot; 0 unless given.
    pub first: Option<Number>,
    /// Slots from one dot to the next along `x`.
    pub x_step: i16,
    /// Slots from one dot to the next along `y`.
    pub y_step: i16,
}

/// The field that turns all outputs off.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "a table")]
pub struct Shutdown {
    /// The field, as `register.field`.
    pub field: At<String>,
    /// Its value when the chip is shut down.
    pub off: Number,
    /// Its value in normal operation.
    pub running: Number,
}

with_notes! {
    /// The open and short test. The `load` sequence follows it.
    pub struct Detection {
        /// The field that starts a test, as `register.field`.
        pub trigger: At<String>,
        /// Its value for finding open LEDs, if the chip can.
        pub open: Option<Number>,
        /// Its value for finding shorted LEDs, if the chip can.
        pub short: Option<Number>,
        /// The field that takes `y`, on a chip that tests one line at a time.
        pub line: Option<At<String>>,
        /// Where each dot's result bit is; 1 is faulty.
        pub results: Option<DotMap>,
        /// In place of `results`: where the results for open LEDs are.
        pub open_results: Option<DotMap>,
        /// In place of `results`: where the results for shorted LEDs are.
        pub short_results: Option<DotMap>,
        /// Steps that run once.
        #[serde(default)]
        pub prepare: Vec<At<Step>>,
        /// Steps that run before each read of the results. "$fault" and "$line" stand for values.
        pub test: At<Vec<At<Step>>>,
    }
}

/// One step of a sequence. It has exactly one of these keys.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "a table")]
pub struct Step {
    /// Waits that many microseconds.
    pub wait_us: Option<Number>,
    /// Sends a command, and waits if it needs that.
    pub command: Option<At<String>>,
    /// `register = { field = value }` writes the driver's copy of the register with those fields
    /// replaced. The copy stays as it was.
    pub write: Option<ByField<Number>>,
    /// Sets all levels, scaling or enables on the chip to the maximum.
    pub fill: Option<StepTarget>,
    /// Sends what the driver keeps.
    pub send: Option<StepTarget>,
}

/// The part of the chip's state that a step sends or fills.
#[derive(Clone, Copy, Debug, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum StepTarget {
    /// The picture.
    Levels,
    /// The current scaling.
    Scaling,
    /// The enable of each dot.
    Enables,
    /// Every register whose value the matrix keeps.
    Settings,
}
