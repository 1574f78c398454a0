//! A chip's driver and the runtime that it needs, as one module of someone else's crate.
//!
//! The crates that would otherwise be written out are turned into inline modules. Only
//! `omissions` knows anything of what is in them.
//!
//! ```text
//! mod generated {
//!     ...                          the chip's crate
//!     mod regsmith_transport { }   and so on for each runtime crate
//! }
//! pub use self::generated::*;
//! ```

mod inline;
mod omissions;
mod rewrite;

use self::inline::Crate;
use self::omissions::Omissions;
use super::{runtime, rust, text};
use crate::model::Chip;

pub use omissions::ModulePart;

/// The name of the file in the output folder.
pub const FILE: &str = "mod.rs";

/// Keeps the formatter and the lints out. A driver uses only a part of the code, need not declare
/// every feature, and cannot mend a warning in any case.
///
/// A crate cannot forbid a lint that is allowed here. So this names no lint that crates often
/// forbid and that the code obeys, such as `missing_docs`, or `unused_must_use` through `unused`.
const ATTRIBUTES: &str = "\
#[rustfmt::skip]
#[allow(warnings, unexpected_cfgs, unreachable_pub, unnameable_types, rust_2018_idioms)]
#[allow(dead_code, unused_attributes, unused_imports, unused_macros, unused_macro_rules)]
#[allow(missing_copy_implementations, missing_debug_implementations, rustdoc::all)]
#[allow(clippy::all, clippy::nursery, clippy::pedantic, clippy::restriction)]
";

/// Each feature that the module follows, and what the crate's manifest says for it.
const FEATURES: [(&str, &str); 3] = [
    ("async", r#"["dep:embedded-hal-async"]"#),
    ("defmt", r#"["dep:defmt", "arbitrary-int/defmt"]"#),
    ("sim", "[]"),
];
const FEATURES_OF_A_MATRIX: [(&str, &str); 2] = [
    ("embedded-graphics", r#"["dep:embedded-graphics-core"]"#),
    ("smart-leds", r#"["dep:smart-leds-trait"]"#),
];

/// The text of [`FILE`].
pub fn file(chip: &Chip, without: &[ModulePart]) -> String {
    let mut code = String::new();
    for line in rust::doc_lines(introduction(chip)) {
        code += &format!("//!{line}\n");
    }
    rust::finish_file(&(code + &items(chip, without)))
}

/// The whole module without its own docs, which `include!` does not accept.
pub fn source(chip: &Chip) -> String {
    rust::finish_file(&items(chip, &[]))
}

/// It has no links, because rustdoc would look for them in the parent if that has a comment too.
fn introduction(chip: &Chip) -> Vec<String> {
    let summary = format!("Driver for the {}.", text::markdown(&chip.name));
    let mut paragraphs = text::prose(&chip.notes, &summary);
    paragraphs.push("Reach each register through a `Device`.".to_owned());
    paragraphs
}

fn items(chip: &Chip, without: &[ModulePart]) -> String {
    let omissions = &Omissions::new(chip, without);
    let mut code = manifest_comment(chip, omissions);
    code += ATTRIBUTES;
    code += "mod generated {\n";
    code += &Crate::of_chip(rust::sources(chip), omissions).inline();
    code += &licence_comment();
    code += &runtime_module("transport", omissions);
    if chip.matrix.is_some() {
        code += &runtime_module("frame-core", omissions);
    }
    if !omissions.leave_out_feature("sim") {
        code += "#[cfg(feature = \"sim\")]\n";
        code += &runtime_module("sim", omissions);
    }
    code += "} // mod generated\n\n";
    code += ATTRIBUTES;
    code + "pub use self::generated::*;\n"
}

fn runtime_module(folder: &str, omissions: &Omissions) -> String {
    let name = format!("regsmith_{}", folder.replace('-', "_"));
    let body = Crate::of_runtime(runtime::sources(folder), omissions).inline();
    format!("mod {name} {{\n{body}}} // mod {name}\n\n")
}

fn licence_comment() -> String {
    let mut comment = "// The modules from here on are copied from regsmith.\n//\n".to_owned();
    for line in runtime::licence_notice().lines() {
        comment += format!("// {line}").trim_end();
        comment += "\n";
    }
    comment + "\n"
}

fn manifest_comment(chip: &Chip, omissions: &Omissions) -> String {
    let mut comment = "\
// The crate needs the dependencies `embedded-hal = \"1\"` and `arbitrary-int = \"2\"`. It may
// declare any of these features:
//
"
    .to_owned();
    let mut features = FEATURES.to_vec();
    if chip.matrix.is_some() {
        features.extend(FEATURES_OF_A_MATRIX);
    }
    for (feature, needs) in features {
        if !omissions.leave_out_feature(feature) {
            comment += &format!("//     {feature} = {needs}\n");
        }
    }
    comment + "\n"
}
