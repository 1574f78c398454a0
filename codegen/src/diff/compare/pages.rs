//! The number and the count of a page.

use crate::diff::change::Class::{self, Additive, Behaviour};
use crate::diff::comparison::{Comparison, Effect, Kept, Table};
use crate::diff::pair::Pair;
use crate::diff::sides::{Plans, Sides};
use crate::diff::{examples, labels, matching};
use crate::model::{Buffer, Command, Page, Register};

pub fn compare<'a>(diff: &mut Comparison<'a>, old: &'a [Page], new: &'a [Page]) {
    // Whatever is on a page that comes or goes has a change of its own.
    let table = Table {
        place: "pages",
        removal: Additive,
        addition: &|_| Effect::of(Additive),
        summary: &|_, page: &Page| format!("page {}", page.number),
    };
    for Kept { place, sides } in diff.table(table, old, new) {
        page(diff, &place, sides);
    }
}

fn page<'a>(diff: &mut Comparison<'a>, place: &str, sides: Sides<'a, Page>) {
    let Pair { old, new } = sides.items();
    let Page { name, notes, number, count } = old;
    diff.notes(place, notes, &new.notes);
    let numbers = Pair::new(*number, new.number);
    let counts = Pair::new(*count, new.count);
    if !numbers.differs() && !counts.differs() {
        return;
    }

    let plans = diff.plans;
    let element = first_element_on(plans, &name.snake);
    if let Some(change) = diff.compare(Behaviour, place, "number", numbers.texts()) {
        if let Some(Element { registers, index }) = element {
            change.wire = examples::registers::access(registers, index);
        } else if let Some(commands) = first_command_on(plans, &name.snake) {
            change.wire = examples::actions::command(commands);
        } else if let Some(buffers) = first_buffer_on(plans, &name.snake) {
            change.wire = examples::actions::buffer(buffers);
        }
    }

    // The accessor of a register on a repeated page takes the page, and refuses one past the count.
    let class = match element {
        Some(_) => Class::breaking_if(counts.old == 1 || counts.new == 1),
        None if counts.new > counts.old => Additive,
        None => Behaviour,
    };
    diff.compare(class, place, "count", counts.texts());
}

/// An element of a register or an array that both chips have.
#[derive(Clone, Copy)]
struct Element<'a> {
    registers: Sides<'a, Register>,
    index: usize,
}

fn first_element_on<'a>(plans: Plans<'a>, page: &str) -> Option<Element<'a>> {
    let Pair { old, new } = plans.chips();
    for registers in matching::kept(&old.registers, &new.registers) {
        let mut pages = registers.new.places().map(|(id, _)| labels::page(new, id));
        if let Some(index) = pages.position(|name| name == Some(page)) {
            return Some(Element { registers: plans.sides(registers), index });
        }
    }
    None
}

fn first_command_on<'a>(plans: Plans<'a>, page: &str) -> Option<Sides<'a, Command>> {
    let Pair { old, new } = plans.chips();
    let mut kept = matching::kept(&old.commands, &new.commands).into_iter();
    let commands = kept.find(|commands| labels::page(new, commands.new.page) == Some(page))?;
    Some(plans.sides(commands))
}

fn first_buffer_on<'a>(plans: Plans<'a>, page: &str) -> Option<Sides<'a, Buffer>> {
    let Pair { old, new } = plans.chips();
    let mut kept = matching::kept(&old.buffers, &new.buffers).into_iter();
    let buffers = kept.find(|buffers| labels::page(new, buffers.new.page) == Some(page))?;
    Some(plans.sides(buffers))
}
