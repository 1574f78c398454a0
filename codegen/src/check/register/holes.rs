//! The addresses that an array steps over.

use std::collections::HashSet;

use crate::check::checker::Checker;
use crate::check::reported::Checked;
use crate::description::{At, Either, HoleRange, Scalar};
use crate::limits;
use crate::source::Span;

#[derive(Default)]
pub struct Holes {
    singles: Vec<At<u32>>,
    single_addresses: HashSet<u32>,
    ranges: Vec<At<Range>>,
}

struct Range {
    from: u32,
    to: u32,
    every: Option<u32>,
}

impl Range {
    fn contains(&self, address: u32) -> bool {
        let Some(distance) = address.checked_sub(self.from) else { return false };
        self.every.map_or(distance, |every| distance % every) <= self.to - self.from
    }
}

impl Holes {
    pub fn contains(&self, address: u32) -> bool {
        self.single_addresses.contains(&address)
            || self.ranges.iter().any(|it| it.contains(address))
    }

    /// The first entry that has none of the addresses in `stepped_over`.
    pub fn first_unused(&self, stepped_over: &HashSet<u32>) -> Option<Span> {
        let is_used = |range: &Range| stepped_over.iter().any(|&address| range.contains(address));
        let single = self.singles.iter().find(|hole| !stepped_over.contains(&hole.value));
        let range = self.ranges.iter().find(|range| !is_used(range));
        single.map(|hole| hole.span).or(range.map(|range| range.span))
    }
}

impl Checker<'_> {
    pub fn holes(&mut self, written: &[At<Either<Scalar, HoleRange>>]) -> Checked<Holes> {
        let mut holes = Holes::default();
        self.each(written, |this, hole| {
            let span = hole.span;
            match &hole.value {
                Either::Short(number) => {
                    let value = this.address(&At { value: number.clone(), span })?.into();
                    holes.singles.push(At { value, span });
                    holes.single_addresses.insert(value);
                }
                Either::Table(range) => {
                    holes.ranges.push(At { value: this.hole_range(range)?, span })
                }
            }
            Ok(())
        })?;
        if let Some(range) = holes.ranges.get(limits::HOLE_RANGES) {
            let message =
                format!("there are more ranges than the limit of {}", limits::HOLE_RANGES);
            return self.refuse(range.span, message, "repeat a range with `every`, or use `runs`");
        }
        Ok(holes)
    }

    fn hole_range(&mut self, written: &HoleRange) -> Checked<Range> {
        let from = self.address(&written.from);
        let to = u32::from(self.address(&written.to)?);
        let from = u32::from(from?);
        if to < from {
            let hint = "`from` is the first hole, and `to` the last";
            return self.refuse(written.to.span, "this range ends before it starts", hint);
        }
        // At a shorter distance, the repeats would leave no address between them.
        let least = to - from + 2;
        let every = self.optional(&written.every, |this, every| {
            this.amount(every, "every", least..=least.max(0x1_0000))
        })?;
        Ok(Range { from, to, every })
    }
}
