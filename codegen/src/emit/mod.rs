//! The second half of the way: from models to files. No emitter can fail.

mod calls;
mod dot_addresses;
mod example;
mod facts;
mod frames;
mod html;
mod markdown;
mod module;
pub(crate) mod runtime;
mod rust;
mod schema;
mod templates;
mod traffic;

use crate::model::Chip;
use crate::output::Output;
use crate::wording::text;

pub use module::ModulePart;

/// A kind of output.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Emit {
    /// A Rust crate for each chip.
    Crate,
    /// Each chip's manual, as the README of its crate.
    Markdown,
    /// One HTML manual for all the chips, in `manual/`.
    Html,
    /// The JSON Schema of descriptions, for editors.
    Schema,
    /// A program that tests a board on a Linux bus, in `bring-up/` of each crate. It implies `crate`.
    BringUp,
}

/// What to generate. The default is the crates with their runtime, both manuals and the schema.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The kinds of output.
    pub emit: Vec<Emit>,
    /// Where the runtime crates already are, as a path with `/` from the output folder. With `None`,
    /// they are written to `regsmith-runtime/` in it.
    pub runtime: Option<String>,
}

impl Default for Options {
    fn default() -> Self {
        // This list never grows, or `--check` would fail in every project after an upgrade.
        let emit = vec![Emit::Crate, Emit::Markdown, Emit::Html, Emit::Schema];
        Self { emit, runtime: None }
    }
}

impl Options {
    fn wants(&self, kind: Emit) -> bool {
        self.emit.contains(&kind) || (kind == Emit::Crate && self.wants(Emit::BringUp))
    }

    /// The folders of the runtime crates that the output depends on.
    pub(crate) fn runtime_crates(&self) -> Vec<&'static str> {
        let mut crates = Vec::new();
        if self.wants(Emit::Crate) {
            crates.extend(runtime::DRIVER_CRATES);
        }
        if self.wants(Emit::BringUp) {
            crates.push(runtime::BRING_UP_CRATE);
        }
        crates
    }
}

/// The files for `chips`. They depend on nothing but the arguments.
pub fn generate(chips: &[Chip], options: &Options) -> Output {
    let mut output = Output::default();
    let runtime = options.runtime.as_deref().unwrap_or(runtime::FOLDER);
    for chip in chips {
        let name = &chip.crate_name;
        if options.wants(Emit::Crate) {
            output.add_folder(name, rust::package(chip, runtime));
            output.add_folder(&format!("{name}/src"), rust::sources(chip));
            output.own(format!("{name}/src/"));
        }
        if options.wants(Emit::Markdown) {
            output.add_folder(name, markdown::files(chip));
        }
        if options.wants(Emit::BringUp) {
            output.add_folder(&format!("{name}/bring-up"), rust::bring_up_package(chip, runtime));
            output.add(format!("{name}/bring-up/src/main.rs"), rust::bring_up_program(chip));
        }
    }
    if options.runtime.is_none() {
        for name in options.runtime_crates() {
            let folder = format!("{}/{name}", runtime::FOLDER);
            output.add_folder(&folder, runtime::files(name));
            output.own(folder + "/");
        }
    }
    if options.wants(Emit::Html) {
        output.add_folder(html::FOLDER, html::files(chips));
    }
    if options.wants(Emit::Schema) {
        output.add(schema::FILE.to_owned(), schema::text());
    }
    output
}

/// The driver for `chip` as one file, `mod.rs`, that has the runtime inside it.
///
/// It is a module for a crate of your own, which needs only embedded-hal and arbitrary-int.
pub fn generate_module(chip: &Chip) -> Output {
    generate_module_without(chip, &[])
}

/// The same as [`generate_module`], but shorter by `parts`.
pub fn generate_module_without(chip: &Chip, parts: &[ModulePart]) -> Output {
    Output::single_file(module::FILE, module::file(chip, parts))
}

/// The items of [`generate_module`]'s file, for a build script to write and `include!` to read.
///
/// ```no_run
/// // build.rs
/// let source = regsmith::module_source(&regsmith::load("chip.toml")?);
/// std::fs::write(std::env::var("OUT_DIR")? + "/chip.rs", source)?;
/// println!("cargo::rerun-if-changed=chip.toml");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn module_source(chip: &Chip) -> String {
    module::source(chip)
}
