//! The second half of the way: from models to files. No emitter can fail.

mod calls;
mod dot_addresses;
mod facts;
mod html;
mod markdown;
mod runtime;
mod rust;
mod schema;
mod templates;

use crate::model::Chip;
use crate::output::Output;
use crate::wording::text;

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
}

/// What to generate. The default is everything, with the runtime crates.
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
        Self { emit: <Emit as clap::ValueEnum>::value_variants().to_vec(), runtime: None }
    }
}

/// The files for `chips`. They depend on nothing but the arguments.
pub fn generate(chips: &[Chip], options: &Options) -> Output {
    let mut output = Output::default();
    let wants = |kind| options.emit.contains(&kind);
    for chip in chips {
        if wants(Emit::Crate) {
            let runtime = options.runtime.as_deref().unwrap_or(runtime::FOLDER);
            output.add_folder(&chip.crate_name, rust::package(chip, runtime));
            output.add_folder(&format!("{}/src", chip.crate_name), rust::sources(chip));
            output.own(format!("{}/src/", chip.crate_name));
        }
        if wants(Emit::Markdown) {
            output.add_folder(&chip.crate_name, markdown::files(chip));
        }
    }
    if wants(Emit::Crate) && options.runtime.is_none() {
        output.add_folder(runtime::FOLDER, runtime::files());
        output.own(format!("{}/", runtime::FOLDER));
    }
    if wants(Emit::Html) {
        output.add_folder(html::FOLDER, html::files(chips));
    }
    if wants(Emit::Schema) {
        output.add(schema::FILE.to_owned(), schema::text());
    }
    output
}
