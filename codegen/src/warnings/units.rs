//! Units that are read as another than the datasheet means.

use super::linter::{Linter, Table};
use crate::description::{At, Lint};
use crate::model::Name;

/// What people write for a degree sign: the ordinal sign, a letter, or a word.
const FALSE_DEGREE_SIGNS: [&str; 4] = ["º", "o", "deg", "Deg"];

/// A unit that is a temperature once it has a degree sign.
struct Namesake {
    symbol: &'static str,
    read_as: &'static str,
    /// Words in a name that say that it is no temperature.
    own_words: &'static [&'static str],
}

const NAMESAKES: [Namesake; 2] = [
    Namesake { symbol: "C", read_as: "coulombs", own_words: &["charge", "coulomb", "capacity"] },
    Namesake { symbol: "F", read_as: "farads", own_words: &["cap", "farad"] },
];

const TEMPERATURE_WORDS: [&str; 6] = ["temp", "therm", "heat", "deg", "celsius", "fahrenheit"];

/// A symbol that happens to be a prefix and a unit, what that makes of it, and a way to write it.
const ACCIDENTS: [(&str, &str, &str); 2] =
    [("pH", "picohenries", "ph"), ("Gs", "gigaseconds", "gauss")];

/// Symbols that people write in another case, in which they are no known unit.
const OFTEN_MISTYPED: [&str; 4] = ["Hz", "kHz", "MHz", "GHz"];

struct Doubt {
    read_as: &'static str,
    likely: String,
}

pub fn misread_unit(linter: &mut Linter<'_>) {
    for register in linter.registers() {
        for (name, field) in register.written.fields.iter() {
            check(linter, register.table(), &field.step, &[register.key, name]);
        }
    }
    for command in linter.commands() {
        for payload in command.written.input.iter().chain(&command.written.output) {
            for (name, field) in payload.fields.iter() {
                check(linter, command.table(), &field.step, &[command.key, name]);
            }
        }
    }
    for (name, split) in linter.description.splits.iter() {
        check(linter, Table::entry("splits", name, split), &split.step, &[name]);
    }
}

/// `names` are those of the item that has the step, and of its parent.
fn check(
    linter: &mut Linter<'_>,
    table: Table<'_>,
    step: &Option<At<String>>,
    names: &[&At<String>],
) {
    let Some(step) = step else { return };
    let unit = step.trim_start_matches(|ch: char| !ch.is_alphabetic() && ch != '°').trim_end();
    let names: Vec<Name> = names.iter().filter_map(|name| Name::new(name)).collect();
    let words: Vec<&str> = names.iter().flat_map(|name| name.snake.split('_')).collect();
    let doubt = lacks_degree_sign(unit, &words).or(misspells_degrees(unit)).or(is_accident(unit));
    let doubt = doubt.or(has_wrong_case(unit));
    if let Some(Doubt { read_as, likely }) = doubt {
        let message = format!("`{unit}` is read as {read_as}");
        let hint = format!("write `{likely}` if that is what the datasheet means");
        linter.warn(Lint::MisreadUnit, table, step.span, message, hint);
    }
}

/// A bare `C` or `F` is mostly a temperature. With a prefix it is one only if a name says so.
fn lacks_degree_sign(unit: &str, words: &[&str]) -> Option<Doubt> {
    let mentions = |starts: &[&str]| {
        words.iter().any(|word| starts.iter().any(|start| word.starts_with(start)))
    };
    let (prefix, rest) = without_prefix(unit);
    let namesake = NAMESAKES.iter().find(|namesake| namesake.symbol == rest)?;
    let seems_a_temperature = prefix.is_empty() || mentions(&TEMPERATURE_WORDS);
    (seems_a_temperature && !mentions(namesake.own_words))
        .then(|| Doubt { read_as: namesake.read_as, likely: format!("{prefix}°{rest}") })
}

fn misspells_degrees(unit: &str) -> Option<Doubt> {
    let (prefix, rest) = without_prefix(unit);
    let mut signs = FALSE_DEGREE_SIGNS.iter().chain(&["°"]);
    let ending = match signs.find_map(|sign| rest.strip_prefix(sign))? {
        "C" | "c" => "C",
        "F" | "f" => "F",
        // An angle. `deg` is a fair name for that.
        ending @ ("" | "/s") if rest.starts_with('º') => ending,
        _ => return None,
    };
    let likely = format!("{prefix}°{ending}");
    (likely != unit).then_some(Doubt { read_as: "a unit of its own, and not as degrees", likely })
}

fn is_accident(unit: &str) -> Option<Doubt> {
    let (_, read_as, likely) = ACCIDENTS.into_iter().find(|(symbol, ..)| *symbol == unit)?;
    Some(Doubt { read_as, likely: likely.to_owned() })
}

fn has_wrong_case(unit: &str) -> Option<Doubt> {
    let likely = OFTEN_MISTYPED.into_iter().find(|right| right.eq_ignore_ascii_case(unit))?;
    // That one differs from `MHz` only in its case, and is a unit too.
    (unit != likely && unit != "mHz")
        .then(|| Doubt { read_as: "a unit of its own", likely: likely.to_owned() })
}

/// Splits off one of the prefixes that a temperature's step may have.
fn without_prefix(unit: &str) -> (&str, &str) {
    let rest = unit.strip_prefix(['c', 'm', 'u', 'µ', '\u{3BC}']).unwrap_or(unit);
    unit.split_at(unit.len() - rest.len())
}
