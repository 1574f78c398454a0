//! The chip as a whole, and its pages.

use super::change::Class::{Additive, Behaviour, Breaking, Docs};
use super::comparison::{Comparison, Sides, breaking_if};
use super::{matching, wire};
use crate::model::{Addressing, Chip, Page, PageId};

impl<'a> Comparison<'a> {
    pub fn chip(&mut self) {
        let chips @ [old, new] = self.chips;
        let Chip {
            name,
            crate_name,
            version,
            license,
            notes,
            addressing,
            burst_reads,
            burst_writes,
            buses,
            pages,
            registers,
            enums,
            commands,
            splits,
            rules,
            matrix,
        } = old;
        let place = "device";
        let class = if *crate_name == new.crate_name { Additive } else { Breaking };
        self.compare(class, place, "renamed", [name, &new.name].map(String::clone));
        self.compare(Docs, place, "version", [version, &new.version].map(String::clone));
        self.compare(Docs, place, "license", [license, &new.license].map(Option::clone));
        self.notes(place, [notes, &new.notes]);

        let units = [addressing, &new.addressing].map(|addressing| match addressing {
            Addressing::Byte => "byte".to_owned(),
            Addressing::Register => "register".to_owned(),
        });
        if let Some(change) = self.compare(Behaviour, place, "addressing", units) {
            change.wire = wire::burst(chips);
        }
        let bursts = [(*burst_reads, *burst_writes), (new.burst_reads, new.burst_writes)];
        let bursts = bursts.map(|bursts| match bursts {
            (true, true) => "both".to_owned(),
            (true, false) => "read".to_owned(),
            (false, true) => "write".to_owned(),
            (false, false) => "none".to_owned(),
        });
        if let Some(change) = self.compare(Behaviour, place, "auto-increment", bursts) {
            change.wire = wire::burst(chips);
        }

        self.buses([buses, &new.buses]);
        // Whatever was on a page that comes or goes has a change of its own.
        let summary = |_: &Chip, page: &Page| format!("page {}", page.number);
        let pages = self.items("pages", [pages, &new.pages], Additive, |_| Additive, summary);
        for (place, sides) in pages {
            self.page(&place, sides);
        }
        self.registers([registers, &new.registers]);
        self.enums([enums, &new.enums]);
        self.commands([commands, &new.commands]);
        self.splits([splits, &new.splits]);
        self.rules([rules, &new.rules]);
        self.matrix([matrix.as_ref(), new.matrix.as_ref()]);
    }

    fn page(&mut self, place: &str, [(old_chip, old), (chip, new)]: Sides<'a, Page>) {
        let Page { name, notes, number, count } = old;
        self.notes(place, [notes, &new.notes]);
        if (*number, *count) == (new.number, new.count) {
            return;
        }
        let is_here = |page: Option<PageId>| page.is_some_and(|id| chip.pages[id].name == *name);
        let element = matching::kept([&old_chip.registers, &chip.registers]).find_map(|pair| {
            Some((self.sides(pair), pair[1].places().position(|(page, _)| is_here(page))?))
        });
        let command = matching::kept([&old_chip.commands, &chip.commands])
            .find(|pair| is_here(pair[1].page))
            .map(|pair| self.sides(pair));

        let numbers = [number, &new.number].map(u8::to_string);
        if let Some(change) = self.compare(Behaviour, place, "number", numbers) {
            change.wire = match element {
                Some((sides, element)) => wire::register(sides, element),
                None => command.map(wire::command).unwrap_or_default(),
            };
        }
        // The accessor of a register on a repeated page takes the page.
        let class = match element.is_some() && (*count == 1 || new.count == 1) {
            false if new.count > *count => Additive,
            breaks => breaking_if(breaks),
        };
        self.compare(class, place, "count", [count, &new.count].map(u32::to_string));
    }
}

/// A page by its name, which stays when the page gets another number.
pub fn page_name(chip: &Chip, page: Option<PageId>) -> Option<&str> {
    page.map(|id| chip.pages[id].name.snake.as_str())
}
