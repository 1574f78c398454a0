//! The files beside `src/`.

use serde::Serialize;
use tera::{Context, Kwargs, State, Tera};

use crate::model::Chip;
use crate::output::{Files, MARKER};

/// The oldest compiler that generated code builds with.
const RUST_VERSION: &str = "1.85";

/// What the templates can use.
#[derive(Serialize)]
struct View<'a> {
    marker: &'a str,
    rust_version: &'a str,
    name: &'a str,
    version: &'a str,
    description: String,
    license: Option<&'a str>,
    has_matrix: bool,
    runtime: &'a str,
}

/// Those of a chip's crate. `runtime` is the path from the output folder to the runtime crates.
pub fn package(chip: &Chip, runtime: &str) -> Files {
    files(include_str!("../../../../templates/cargo/crate.toml.tera"), chip, runtime)
}

/// Those of a chip's bring-up program.
pub fn bring_up_package(chip: &Chip, runtime: &str) -> Files {
    files(include_str!("../../../../templates/cargo/bring_up.toml.tera"), chip, runtime)
}

/// Keeps `cargo fmt --all` from rewriting a crate, which would make `generate --check` fail.
pub fn rustfmt_settings() -> (String, String) {
    ("rustfmt.toml".to_owned(), format!("# {MARKER}\ndisable_all_formatting = true\n"))
}

fn files(template: &str, chip: &Chip, runtime: &str) -> Files {
    let description = chip.notes.doc.clone();
    let view = View {
        marker: MARKER,
        rust_version: RUST_VERSION,
        name: &chip.crate_name,
        version: &chip.version,
        description: description.unwrap_or_else(|| format!("Driver for the {}", chip.name)),
        license: chip.license.as_deref(),
        has_matrix: chip.matrix.is_some(),
        runtime,
    };
    let mut tera = Tera::new();
    tera.register_filter("quoted", |text: &str, _: Kwargs, _: &State| quoted(text));
    let template = template.replace("\r\n", "\n");
    tera.add_raw_template("manifest", &template).expect("the template is valid");
    let context = Context::from_serialize(&view).expect("the view is a struct");
    let manifest = tera.render("manifest", &context).expect("the template fits the view");
    vec![("Cargo.toml".to_owned(), manifest), rustfmt_settings()]
}

/// A TOML string. It is written as in JSON, except that DEL must be escaped too.
fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string().replace('\x7F', "\\u007F")
}
