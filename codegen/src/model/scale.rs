//! The physical quantity that a number stands for.

/// The getter returns `(raw * multiplier + offset).div_euclid(divisor)`, where `raw` has its sign.
#[derive(Clone, Debug, PartialEq)]
pub struct Scale {
    /// The getter's whole name, such as `voltage_microvolts` or `read_charge_microcoulombs`.
    pub getter: String,
    /// The unit of the getter's result, such as `µV`. It is the user's text, and must be escaped.
    pub unit: String,
    pub multiplier: i128,
    /// It includes half of `divisor`, so that the division rounds to nearest.
    pub offset: i128,
    /// 1 when the result is exact.
    pub divisor: i128,
    /// The getter's type: 32 or 64 bits.
    pub result: Integer,
    /// The smallest type in which no operand or step of the formula overflows: 32 to 128 bits.
    pub working: Integer,
    /// `step` as it was written, such as `1.25 mV`.
    pub step_text: String,
    /// `offset` as it was written.
    pub offset_text: Option<String>,
    /// The unit that `step` was written in, in which values are shown.
    pub shown_unit: String,
    /// The getter's result times ten to this power is the value in `shown_unit`.
    pub shown_exponent: i32,
}

/// A Rust integer type.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Integer {
    pub signed: bool,
    pub bits: u32,
}

impl Integer {
    /// `u32`, `i64` and so on.
    pub fn name(self) -> String {
        format!("{}{}", if self.signed { "i" } else { "u" }, self.bits)
    }
}

impl Scale {
    /// Whether the getter never rounds.
    pub fn is_exact(&self) -> bool {
        self.divisor == 1
    }

    /// What the getter returns for `raw`, which must be in the range of the field or split.
    pub fn apply(&self, raw: i128) -> i128 {
        (raw * self.multiplier + self.offset).div_euclid(self.divisor)
    }

    /// The quantity with its unit, such as `25.25 °C`.
    pub fn label(&self, raw: i128) -> String {
        format!("{} {}", decimal(self.apply(raw), self.shown_exponent), self.shown_unit)
    }
}

/// `value` times ten to the power of `exponent`, with no trailing zeros after the point.
fn decimal(value: i128, exponent: i32) -> String {
    let power = 10_i128.pow(exponent.unsigned_abs());
    if exponent >= 0 {
        return (value * power).to_string();
    }
    let sign = if value < 0 { "-" } else { "" };
    let places = exponent.unsigned_abs() as usize;
    let text = format!("{sign}{}.{:0places$}", value.abs() / power, value.abs() % power);
    text.trim_end_matches('0').trim_end_matches('.').to_owned()
}
