//! Where a register is, or each element of an array.

use std::collections::HashMap;

use super::Checker;
use crate::description::{self, At, Number};
use crate::limits;
use crate::model::{PageId, Run};
use crate::source::Span;

impl Checker<'_> {
    /// Whether a bus can carry the address is checked with its claim, which covers arrays too.
    pub(super) fn address(&mut self, number: &Number) -> Option<u16> {
        self.wide_code(number, 8, 16, "a register address").map(|address| address as u16)
    }

    /// `span` is the number of addresses that one element covers.
    pub(super) fn runs(
        &mut self,
        key: &At<String>,
        written: &description::Register,
        span: u32,
    ) -> Option<Vec<Run>> {
        let page = self.optional(&written.page, Self::page);
        let stride = self.stride(&written.stride, span, span);
        let length =
            |this: &mut Self, count: &Number| this.amount(count, "count", 1..=limits::ARRAY_LENGTH);
        let pieces = match (&written.address, &written.count, &written.runs) {
            (Some(address), count, None) => {
                if count.is_none() && (written.stride.is_some() || !written.holes.is_empty()) {
                    return self.refuse(
                        key.span,
                        "`stride` and `holes` need a `count`",
                        "add `count`, or remove them",
                    );
                }
                let (address, count) = (self.address(address), self.optional(count, length));
                vec![Run {
                    page: page?,
                    address: address?,
                    count: count?.unwrap_or(1),
                    stride: stride?,
                }]
            }
            (None, None, Some(runs)) if !runs.is_empty() => {
                self.each(runs.iter(), |this, run| {
                    let own_page = this.optional(&run.page, Self::page);
                    let (address, count) = (this.address(&run.address), length(this, &run.count));
                    let stride = this.stride(&run.stride, span, stride?);
                    Some(Run {
                        page: own_page?.or(page?),
                        address: address?,
                        count: count?,
                        stride: stride?,
                    })
                })?
            }
            (_, _, Some(runs)) => {
                let hint = "give at least one run, and put `address` and `count` inside each";
                return self.refuse(
                    runs.span,
                    "`runs` takes the place of `address` and `count`",
                    hint,
                );
            }
            (None, _, None) => {
                return self.refuse(
                    key.span,
                    "`address` is missing",
                    "add `address = ...` to this table",
                );
            }
        };
        let holes =
            self.each(&written.holes, |this, hole| Some((this.address(hole)?, hole.span)))?;
        let places = self.places(&pieces, &holes, span, key.span)?;
        let copies =
            |&(page, _): &(Option<PageId>, u16)| page.map_or(1, |id| self.chip.pages[id].count);
        if places.iter().any(|place| copies(place) > 1)
            && places.iter().any(|place| place.0 != places[0].0)
        {
            return self.refuse(
                key.span,
                "an array on a repeated page cannot go on to another page",
                "split it in two",
            );
        }
        Some(as_runs(&places, span))
    }

    fn stride(&mut self, stride: &Option<Number>, span: u32, default: u32) -> Option<u32> {
        self.amount_or(stride, "stride", span.into()..=u16::MAX.into(), default)
    }

    fn places(
        &mut self,
        pieces: &[Run],
        holes: &[(u16, Span)],
        span: u32,
        at: Span,
    ) -> Option<Vec<(Option<PageId>, u16)>> {
        if pieces.iter().map(|run| u64::from(run.count)).sum::<u64>() > limits::ARRAY_LENGTH {
            return self.refuse(
                at,
                format!("the array is over the limit of {} elements", limits::ARRAY_LENGTH),
                "split it",
            );
        }
        let mut met: HashMap<u32, bool> =
            holes.iter().map(|&(hole, _)| (hole.into(), false)).collect();
        let mut places = Vec::new();
        for run in pieces {
            let addresses = (u32::from(run.address)..=0x1_0000 - span).step_by(run.stride as usize);
            let end = places.len() + run.count as usize;
            let kept =
                addresses.filter(|address| met.get_mut(address).map(|met| *met = true).is_none());
            places.extend(kept.take(run.count as usize).map(|address| (run.page, address as u16)));
            if places.len() < end {
                return self.refuse(
                    at,
                    "this runs past address 0xFFFF",
                    "correct `address`, `count` or `stride`",
                );
            }
        }
        if let Some(&(_, span)) = holes.iter().find(|&&(hole, _)| !met[&hole.into()]) {
            return self.refuse(
                span,
                "no element would start at this hole",
                "list only addresses that the array steps over",
            );
        }
        Some(places)
    }
}

/// The same runs for the same places, however they were written.
fn as_runs(places: &[(Option<PageId>, u16)], span: u32) -> Vec<Run> {
    let mut runs: Vec<Run> = Vec::new();
    for (index, &(page, address)) in places.iter().enumerate() {
        // An element that starts a packed stretch must not be taken for the end of a sparse one.
        let starts_stretch = places.get(index + 1).is_some_and(|&(next_page, next)| {
            next_page == page && u32::from(next) == u32::from(address) + span
        });
        let joins = |run: &&mut Run| {
            let distance = u32::from(address).saturating_sub(run.address.into());
            let stride = if run.count == 1 { distance } else { run.stride };
            run.page == page
                && distance == run.count * stride
                && (stride == span || stride > span && !starts_stretch)
        };
        match runs.last_mut().filter(joins) {
            Some(run) => {
                run.stride = u32::from(address - run.address) / run.count;
                run.count += 1;
            }
            None => runs.push(Run { page, address, count: 1, stride: span }),
        }
    }
    runs
}
