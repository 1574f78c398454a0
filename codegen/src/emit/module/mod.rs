//! A chip's driver and the runtime that it needs, as one module of someone else's crate.
//!
//! The crates that would otherwise be written out are turned into inline modules. Nothing here
//! knows what is in them, so the runtime can change freely.
//!
//! ```text
//! mod generated {
//!     ...                          the chip's crate
//!     mod regsmith_transport { }   and so on for each runtime crate
//! }
//! pub use self::generated::*;
//! ```

mod inline;
mod rewrite;

use self::inline::Crate;
use super::{runtime, rust, text};
use crate::model::Chip;

/// The name of the file in the output folder.
pub const FILE: &str = "mod.rs";

/// Keeps the formatter and every lint out. A driver uses only a part of the code, need not declare
/// every feature, and cannot mend a warning in any case.
const ATTRIBUTES: &str = "\
#[rustfmt::skip]
#[allow(warnings, unused, unexpected_cfgs, unreachable_pub, unnameable_types, rust_2018_idioms)]
#[allow(missing_docs, missing_copy_implementations, missing_debug_implementations, rustdoc::all)]
#[allow(clippy::all, clippy::nursery, clippy::pedantic, clippy::restriction)]
";

/// The text of [`FILE`].
pub fn file(chip: &Chip) -> String {
    let mut code = String::new();
    for line in rust::doc_lines(introduction(chip)) {
        code += &format!("//!{line}\n");
    }
    rust::finish_file(&(code + &items(chip)))
}

/// The same without the module's own docs, which `include!` does not accept.
pub fn source(chip: &Chip) -> String {
    rust::finish_file(&items(chip))
}

/// It has no links, because rustdoc would look for them in the parent if that has a comment too.
fn introduction(chip: &Chip) -> Vec<String> {
    let summary = format!("Driver for the {}.", text::markdown(&chip.name));
    let mut paragraphs = text::prose(&chip.notes, &summary);
    paragraphs.push("Reach each register through a `Device`.".to_owned());
    paragraphs
}

fn items(chip: &Chip) -> String {
    let mut code = manifest_comment(chip);
    code += ATTRIBUTES;
    code += "mod generated {\n";
    code += &Crate::of_chip(rust::sources(chip)).inline();
    code += &runtime_module("transport");
    if chip.matrix.is_some() {
        code += &runtime_module("frame-core");
    }
    code += "#[cfg(feature = \"sim\")]\n";
    code += &runtime_module("sim");
    code += "} // mod generated\n\n";
    code += ATTRIBUTES;
    code + "pub use self::generated::*;\n"
}

fn runtime_module(folder: &str) -> String {
    let name = format!("regsmith_{}", folder.replace('-', "_"));
    let body = Crate::of_runtime(runtime::sources(folder)).inline();
    format!("mod {name} {{\n{body}}} // mod {name}\n\n")
}

fn manifest_comment(chip: &Chip) -> String {
    let mut comment = "\
// The crate needs the dependencies `embedded-hal = \"1\"` and `arbitrary-int = \"2\"`. It may
// declare any of these features:
//
//     async = [\"dep:embedded-hal-async\"]
//     defmt = [\"dep:defmt\", \"arbitrary-int/defmt\"]
//     sim = []
"
    .to_owned();
    if chip.matrix.is_some() {
        comment += "//     embedded-graphics = [\"dep:embedded-graphics-core\"]\n";
        comment += "//     smart-leds = [\"dep:smart-leds-trait\"]\n";
    }
    comment + "\n"
}
