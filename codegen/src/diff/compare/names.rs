//! New names that take over a name which old programs use for something else.

use std::collections::HashSet;

use crate::diff::change::Class::{Additive, Breaking};
use crate::diff::comparison::{Comparison, Effect};
use crate::diff::pair::Pair;
use crate::model::{BusKind, Chip, FieldKind, Name};
use crate::wording::types;

/// A type whose methods get their names from the description.
#[derive(Clone, Copy)]
pub enum Owner {
    RegisterValue,
    Device,
    Matrix,
}

struct Trait {
    name: &'static str,
    methods: &'static [&'static str],
}

/// The standard library implements these for every type.
const TRAITS_OF_EVERY_TYPE: &[Trait] = &[
    Trait { name: "Any", methods: &["type_id"] },
    Trait { name: "Borrow", methods: &["borrow"] },
    Trait { name: "BorrowMut", methods: &["borrow_mut"] },
    Trait { name: "From", methods: &["from"] },
    Trait { name: "Into", methods: &["into"] },
    Trait { name: "TryFrom", methods: &["try_from"] },
    Trait { name: "TryInto", methods: &["try_into"] },
];

const TRAITS_OF_REGISTER_VALUES: &[Trait] = &[
    Trait { name: "Clone", methods: &["clone", "clone_from"] },
    Trait { name: "Debug", methods: &["fmt"] },
    Trait { name: "Default", methods: &["default"] },
    Trait { name: "PartialEq", methods: &["eq", "ne"] },
    Trait { name: "ToOwned", methods: &["to_owned", "clone_into"] },
    Trait { name: "defmt::Format", methods: &["format"] },
];

const TRAITS_OF_DEVICES: &[Trait] =
    &[Trait { name: "RawTransfers", methods: &["raw_read", "raw_write"] }];

/// Without the methods whose names the checks refuse for a setting.
const TRAITS_OF_MATRICES: &[Trait] = &[
    Trait { name: "Dimensions", methods: &["bounding_box"] },
    Trait { name: "DrawTarget", methods: &["fill_contiguous", "fill_solid"] },
    Trait {
        name: "DrawTargetExt",
        methods: &["clipped", "color_converted", "cropped", "translated"],
    },
];

/// A new method is breaking if a trait of its type has one of that name, since Rust prefers ours.
pub fn hidden_trait_method(owner: Owner, method: &str) -> Option<Effect> {
    let own_traits = match owner {
        Owner::RegisterValue => TRAITS_OF_REGISTER_VALUES,
        Owner::Device => TRAITS_OF_DEVICES,
        Owner::Matrix => TRAITS_OF_MATRICES,
    };
    let mut traits = TRAITS_OF_EVERY_TYPE.iter().chain(own_traits);
    let hidden = traits.find(|item| item.methods.contains(&method))?;
    Some(Effect::because(Breaking, &format!("it hides {}::{method}", hidden.name)))
}

/// What it does that `Device` gets a method for a new item.
pub fn new_device_method(name: &Name) -> Effect {
    hidden_trait_method(Owner::Device, &name.device_method()).unwrap_or(Effect::of(Additive))
}

/// The types and traits that need no import. A glob import hides them without a warning.
const PRELUDE: &str = "AsMut AsRef AsyncFn AsyncFnMut AsyncFnOnce Box Clone Copy Default \
    DoubleEndedIterator Drop Eq ExactSizeIterator Extend Fn FnMut FnOnce From FromIterator Future \
    Into IntoFuture IntoIterator Iterator Option Ord PartialEq PartialOrd Result Send Sized String \
    Sync ToOwned ToString TryFrom TryInto Unpin Vec";

const ROOT_OF_EVERY_CRATE: &[&str] = &[
    "AddressError",
    "Chip",
    "Device",
    "Error",
    "Interface",
    "OutOfRange",
    "RawTransfers",
    "Reg",
    "RegArray",
    "Register",
];
const ROOT_OF_A_MATRIX: &[&str] =
    &["Fault", "FaultyDots", "LedMatrix", "Level", "Matrix", "Picture", "Progress"];
const ROOT_OF_SCALING: &[&str] = &["DotScaling", "ScalingMode", "UniformScaling"];

/// The modules that a program imports with `*`.
const MODULES: [&str; 4] = [ROOT, REGISTERS, VALUES, GROUPS];
const ROOT: &str = "crate";
const REGISTERS: &str = "registers";
const VALUES: &str = "values";
const GROUPS: &str = "groups";

/// A type or a trait of the generated crate.
struct Export {
    module: &'static str,
    name: String,
    /// The key of the description that brings it.
    place: String,
}

fn exports(chip: &Chip) -> Vec<Export> {
    let mut exports = Vec::new();
    let mut add_to_root = |place: &str, names: &[&str]| {
        for &name in names {
            exports.push(Export { module: ROOT, name: name.to_owned(), place: place.to_owned() });
        }
    };
    add_to_root("device", ROOT_OF_EVERY_CRATE);
    for bus in &chip.buses {
        if bus.kind == BusKind::I2c {
            add_to_root("bus.i2c", &["Address"]);
        }
        if !bus.straps.is_empty() {
            add_to_root(&format!("bus.{}.straps", bus.kind.key()), &[types::straps(bus)]);
        }
    }
    if chip.keeps_delay() {
        add_to_root("device", &["WithDelay"]);
    }
    if !chip.buffers.is_empty() {
        add_to_root("buffers", &["Buffer"]);
    }
    if !chip.groups.is_empty() {
        add_to_root("groups", &["RegGroup"]);
    }
    for field in chip.value_types().flat_map(|register| &register.fields) {
        if let FieldKind::Bcd(_) = field.kind {
            add_to_root("registers", &[types::bcd(field)]);
        }
    }
    if let Some(matrix) = &chip.matrix {
        add_to_root("matrix", ROOT_OF_A_MATRIX);
        if matrix.scaling.is_some() {
            add_to_root("matrix.scaling", ROOT_OF_SCALING);
        }
    }
    for register in &chip.registers {
        let place = format!("registers.{}", register.name.snake);
        exports.push(Export { module: REGISTERS, name: register.name.type_name(), place });
    }
    for command in &chip.commands {
        for payload in command.payloads() {
            let place = format!("commands.{}", command.name.snake);
            exports.push(Export { module: REGISTERS, name: payload.name.type_name(), place });
        }
    }
    for group in &chip.groups {
        let place = format!("groups.{}", group.name.snake);
        exports.push(Export { module: GROUPS, name: group.name.type_name(), place });
    }
    for item in &chip.enums {
        let place = format!("enums.{}", item.name.snake);
        exports.push(Export { module: VALUES, name: item.name.type_name(), place });
    }
    exports
}

/// Reports each new type that makes a name ambiguous, or gives it another meaning, for a program
/// with glob imports.
pub fn colliding_types(diff: &mut Comparison<'_>) {
    let exports = diff.chips().map(exports);
    let paths: Pair<HashSet<(&str, &str)>> = exports
        .as_ref()
        .map(|exports| exports.iter().map(|item| (item.module, item.name.as_str())).collect());
    let mut seen = HashSet::new();
    for Export { module, name, place } in &exports.new {
        if paths.old.contains(&(module, name)) || !seen.insert((module, name)) {
            continue;
        }
        let keeps_the_name =
            |other: &&str| paths.as_ref().all(|paths| paths.contains(&(other, name)));
        let rival = if let Some(other) = MODULES.into_iter().find(keeps_the_name) {
            format!("{other}::{name}")
        } else if PRELUDE.split(' ').any(|known| known == name) {
            format!("{name} of the prelude")
        } else {
            continue;
        };
        let texts = Pair::new(rival.clone(), format!("{rival}, and {module}::{name}"));
        diff.report(Breaking, place, "a name that glob imports get twice", texts);
    }
}
