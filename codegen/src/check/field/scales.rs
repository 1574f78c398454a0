//! `step` and `offset`: the integer formula that turns a number into a quantity.

use num_bigint::BigInt;

use super::units::{Quantity, is_spelt_out, parse_quantity, power_of_ten};
use crate::check::checker::Checker;
use crate::check::keys::key;
use crate::check::reported::Checked;
use crate::description::At;
use crate::model::{Integer, Scale};

/// The field or split that stands for a quantity.
pub struct Scaled {
    /// The name of its plain getter.
    pub getter: String,
    /// At most 64 if it has a `step`.
    pub width: u32,
    pub signed: bool,
}

#[derive(Clone, Copy)]
struct Prefix {
    word: &'static str,
    symbol: &'static str,
    exponent: i32,
}

const NONE: Prefix = Prefix { word: "", symbol: "", exponent: 0 };
const MILLI: Prefix = Prefix { word: "milli", symbol: "m", exponent: -3 };
const MICRO: Prefix = Prefix { word: "micro", symbol: "µ", exponent: -6 };
const NANO: Prefix = Prefix { word: "nano", symbol: "n", exponent: -9 };
const PICO: Prefix = Prefix { word: "pico", symbol: "p", exponent: -12 };
const PREFIXES: [Prefix; 5] = [NONE, MILLI, MICRO, NANO, PICO];
/// In the order of preference. Small steps need the smaller ones, and wide numbers the larger.
const ROUNDED_PREFIXES: [Prefix; 5] = [MICRO, NANO, PICO, MILLI, NONE];

/// `(raw * multiplier + offset) / divisor`, in lowest terms.
struct Formula {
    prefix: Prefix,
    multiplier: BigInt,
    offset: BigInt,
    divisor: BigInt,
}

impl Checker<'_> {
    pub fn scale(
        &mut self,
        written_step: &Option<At<String>>,
        written_offset: &Option<At<String>>,
        number: Scaled,
    ) -> Checked<Option<Scale>> {
        let Some(written_step) = written_step else {
            self.refuse_without(&[key("offset", written_offset)], "step")?;
            return Ok(None);
        };
        let step = self.quantity(written_step);
        let offset = self.optional(written_offset, Self::quantity)?;
        let step = step?;
        if step.numerator == BigInt::ZERO {
            let hint = "give the quantity that one count stands for";
            return self.refuse(written_step.span, "`step` is 0", hint);
        }
        if let Some(offset) = &offset
            && let Some(written) = written_offset
            && offset.unit.symbol != step.unit.symbol
        {
            let hint = "give both in one unit; only their prefixes may differ";
            return self.refuse(written.span, "`step` and `offset` have different units", hint);
        }
        let Some(scale) = best_scale(&step, offset.as_ref(), &number) else {
            let hint = "give `step` with fewer digits; if that does not help, leave it out and \
                        convert the number in your program";
            return self.refuse(written_step.span, "no 64-bit integer holds this quantity", hint);
        };
        Ok(Some(scale))
    }

    fn quantity(&mut self, text: &At<String>) -> Checked<Quantity> {
        let Some(quantity) = parse_quantity(text) else {
            let hint = "write a decimal number or a fraction, and then a unit without spaces, as \
                        in \"1.25 mV\" or \"175/65535 °C\"";
            return self.refuse(text.span, "this is not a quantity", hint);
        };
        Ok(quantity)
    }
}

/// The first of the formulas whose values fit: the exact one, or else a rounded one.
fn best_scale(step: &Quantity, offset: Option<&Quantity>, number: &Scaled) -> Option<Scale> {
    let formula_in = |prefix| Formula::new(step, offset, prefix);
    let exact = PREFIXES.into_iter().map(formula_in).find(|it| it.divisor == BigInt::from(1));
    // A result is rounded no further than to where neighbouring numbers still give different ones.
    let tells_steps_apart = |it: &Formula| it.multiplier.magnitude() >= it.divisor.magnitude();
    let mut rounded = Vec::from(ROUNDED_PREFIXES.map(formula_in));
    rounded.retain(tells_steps_apart);
    if rounded.is_empty() {
        rounded.push(formula_in(PICO));
    }
    exact.into_iter().chain(rounded).find_map(|formula| fitted(&formula, step, offset, number))
}

/// The scale with this formula, unless a value is too large for it.
fn fitted(
    formula: &Formula,
    step: &Quantity,
    offset: Option<&Quantity>,
    number: &Scaled,
) -> Option<Scale> {
    let multiplier = i128::try_from(&formula.multiplier).ok()?;
    let divisor = i128::try_from(&formula.divisor).ok()?;
    let rounding_offset = i128::try_from(&formula.offset).ok()?.checked_add(divisor / 2)?;
    let lowest = if number.signed { -(1_i128 << (number.width - 1)) } else { 0 };
    let highest = lowest + ((1_i128 << number.width) - 1);
    let mut operands = vec![multiplier, divisor, rounding_offset];
    let mut results = Vec::new();
    for raw in [lowest, highest] {
        let product = raw.checked_mul(multiplier)?;
        let sum = product.checked_add(rounding_offset)?;
        operands.extend([raw, product, sum]);
        results.push(sum.div_euclid(divisor));
    }

    let Prefix { word, symbol, exponent } = formula.prefix;
    let gap = if word.is_empty() || is_spelt_out(&step.unit) { "" } else { "_" };
    Some(Scale {
        getter: format!("{}_{word}{gap}{}", number.getter, step.unit.name),
        unit: format!("{symbol}{}", step.unit.symbol),
        multiplier,
        offset: rounding_offset,
        divisor,
        result: smallest_integer(&results, &[32, 64])?,
        working: smallest_integer(&operands, &[32, 64, 128])?,
        step_text: step.text.clone(),
        offset_text: offset.map(|offset| offset.text.clone()),
        shown_unit: step.unit.written.clone(),
        shown_exponent: exponent - step.unit.exponent,
    })
}

impl Formula {
    fn new(step: &Quantity, offset: Option<&Quantity>, prefix: Prefix) -> Self {
        let step = Fraction::of(step, prefix);
        let zero = Fraction { above: BigInt::ZERO, below: BigInt::from(1) };
        let offset = offset.map_or(zero, |offset| Fraction::of(offset, prefix));
        let multiplier = step.above * &offset.below;
        let added = offset.above * &step.below;
        let divisor = step.below * offset.below;
        let common =
            greatest_common_divisor(&greatest_common_divisor(&multiplier, &added), &divisor);
        Self {
            prefix,
            multiplier: multiplier / &common,
            offset: added / &common,
            divisor: divisor / &common,
        }
    }
}

struct Fraction {
    above: BigInt,
    below: BigInt,
}

impl Fraction {
    /// The quantity in its unit with `prefix`.
    fn of(quantity: &Quantity, prefix: Prefix) -> Self {
        let shift = quantity.unit.exponent - prefix.exponent;
        Self {
            above: &quantity.numerator * power_of_ten(shift.max(0).unsigned_abs()),
            below: &quantity.denominator * power_of_ten(shift.min(0).unsigned_abs()),
        }
    }
}

fn greatest_common_divisor(a: &BigInt, b: &BigInt) -> BigInt {
    if *b == BigInt::ZERO {
        return a.magnitude().clone().into();
    }
    greatest_common_divisor(b, &(a % b))
}

fn smallest_integer(values: &[i128], widths: &[u32]) -> Option<Integer> {
    let signed = values.iter().any(|&value| value < 0);
    let needed_by = |&value: &i128| {
        let magnitude = if value < 0 { !value } else { value };
        i128::BITS - magnitude.leading_zeros() + u32::from(signed)
    };
    let needed = values.iter().map(needed_by).max()?;
    let bits = widths.iter().copied().find(|&bits| bits >= needed)?;
    Some(Integer { signed, bits })
}
