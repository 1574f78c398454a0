//! The HTML manual: an index, and for each chip a page and its search entries.
//!
//! Views hold plain text, which tera escapes. The scripts take what they need from `data-` attributes
//! and write only text nodes, so nothing from a description is ever read as markup.

mod bus;
mod catalog;
mod diagram;
mod index;
mod items;
mod map;
mod matrix;
mod register;
#[cfg(test)]
mod tests;
mod values;
mod view;

use tera::{Context, Tera, context};

use super::calls;
use crate::model::Chip;
use crate::output::{Files, MARKER};

pub const FOLDER: &str = "manual";

macro_rules! embed {
    ($($name:literal),*) => {
        [$(($name, include_str!(concat!("../../../templates/html/", $name)))),*]
            .map(|(name, text)| (name, text.replace("\r\n", "\n")))
    };
}

pub fn files(chips: &[Chip]) -> Files {
    let mut tera = Tera::new();
    let templates = embed!(
        "components.html",
        "index.html",
        "top.html",
        "map.html",
        "register.html",
        "bottom.html"
    );
    tera.add_raw_templates(templates).expect("the templates are valid");
    // A crate's name has no dot and is never `index`, so no chip's files can take these names.
    let assets =
        embed!("page.css", "register.css", "search.js", "codec.js", "controls.js", "decoder.js");
    let mut files: Files =
        assets.map(|(name, text)| (name.to_owned(), format!("/* {MARKER} */\n{text}"))).into();
    let mut rows = Vec::new();
    for chip in chips {
        let entries = catalog::entries(chip);
        files.push((format!("{}.html", chip.crate_name), page(&tera, chip, &entries)));
        files.push((format!("{}.search.js", chip.crate_name), catalog::script(chip, &entries)));
        rows.push(index::row(chip, &entries));
    }
    rows.sort_by_key(|row| row.crate_name);
    let index = render(&tera, "index.html", &context! { chips => &rows });
    files.push(("index.html".to_owned(), preamble() + &index));
    files
}

fn preamble() -> String {
    format!("<!doctype html>\n<!-- {MARKER} -->\n")
}

fn render(tera: &Tera, template: &str, context: &Context) -> String {
    tera.render(template, context).expect("the templates fit their views")
}

/// With more registers than this, the side bar leaves them to the map.
const LISTED_REGISTERS: usize = 100;

fn page(tera: &Tera, chip: &Chip, entries: &[catalog::Entry]) -> String {
    let mut tables = values::Tables::new(chip);
    let buses: Vec<_> = chip.buses.iter().map(|item| bus::view(chip, item, &mut tables)).collect();
    let (pages, remarks) = (map::pages(chip), catalog::remarks(entries));
    let listed = chip.registers.iter().filter(|_| chip.registers.len() <= LISTED_REGISTERS);
    let mut html = preamble();
    let shared = context! {
        crate_name => &chip.crate_name,
        commands => &items::commands(chip),
        splits => &items::splits(chip),
        rules => &items::rules(chip),
        remarks => &remarks,
    };
    let mut top = context! {
        name => &chip.name,
        version => &chip.version,
        notes => &view::Prose::of(&chip.notes),
        example => &calls::example(chip),
        buses => &buses,
        has_map => &!pages.is_empty(),
        has_registers => &!chip.registers.is_empty(),
        has_matrix => &chip.matrix.is_some(),
        listed => &listed.map(view::Link::register).collect::<Vec<_>>(),
    };
    top.extend(shared.clone());
    html += &render(tera, "top.html", &top);
    // One item at a time, so that a large chip takes little more memory than its text.
    for page in pages {
        html += &render(tera, "map.html", &context! { page => &page });
    }
    let related = items::by_register(chip);
    for (id, (item, related)) in chip.registers.iter().zip(related).enumerate() {
        let view = register::view(chip, item, related, &mut tables);
        html += &render(tera, "register.html", &context! { first => &(id == 0), r => &view });
    }
    let mut bottom = shared;
    bottom.insert("matrix", &chip.matrix.as_ref().map(|item| matrix::parts(chip, item)));
    html + &render(tera, "bottom.html", &bottom)
}
