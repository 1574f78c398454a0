//! Every dot of the matrix has a slot in a register.

use std::collections::HashMap;

use super::Checker;
use super::names::Scope;
use super::notes::notes;
use crate::description::{self, At};
use crate::limits;
use crate::model::{BitRange, DotMap, Piece, RegisterId, Size};
use crate::source::Span;

impl Checker<'_> {
    pub(super) fn dot_map(&mut self, written: &description::DotMap, size: Size) -> Option<DotMap> {
        let span = written.register.span;
        let register = self.register(&written.register, span)?;
        let holder = &self.chip.registers[register];
        if holder.count() * holder.size > limits::PLANE_BYTES {
            let message = format!(
                "a register of the matrix is over the limit of {} bytes",
                limits::PLANE_BYTES
            );
            return self.refuse(span, message, "make the array only as long as the matrix needs");
        }
        let slots = self.slots(register, written);
        let pieces = match &written.dots {
            Some(dots) => self.each(dots.iter(), |this, piece| this.piece(piece, size)),
            None => {
                let Size { width, height, .. } = size;
                Some(vec![Piece {
                    x: 0,
                    y: 0,
                    width,
                    height,
                    first: 0,
                    x_step: 1,
                    y_step: width as i32,
                }])
            }
        };
        let (slots, mut pieces) = (slots?, pieces?);
        pieces.sort_unstable();
        for piece in &mut pieces {
            // A step that is never taken must not tell two models apart.
            piece.x_step *= i32::from(piece.width > 1);
            piece.y_step *= i32::from(piece.height > 1);
        }
        let depth = slots[0].iter().map(|bits| bits.width).sum();
        let map = DotMap { notes: notes(written), register, depth, slots, pieces };
        self.covers_each_dot_once(
            &map,
            size,
            written.dots.as_ref().map_or(span, |dots| dots.span),
        )?;
        Some(map)
    }

    fn slots(
        &mut self,
        register: RegisterId,
        written: &description::DotMap,
    ) -> Option<Vec<Vec<BitRange>>> {
        let Some(slots) = &written.slots else {
            return match &self.chip.registers[register].fields[..] {
                [field] => Some(
                    field.lsbs().map(|lsb| vec![BitRange { lsb, width: field.width }]).collect(),
                ),
                _ => self.refuse(
                    written.register.span,
                    "this register has several fields",
                    "say which hold dots, as in `slots = [[\"level\"]]`",
                ),
            };
        };
        let mut seen = Scope::new("field of a slot");
        let groups = self.each(slots.iter(), |this, names| {
            let fields = this.each(names, |this, name| {
                let field = this.field(register, name, name.span)?;
                seen.claim(this.chip.field_path(field), name.span, this.diagnostics)?;
                Some(field)
            })?;
            // Fields that repeat give one slot for each copy.
            let copies: Vec<Vec<BitRange>> = fields
                .iter()
                .map(|&id| {
                    let field = this.chip.field(id);
                    field.lsbs().map(|lsb| BitRange { lsb, width: field.width }).collect()
                })
                .collect();
            let count = copies.iter().map(Vec::len).max().unwrap_or(1);
            let slot =
                |index| copies.iter().filter_map(|field| field.get(index).copied()).collect();
            Some((0..count).map(slot).collect::<Vec<Vec<BitRange>>>())
        })?;
        let found = groups.concat();
        let depth = |slot: &Vec<BitRange>| slot.iter().map(|bits| bits.width).sum::<u32>();
        if found.is_empty()
            || found.iter().any(|slot| slot.is_empty() || depth(slot) != depth(&found[0]))
        {
            return self.refuse(
                slots.span,
                "every slot must have the same number of bits",
                "list each slot's fields, most significant first",
            );
        }
        Some(found)
    }

    fn piece(&mut self, written: &At<description::Piece>, size: Size) -> Option<Piece> {
        let x = self.amount_or(&written.x, "x", 0..=u64::from(size.width) - 1, 0);
        let y = self.amount_or(&written.y, "y", 0..=u64::from(size.height) - 1, 0);
        let first = self.amount_or(&written.first, "first", 0..=u16::MAX.into(), 0);
        let (x, y) = (x?, y?);
        let width =
            self.amount_or(&written.width, "width", 1..=(size.width - x).into(), size.width - x);
        let height = self.amount_or(
            &written.height,
            "height",
            1..=(size.height - y).into(),
            size.height - y,
        );
        let (x_step, y_step) = (written.x_step.into(), written.y_step.into());
        Some(Piece { x, y, width: width?, height: height?, first: first?, x_step, y_step })
    }

    fn covers_each_dot_once(&mut self, map: &DotMap, size: Size, span: Span) -> Option<()> {
        let slots = i64::from(self.chip.registers[map.register].count()) * map.slots.len() as i64;
        for (x, y) in dots(size) {
            let mut pieces = map.pieces.iter().filter(|piece| piece.contains(x, y));
            let (problem, hint) = match (pieces.next().map(|piece| piece.slot(x, y)), pieces.next())
            {
                (None, _) => ("is in no piece".to_owned(), "make the pieces cover the matrix"),
                (Some(_), Some(_)) => {
                    ("is in two pieces".to_owned(), "give each piece a `width` and a `height`")
                }
                (Some(slot), None) if !(0..slots).contains(&slot) => (
                    format!("is in slot {slot}, but the register has {slots} slots"),
                    "correct `first`, the steps, or the register's `count`",
                ),
                _ => continue,
            };
            return self.refuse(span, format!("dot ({x}, {y}) {problem}"), hint);
        }
        Some(())
    }

    pub(super) fn shares_no_slot(&mut self, map: &DotMap, size: Size, span: Span) -> Option<()> {
        let mut owners = HashMap::new();
        for (x, y) in dots(size) {
            if let Some(other) = owners.insert(map.slot(x, y), (x, y)) {
                let message = format!("dots {other:?} and ({x}, {y}) are in the same slot");
                return self.refuse(span, message, "correct `x_step`, `y_step` or `first`");
            }
        }
        Some(())
    }
}

fn dots(size: Size) -> impl Iterator<Item = (u32, u32)> {
    (0..size.height).flat_map(move |y| (0..size.width).map(move |x| (x, y)))
}
