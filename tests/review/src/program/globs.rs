//! Modules that take their names from glob imports, as many programs do.

use regsmith::model::Chip;

/// Some of the types that every crate has at its root.
const ROOT: &[&str] = &["Chip", "Device", "Error", "Interface", "OutOfRange"];
/// Some of the types that a matrix adds there.
const MATRIX_ROOT: &[&str] = &["Fault", "Level", "Matrix", "Picture", "Progress"];

/// A module that imports every module of types, and uses each name that it gets once.
pub fn modules(chip: &Chip) -> String {
    let mut names: Vec<String> = ROOT.iter().map(|name| (*name).to_owned()).collect();
    if chip.matrix.is_some() {
        names.extend(MATRIX_ROOT.iter().map(|name| (*name).to_owned()));
    }
    if !chip.buffers.is_empty() {
        names.push("Buffer".to_owned());
    }
    names.extend(chip.groups.iter().map(|group| group.name.type_name()));
    names.extend(chip.value_types().map(|register| register.name.type_name()));
    names.extend(chip.enums.iter().map(|item| item.name.type_name()));

    let mut body = "use chip::{*, registers::*, values::*};\n".to_owned();
    if !chip.groups.is_empty() {
        body += "use chip::groups::*;\n";
    }
    for name in &names {
        if names.iter().filter(|other| *other == name).count() == 1 {
            body += &format!("use self::{name} as _;\n");
        }
    }
    if !names.iter().any(|name| name == "Option") {
        body += "fn from_the_prelude(_: Option<u8>) {}\n";
    }
    // Some compilers only warn of an ambiguous name, and take the first glob's meaning for it.
    format!("#[deny(ambiguous_glob_imports)]\nmod globs {{\n{body}}}")
}
