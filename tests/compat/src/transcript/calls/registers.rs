//! The calls on one register or array. Each macro takes the tape, the device and accessors' names.

use std::fmt::Debug;

use crate::transcript::fields::{Fields, Getters};

/// How many of a field's values are written.
#[derive(Clone, Copy, PartialEq)]
pub enum Values {
    All,
    First,
}

/// A value that differs from the default, and another for each `index` if there are enough.
pub fn sample<R: Fields>(index: usize) -> R {
    let samples = R::samples();
    samples[index % samples.len()].value
}

pub fn getters<R: Fields, E: Debug>(result: Result<impl AsRef<[R]>, E>) -> impl Debug {
    let text = format!("{:?}", result.as_ref().map(|values| Getters(values.as_ref())));
    std::fmt::from_fn(move |f| f.write_str(&text))
}

macro_rules! write_each_value {
    ($tape:ident, $values:ident, $name:expr, $register:expr) => {
        for sample in Fields::samples() {
            if sample.is_first || $values == Values::All {
                let result = run($register.write_value(sample.value));
                $tape.line(format_args!("{} {}", $name, sample.call), result);
            }
        }
    };
}

macro_rules! write_register {
    ($tape:ident, $device:ident, $values:ident: $($name:ident),*) => {$(
        let name = stringify!($name);
        $tape.line(format_args!("{name}.write"), run($device.$name().write(|_| ())));
        write_each_value!($tape, $values, name, $device.$name());
        $tape.line(format_args!("{name}.modify"), run($device.$name().modify(|_| ())));
    )*};
}

macro_rules! read_register {
    ($tape:ident, $device:ident: $($name:ident),*) => {$(
        let result = run($device.$name().read()).map(|value| [value]);
        $tape.line(concat!(stringify!($name), ".read"), getters(result));
    )*};
}

macro_rules! write_array {
    ($tape:ident, $device:ident, $values:ident: $($name:ident),*) => {$(
        let name = stringify!($name);
        let count = $device.$name().count();
        $tape.line(format_args!("{name}.count"), count);
        $tape.line(format_args!("{name}.at(count)"), $device.$name().at(count).map(drop));
        write_each_value!($tape, $values, format!("{name}[1]"), $device.$name().at(1).unwrap());

        // The closure's argument gives the values their type.
        let mut values = Vec::new();
        let result = run($device.$name().at(count - 1).unwrap().write(|value| {
            *value = sample(0);
            values.push(*value);
        }));
        $tape.line(format_args!("{name}[last].write"), result);
        for index in 1..count {
            values.push(sample(index));
        }
        let result = run($device.$name().write_burst(0, &values));
        $tape.line(format_args!("{name}.write_burst(all)"), result);
        let result = run($device.$name().write_burst(1, &values[..2]));
        $tape.line(format_args!("{name}.write_burst(1..3)"), result);
        let result = run($device.$name().write_burst(1, &values));
        $tape.line(format_args!("{name}.write_burst(too many)"), result);
        $tape.line(format_args!("{name}.fill"), run($device.$name().fill(values[1])));
    )*};
}

macro_rules! read_array {
    ($tape:ident, $device:ident: $($name:ident),*) => {$(
        let name = stringify!($name);
        let result = run($device.$name().at(1).unwrap().read()).map(|value| [value]);
        $tape.line(format_args!("{name}[1].read"), getters(result));
        let mut values = vec![Default::default(); $device.$name().count()];
        let result = run($device.$name().read_burst(0, &mut values));
        let ends = result.map(|()| [values[0], values[values.len() - 1]]);
        $tape.line(format_args!("{name}.read_burst(all)"), getters(ends));
        let result = run($device.$name().read_burst(1, &mut values[..2]));
        let both = result.map(|()| [values[0], values[1]]);
        $tape.line(format_args!("{name}.read_burst(1..3)"), getters(both));
    )*};
}

pub(super) use {read_array, read_register, write_array, write_each_value, write_register};
