//! The table with its names resolved, and what each address holds.

use std::collections::HashMap;

use crate::bits;
use crate::leds::Leds;
use crate::table::{self, Access, Command, Name, Table, Values};

/// A page, or none, and an address. A burst can run past the last 16-bit address.
pub type Place = (Option<u8>, usize);

pub struct Map {
    pub table: &'static Table,
    pub registers: Vec<Register>,
    pub writable: HashMap<Place, Cell>,
    pub readable: HashMap<Place, Cell>,
    pub commands: HashMap<Place, Vec<&'static Command>>,
    pub leds: Option<Leds>,
    pub register_named: HashMap<Name, usize>,
    pub field_named: HashMap<Name, Field>,
}

pub struct Register {
    pub row: &'static table::Register,
    /// Elements on one page.
    pub count: usize,
    /// Identical pages that hold it.
    pub copies: usize,
    pub reset: Option<Vec<u8>>,
    pub fields: Vec<Field>,
    /// For each byte of the value.
    pub masks: Vec<Masks>,
}

#[derive(Clone, Copy, Default)]
pub struct Masks {
    pub in_fields: u8,
    pub stored: u8,
    pub cleared_by_one: u8,
    pub write_only: u8,
    pub read_only: u8,
}

#[derive(Clone, Copy)]
pub struct Field {
    pub register: usize,
    pub row: &'static table::Field,
    pub access: Access,
    pub values: Option<&'static Values>,
}

/// One register, or one element of an array. Those of a repeated page follow each other.
#[derive(Clone, Copy, PartialEq)]
pub struct Element {
    pub register: usize,
    pub index: usize,
}

#[derive(Clone, Copy)]
pub struct Cell {
    pub element: Element,
    /// How many of the element's bytes are sent before this address.
    pub offset: usize,
}

impl Map {
    pub fn of(table: &'static Table) -> &'static Self {
        table.cache.0.get_or_init(|| Self::resolve(table))
    }

    fn resolve(table: &'static Table) -> Self {
        let mut map = Self {
            table,
            registers: Vec::new(),
            writable: HashMap::new(),
            readable: HashMap::new(),
            commands: HashMap::new(),
            leds: None,
            register_named: HashMap::new(),
            field_named: HashMap::new(),
        };
        table.registers.iter().for_each(|row| map.add_register(row));
        let values: HashMap<_, _> = table.values.iter().map(|row| (row.0, row)).collect();
        for row in table.fields {
            map.add_field(row, row.values.map(|name| values[name]));
        }
        for command in table.commands {
            let place = (command.place.page, command.place.address.into());
            map.commands.entry(place).or_default().push(command);
        }
        map.leds = table.matrix.as_ref().map(|matrix| Leds::resolve(&map, matrix));
        map
    }

    fn add_register(&mut self, row: &'static table::Register) {
        let register = self.registers.len();
        let page = self.table.pages.iter().find(|page| Some(page.1) == row.runs[0].page);
        let copies = page.map_or(1, |page| page.2);
        let places = (0..copies).flat_map(|copy| {
            row.runs.iter().flat_map(move |run| {
                let page = run.page.map(|page| page + copy as u8);
                (0..run.count).map(move |at| (page, usize::from(run.address) + at * run.stride))
            })
        });
        for (index, (page, address)) in places.enumerate() {
            for offset in 0..if self.table.byte_addressed { row.size } else { 1 } {
                let cell = Cell { element: Element { register, index }, offset };
                if row.access != Access::R {
                    self.writable.insert((page, address + offset), cell);
                }
                if row.access != Access::W {
                    let address = row.read_address.map_or(address, usize::from);
                    self.readable.insert((page, address + offset), cell);
                }
            }
        }
        self.register_named.insert(row.name, register);
        self.registers.push(Register {
            row,
            count: row.runs.iter().map(|run| run.count).sum(),
            copies,
            reset: row.reset.map(|digits| bits::from_hex(digits, row.size)),
            fields: Vec::new(),
            masks: vec![Masks::default(); row.size],
        });
    }

    fn add_field(&mut self, row: &'static table::Field, values: Option<&'static Values>) {
        let index = self.register_named[row.path.split('.').next().unwrap_or_default()];
        let register = &mut self.registers[index];
        let access = row.access.unwrap_or(register.row.access);
        let field = Field { register: index, row, access, values };
        for bit in field.lsbs().flat_map(|lsb| lsb..lsb + row.width) {
            let masks = &mut register.masks[bit / 8];
            let mask_if = |wanted: bool| u8::from(wanted) << (bit % 8);
            masks.in_fields |= mask_if(true);
            masks.stored |= mask_if(matches!(access, Access::RW | Access::W));
            masks.cleared_by_one |= mask_if(access == Access::W1C);
            masks.write_only |= mask_if(access == Access::W);
            masks.read_only |= mask_if(access == Access::R);
        }
        register.fields.push(field);
        self.field_named.insert(row.path, field);
    }

    /// The name of a page, with the index of the copy if it repeats.
    pub fn page_name(&self, number: u8) -> Option<String> {
        self.table.pages.iter().find_map(|&table::Page(name, first, copies)| {
            let copy = number.checked_sub(first).filter(|&copy| usize::from(copy) < copies)?;
            Some(if copies > 1 { format!("{name}[{copy}]") } else { name.to_owned() })
        })
    }

    /// As `peek` takes it.
    pub fn element_name(&self, element: Element) -> String {
        let register = &self.registers[element.register];
        let mut name = register.row.name.to_owned();
        if register.copies > 1 {
            name += &format!("[{}]", element.index / register.count);
        }
        if register.row.is_array {
            name += &format!("[{}]", element.index % register.count);
        }
        name
    }
}

/// An address that is in no page answers on every page.
pub fn find<T>(places: &HashMap<Place, T>, (page, address): Place) -> Option<&T> {
    places.get(&(page, address)).or_else(|| places.get(&(None, address)))
}

impl Register {
    /// The byte of the value that is sent after `offset` others.
    pub fn byte_at(&self, offset: usize) -> usize {
        if self.row.little_endian { offset } else { self.row.size - 1 - offset }
    }
}

impl Field {
    pub fn name(&self) -> Name {
        self.row.path.rsplit('.').next().unwrap_or_default()
    }

    /// The lowest bit of each copy.
    pub fn lsbs(&self) -> impl Iterator<Item = usize> + use<> {
        let (lsb, (count, stride)) = (self.row.lsb, self.row.repeat.unwrap_or((1, 0)));
        (0..count).map(move |index| lsb + index * stride)
    }

    pub fn forbidden(&self) -> &'static [u64] {
        self.values.map_or(&[], |values| values.2)
    }

    pub fn named_codes(&self) -> impl Iterator<Item = (u64, Name)> + use<> {
        self.values.map_or("", |values| values.1).split(' ').filter_map(|entry| {
            let (code, name) = entry.split_once('=')?;
            Some((code.parse().ok()?, name))
        })
    }

    /// The copy at `lsb` of a register value, as a name or a number.
    pub fn label(&self, value: &[u8], lsb: usize) -> String {
        let width = self.row.width;
        match self.named_codes().find(|&(code, _)| code == bits::get(value, lsb, width)) {
            Some((_, name)) => name.to_owned(),
            None if width == 1 => bits::get(value, lsb, 1).to_string(),
            None => bits::to_hex(&bits::slice(value, lsb, width)),
        }
    }
}
