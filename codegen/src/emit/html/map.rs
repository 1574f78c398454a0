//! The register map: for each page, what is at each address.

use serde::Serialize;

use super::bus::bus_id;
use super::register::power_on;
use super::view::{Item, id};
use crate::emit::{facts, text};
use crate::model::{Chip, Notes, PageId};

#[derive(Serialize)]
pub struct Page<'a> {
    /// `None` on a chip without pages.
    item: Option<Item<'a>>,
    rows: Vec<Row<'a>>,
}

#[derive(Default, Serialize)]
struct Row<'a> {
    #[serde(skip)]
    address: u16,
    addresses: String,
    id: String,
    name: String,
    mnemonic: Option<&'a str>,
    doc: Option<&'a str>,
    access: &'static str,
    reset: String,
    /// The gravest kind of remark on the item or its fields.
    remark: Option<&'static str>,
}

fn row<'a>(address: u16, id: String, name: &str, notes: &'a Notes) -> Row<'a> {
    Row {
        address,
        addresses: text::hex(address, 8),
        id,
        name: name.to_owned(),
        mnemonic: notes.mnemonic.as_deref(),
        doc: notes.doc.as_deref(),
        remark: gravest([notes]),
        ..Row::default()
    }
}

fn gravest<'a>(notes: impl IntoIterator<Item = &'a Notes>) -> Option<&'static str> {
    // The labels happen to sort as "Assumed", "Erratum", "Warning".
    notes.into_iter().flat_map(text::remarks).map(|(label, _)| label).max()
}

pub fn pages(chip: &Chip) -> Vec<Page<'_>> {
    let unpaged = (!chip.pages.is_empty()).then(|| Item {
        id: "unpaged".into(),
        title: "On every page".into(),
        ..Item::default()
    });
    let paged = chip.pages.iter().map(|page| {
        let numbers = match page.count {
            1 => format!("Page {}", page.number),
            count => format!("Pages {} to {}", page.number, u32::from(page.number) + count - 1),
        };
        let title = format!("{numbers}: {}", page.name.snake);
        Some(Item::new(id("page", &page.name), &title, &page.notes))
    });
    let mut pages: Vec<Page> =
        [unpaged].into_iter().chain(paged).map(|item| Page { item, rows: Vec::new() }).collect();
    for (page, row) in rows(chip) {
        pages[page.map_or(0, |id| id + 1)].rows.push(row);
    }
    pages.iter_mut().for_each(|page| page.rows.sort_by_key(|row| row.address));
    if pages[0].rows.is_empty() {
        pages.remove(0);
    }
    pages
}

fn rows(chip: &Chip) -> Vec<(Option<PageId>, Row<'_>)> {
    let mut rows = Vec::new();
    for register in &chip.registers {
        let fields = register.fields.iter().map(|field| &field.notes);
        let remark = gravest(fields.chain([&register.notes]));
        let mut first = 0;
        for run in &register.runs {
            let mut name = register.name.snake.clone();
            name.extend(register.is_array.then(|| format!("[{first}..{}]", first + run.count)));
            first += run.count;
            let mut addresses = facts::addresses(chip, register, run);
            addresses
                .extend(register.read_address.map(|at| format!(", read {}", text::hex(at, 8))));
            let reset = power_on(register);
            let row = row(run.address, id("register", &register.name), &name, &register.notes);
            let access = register.access.label();
            rows.push((run.page, Row { addresses, access, reset, remark, ..row }));
        }
    }
    for command in &chip.commands {
        let id = id("command", &command.name);
        let row = row(command.address, id, &command.name.snake, &command.notes);
        rows.push((command.page, Row { access: "command", ..row }));
    }
    for (bus, paging) in chip.buses.iter().filter_map(|bus| Some((bus, bus.paging.as_ref()?))) {
        let (id, label) = (bus_id(bus) + "-paging", bus.kind.label());
        let page = row(paging.register, id.clone(), &format!("{label} page"), &paging.notes);
        let reset = paging.reset.map_or("undefined".to_owned(), |page| text::hex(page, 8));
        let doc = page.doc.or(Some("Selects the page."));
        rows.push((None, Row { access: "driver", reset, doc, ..page }));
        rows.extend(paging.unlock.map(|unlock| {
            let row = Row {
                address: unlock.register,
                addresses: text::hex(unlock.register, 8),
                id,
                name: format!("{label} unlock"),
                doc: Some("Allows one page change."),
                access: "driver",
                ..Row::default()
            };
            (None, row)
        }));
    }
    rows
}
