//! The HTML manual: an index, and for each chip a page and the data for its scripts.
//!
//! Views hold plain text, which tera escapes. The scripts get their data as JSON and write only
//! text nodes, so nothing from a description is ever read as markup.

mod assumed;
mod bus;
mod catalog;
mod decoder;
mod diagram;
mod headings;
mod index;
mod items;
mod map;
mod matrix;
mod page;
mod register;
mod remarks;
mod rows;
mod search;
#[cfg(test)]
mod tests;
mod values;
mod view;

use tera::Tera;

use super::templates;
use crate::model::Chip;
use crate::output::{Files, MARKER};
use crate::plan::Plan;

pub const FOLDER: &str = "manual";

/// The name and the text of some files in templates/html.
macro_rules! embed {
    ($($name:literal),* $(,)?) => {
        &[$(($name, include_str!(concat!("../../../templates/html/", $name)))),*]
    };
}

const TEMPLATES: &[(&str, &str)] = embed!(
    "components.html",
    "index.html",
    "top.html",
    "bus.html",
    "map.html",
    "register.html",
    "items.html",
    "matrix.html",
    "notes.html",
);

/// A chip's scripts have two dots in their names, and no crate is called `index`. So no chip's
/// files can take these names.
const ASSETS: &[(&str, &str)] = embed!(
    "page.css",
    "register.css",
    "dom.js",
    "search.js",
    "dots.js",
    "codec.js",
    "grammar.js",
    "quantities.js",
    "wire.js",
    "typed.js",
    "rust.js",
    "findings.js",
    "controls.js",
    "decoder.js",
);

pub fn files(chips: &[Chip]) -> Files {
    let mut tera = Tera::new();
    templates::add(&mut tera, TEMPLATES);
    let html = |body: String| format!("<!doctype html>\n<!-- {MARKER} -->\n{body}");
    let script = |body: String| format!("/* {MARKER} */\n{body}");

    let mut files = Files::new();
    for &(name, text) in ASSETS {
        files.push((name.to_owned(), script(text.replace("\r\n", "\n"))));
    }
    let mut rows = Vec::new();
    for chip in chips {
        let name = &chip.crate_name;
        let plan = Plan::new(chip);
        let entries = catalog::entries(&plan);
        files.push((format!("{name}.html"), html(page::render(&tera, &plan, &entries))));
        files.push((format!("{name}.search.js"), script(search::script(&plan, &entries))));
        files.push((format!("{name}.registers.js"), script(decoder::script(&plan))));
        rows.push(index::row(chip, &entries));
    }
    rows.sort_by_key(|row| row.crate_name);
    let index = templates::render(&tera, "index.html", &index::Index { chips: rows });
    files.push(("index.html".to_owned(), html(index)));
    files
}
