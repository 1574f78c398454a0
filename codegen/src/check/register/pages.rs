//! `[pages]`.

use crate::check::checker::Checker;
use crate::check::notes::notes;
use crate::check::reported::Checked;
use crate::check::scope::Scope;
use crate::description::{self, At};
use crate::diagnostic::Diagnostic;
use crate::model::Page;
use crate::source::Span;

/// A page number is one byte.
const PAGE_NUMBERS: u32 = 256;

impl Checker<'_> {
    pub fn pages(&mut self) {
        let mut names = Scope::new("page");
        let mut owners: [Option<Span>; PAGE_NUMBERS as usize] = [None; _];
        for (key, written) in self.description.pages.iter() {
            let Ok(page) = self.page(key, written, &mut names) else { continue };
            let span = written.number.span;
            let first = usize::from(page.number);
            let owners = &mut owners[first..first + page.count as usize];
            if let Some(&other) = owners.iter().flatten().next() {
                let hint =
                    "give each page its own number; for identical pages use one with a `count`";
                let error = Diagnostic::new(span, "two pages have the same number", hint);
                self.errors.push(error.also(other, "the other one"));
            }
            owners.fill(Some(span));
            self.chip.pages.push(page);
        }
        self.chip.pages.sort_by_key(|page| page.number);
    }

    fn page(
        &mut self,
        key: &At<String>,
        written: &description::Page,
        names: &mut Scope,
    ) -> Checked<Page> {
        let name = self.distinct_name(key, names);
        let number = self.byte(&written.number)?;
        let most = PAGE_NUMBERS - u32::from(number);
        let count = self.amount_or(&written.count, "count", 1..=most, 1);
        Ok(Page { name: name?, notes: notes(written), number, count: count? })
    }
}
