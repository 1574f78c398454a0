//! The register map: for each page, what is at each address.

use serde::Serialize;

use super::register::power_on;
use super::view::{Item, id, paging_id};
use crate::model::{self, Bus, Chip, Notes, PageId, Register};
use crate::wording::items;
use crate::wording::text::{self, Severity, hex};

pub const UNPAGED_ID: &str = "unpaged";
pub const OPCODES_ID: &str = "opcodes";

#[derive(Serialize)]
pub struct Page<'a> {
    /// `None` on a chip without pages.
    pub item: Option<Item<'a>>,
    rows: Vec<Row<'a>>,
}

#[derive(Default, Serialize)]
struct Row<'a> {
    #[serde(skip)]
    page: Option<PageId>,
    #[serde(skip)]
    first_address: u16,
    #[serde(skip)]
    is_opcode: bool,
    addresses: String,
    id: String,
    name: String,
    mnemonic: Option<&'a str>,
    doc: Option<&'a str>,
    /// The mode in which the register exists.
    condition: Option<String>,
    access: &'static str,
    reset: String,
    /// The gravest remark on the item or its fields.
    severity: Option<Severity>,
}

impl<'a> Row<'a> {
    fn new(address: u16, id: String, name: &str, access: &'static str) -> Self {
        let addresses = hex(address, 8);
        let name = name.to_owned();
        Self { first_address: address, addresses, id, name, access, ..Self::default() }
    }

    fn with_notes(self, notes: &'a Notes) -> Self {
        let mnemonic = notes.mnemonic.as_deref();
        Self { mnemonic, doc: notes.doc.as_deref(), severity: gravest(notes), ..self }
    }
}

fn gravest(notes: &Notes) -> Option<Severity> {
    text::remarks(notes).map(|(severity, _)| severity).max()
}

/// The addresses that are in no page, if there are any, then each page, and then the opcodes.
pub fn pages(chip: &Chip) -> Vec<Page<'_>> {
    let mut unpaged = Page { item: None, rows: Vec::new() };
    let mut pages = Vec::new();
    for page in &chip.pages {
        pages.push(Page { item: Some(heading(page)), rows: Vec::new() });
    }
    let mut opcodes = Vec::new();
    let mut rows = rows(chip);
    rows.sort_by_key(|row| row.first_address);
    for row in rows {
        match row.page {
            Some(id) => pages[id].rows.push(row),
            None if row.is_opcode => opcodes.push(row),
            None => unpaged.rows.push(row),
        }
    }
    if !pages.is_empty() {
        let title = "On every page".to_owned();
        unpaged.item = Some(Item { id: UNPAGED_ID.to_owned(), title, ..Item::default() });
    }
    if !unpaged.rows.is_empty() {
        pages.insert(0, unpaged);
    }
    if !opcodes.is_empty() {
        let item =
            Item { id: OPCODES_ID.to_owned(), title: "Opcodes".to_owned(), ..Item::default() };
        pages.push(Page { item: Some(item), rows: opcodes });
    }
    pages
}

fn heading(page: &model::Page) -> Item<'_> {
    let title = format!("{}: {}", text::capitalized(&items::page_numbers(page)), page.name.snake);
    Item::new(id("page", &page.name), &title, &page.notes)
}

fn rows(chip: &Chip) -> Vec<Row<'_>> {
    let mut rows = Vec::new();
    for register in &chip.registers {
        rows.extend(register_rows(chip, register));
    }
    for command in &chip.commands {
        let id = id("command", &command.name);
        let row = Row::new(command.address, id, &command.name.snake, "command");
        rows.push(Row {
            page: command.page,
            is_opcode: command.header.is_opcode(),
            addresses: items::address(command.header, command.address),
            ..row.with_notes(&command.notes)
        });
    }
    for buffer in &chip.buffers {
        let id = id("buffer", &buffer.name);
        let row = Row::new(buffer.address, id, &buffer.name.snake, "buffer");
        rows.push(Row {
            page: buffer.page,
            is_opcode: buffer.header.is_opcode(),
            addresses: items::buffer_addresses(buffer),
            ..row.with_notes(&buffer.notes)
        });
    }
    for bus in &chip.buses {
        rows.extend(paging_rows(bus));
    }
    rows
}

/// A row for each run.
fn register_rows<'a>(chip: &Chip, register: &'a Register) -> Vec<Row<'a>> {
    let of_fields = register.fields.iter().filter_map(|field| gravest(&field.notes)).max();
    let mut rows = Vec::new();
    let mut first_index = 0;
    for run in &register.runs {
        let id = id("register", &register.name);
        let mut row = Row::new(run.address, id, &register.name.snake, register.access.label())
            .with_notes(&register.notes);
        row.page = run.page;
        row.is_opcode = register.header.is_opcode();
        row.condition = register.when.as_ref().map(|when| items::condition(chip, when));
        let is_uniform = register.element_resets.is_empty();
        row.reset = if is_uniform { power_on(register) } else { "by element".to_owned() };
        row.severity = row.severity.max(of_fields);
        row.addresses = items::addresses(chip, register, run);
        if let Some(address) = register.read_address {
            row.addresses += &format!(", read {}", items::address(register.header, address));
        }
        if let Some(address) = register.mirror_address {
            row.addresses += &format!(", also {}", hex(address, 8));
        }
        if register.is_array {
            row.name += &format!("[{first_index}..{}]", first_index + run.count);
        }
        first_index += run.count;
        rows.push(row);
    }
    rows
}

/// The page register and its lock, which only the driver writes.
fn paging_rows(bus: &Bus) -> Vec<Row<'_>> {
    let Some(paging) = &bus.paging else {
        return Vec::new();
    };
    let label = bus.kind.label();
    let mut page = Row::new(paging.register, paging_id(bus), &format!("{label} page"), "driver")
        .with_notes(&paging.notes);
    page.doc.get_or_insert("Selects the page.");
    page.reset = paging.reset.map_or("undefined".to_owned(), |number| hex(number, 8));
    let mut rows = vec![page];
    if let Some(unlock) = paging.unlock {
        let row = Row::new(unlock.register, paging_id(bus), &format!("{label} unlock"), "driver");
        rows.push(Row { doc: Some("Allows one page change."), ..row });
    }
    rows
}
