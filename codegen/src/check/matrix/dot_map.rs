//! Every dot of the matrix has a slot in a register.

use std::collections::HashMap;

use crate::check::checker::Checker;
use crate::check::notes::notes;
use crate::check::reported::Checked;
use crate::check::scope::Scope;
use crate::description::{self, At, OrList};
use crate::limits;
use crate::model::{BitRange, DotMap, Field, FieldAccess, FieldKind, Piece, RegisterId, Size};
use crate::source::Span;

/// The bits that hold one dot's value, most significant first.
type Slot = Vec<BitRange>;

impl Checker<'_> {
    /// `levels` is `None` while the levels themselves are checked.
    pub fn dot_map(
        &mut self,
        written: &description::DotMap,
        size: Size,
        levels: Option<&Checked<DotMap>>,
    ) -> Checked<DotMap> {
        let span = written.register.span;
        let register = self.find_register(&written.register, span)?;
        let bytes = self.chip.registers[register].count() * self.chip.registers[register].size;
        if bytes > limits::PLANE_BYTES {
            let limit = limits::PLANE_BYTES;
            let message = format!("a register of the matrix is over the limit of {limit} bytes");
            return self.refuse(span, message, "make the array only as long as the matrix needs");
        }
        self.can_hold_dots(register, span)?;
        let slots = match &written.slots {
            Some(slots) => self.listed_slots(register, slots),
            None => self.default_slots(register, span),
        };
        let pieces = match &written.dots {
            Some(At { value: OrList::List(dots), .. }) => {
                self.each(dots, |this, piece| this.piece(piece, size))
            }
            Some(At { value: OrList::Single(word), span }) => match levels {
                Some(levels) if word == "levels" => levels.clone().map(|levels| levels.pieces),
                _ => {
                    let hint =
                        "list rectangles; any map but the levels' may say \"levels\" instead";
                    self.refuse(*span, "`dots` cannot be this word here", hint)
                }
            },
            None => Ok(vec![line_after_line(size)]),
        };
        let slots = slots?;
        let pieces = canonical_pieces(pieces?);
        let map =
            DotMap { notes: notes(written), register, depth: depth(&slots[0]), slots, pieces };
        self.covers_each_dot_once(&map, size, dots_span(written))?;
        Ok(map)
    }

    fn can_hold_dots(&mut self, id: RegisterId, span: Span) -> Checked<()> {
        let register = &self.chip.registers[id];
        let is_special = |field: &Field| {
            field.when.is_some()
                || field.access == FieldAccess::ClearedByZero
                || matches!(field.kind, FieldKind::Bcd(_))
        };
        let cause = if register.header.is_opcode() {
            "it has an opcode"
        } else if !register.write_rules.is_empty() {
            "its writes have rows, waits, steps or a condition"
        } else if register.is_action {
            "it is not `kept`"
        } else if register.fields.iter().any(is_special) {
            "a field of it is BCD or `w0c`, or has a `when`"
        } else {
            return Ok(());
        };
        let message = format!("`{}` cannot hold dots: {cause}", register.name.snake);
        self.refuse(span, message, "a matrix transfers any part of its dots as plain bytes")
    }

    fn default_slots(&mut self, register: RegisterId, span: Span) -> Checked<Vec<Slot>> {
        let [field] = &self.chip.registers[register].fields[..] else {
            let hint = "say which hold dots, as in `slots = [[\"level\"]]`";
            return self.refuse(span, "this register has several fields", hint);
        };
        Ok(slots_of(&[field]))
    }

    fn listed_slots(
        &mut self,
        register: RegisterId,
        written: &At<Vec<Vec<At<String>>>>,
    ) -> Checked<Vec<Slot>> {
        if written.is_empty() || written.iter().any(Vec::is_empty) {
            let hint = "list each slot's fields, most significant first";
            return self.refuse(written.span, "`slots` has an empty list", hint);
        }
        let mut listed = Scope::of_references("field");
        let groups = self.each(written.iter(), |this, names| {
            let ids = this.each(names, |this, name| {
                let id = this.find_field(register, name)?;
                listed.claim(this.chip.field_path(id), name.span, this.errors)?;
                Ok(id)
            })?;
            let fields: Vec<&Field> = ids.iter().map(|&id| this.chip.field(id)).collect();
            Ok(slots_of(&fields))
        })?;
        let slots = groups.concat();
        let first = depth(&slots[0]);
        if let Some(other) = slots.iter().map(depth).find(|&other| other != first) {
            let message = format!("one slot has {first} bits and another has {other}");
            let hint = "every slot must have the same number of bits: check the fields of each";
            return self.refuse(written.span, message, hint);
        }
        Ok(slots)
    }

    fn piece(&mut self, written: &description::Piece, size: Size) -> Checked<Piece> {
        let x = self.amount_or(&written.x, "x", 0..=size.width - 1, 0);
        let y = self.amount_or(&written.y, "y", 0..=size.height - 1, 0);
        let first = self.amount_or(&written.first, "first", 0..=u16::MAX.into(), 0);
        let x = x?;
        let y = y?;
        let most_width = size.width - x;
        let most_height = size.height - y;
        let width = self.amount_or(&written.width, "width", 1..=most_width, most_width);
        let height = self.amount_or(&written.height, "height", 1..=most_height, most_height);
        Ok(Piece {
            x,
            y,
            width: width?,
            height: height?,
            first: first?,
            x_step: written.x_step.into(),
            y_step: written.y_step.into(),
        })
    }

    fn covers_each_dot_once(&mut self, map: &DotMap, size: Size, span: Span) -> Checked<()> {
        let elements = self.chip.registers[map.register].count();
        let slots = i64::from(elements) * map.slots.len() as i64;
        for (x, y) in dots(size) {
            let mut pieces = map.pieces.iter().filter(|piece| piece.contains(x, y));
            let Some(piece) = pieces.next() else {
                let message = format!("dot ({x}, {y}) is in no rectangle");
                return self.refuse(span, message, "make the rectangles cover the matrix");
            };
            if pieces.next().is_some() {
                let message = format!("dot ({x}, {y}) is in two rectangles");
                return self.refuse(span, message, "give each rectangle a `width` and a `height`");
            }
            let slot = piece.slot(x, y);
            if !(0..slots).contains(&slot) {
                let message =
                    format!("dot ({x}, {y}) is in slot {slot}, but the register has {slots} slots");
                let hint = "correct `first`, the steps, or the register's `count`";
                return self.refuse(span, message, hint);
            }
        }
        Ok(())
    }

    pub fn shares_no_slot(&mut self, map: &DotMap, size: Size, span: Span) -> Checked<()> {
        let mut owners = HashMap::new();
        for (x, y) in dots(size) {
            if let Some(other) = owners.insert(map.slot(x, y), (x, y)) {
                let message = format!("dots {other:?} and ({x}, {y}) are in the same slot");
                return self.refuse(span, message, "correct `x_step`, `y_step` or `first`");
            }
        }
        Ok(())
    }
}

/// Where to show an error in the order of the dots.
pub fn dots_span(written: &description::DotMap) -> Span {
    written.dots.as_ref().map_or(written.register.span, |dots| dots.span)
}

fn dots(size: Size) -> impl Iterator<Item = (u32, u32)> {
    (0..size.height).flat_map(move |y| (0..size.width).map(move |x| (x, y)))
}

fn depth(slot: &Slot) -> u32 {
    slot.iter().map(|bits| bits.width).sum()
}

/// The slot that `fields` make together. If they repeat, there is one slot for each copy.
fn slots_of(fields: &[&Field]) -> Vec<Slot> {
    let mut slots: Vec<Slot> = Vec::new();
    for field in fields {
        for (copy, pieces) in field.copies().into_iter().enumerate() {
            if copy == slots.len() {
                slots.push(Slot::new());
            }
            slots[copy].extend(pieces);
        }
    }
    slots
}

fn line_after_line(size: Size) -> Piece {
    let Size { width, height, .. } = size;
    Piece { x: 0, y: 0, width, height, first: 0, x_step: 1, y_step: width as i32 }
}

/// Neither the order of the pieces nor a step that is never taken may tell two models apart.
fn canonical_pieces(mut pieces: Vec<Piece>) -> Vec<Piece> {
    pieces.sort_unstable();
    for piece in &mut pieces {
        if piece.width == 1 {
            piece.x_step = 0;
        }
        if piece.height == 1 {
            piece.y_step = 0;
        }
    }
    pieces
}
