//! Where a register is, or each element of an array.

use std::collections::HashSet;

use super::holes::Holes;
use crate::check::checker::Checker;
use crate::check::keys::is_on;
use crate::check::reported::Checked;
use crate::description::{self, At, Number};
use crate::limits;
use crate::model::{PageId, Run};
use crate::source::Span;

const ADDRESS_SPACE: u32 = 0x1_0000;

/// Where one element starts.
#[derive(Clone, Copy)]
struct Element {
    page: Option<PageId>,
    address: u32,
}

/// Everything that an array passes on its way.
#[derive(Default)]
struct Walk {
    elements: Vec<Element>,
    holes: Vec<Element>,
}

pub struct Layout {
    pub runs: Vec<Run>,
    /// The places at which an element would be, if they were not holes.
    pub holes: Vec<Run>,
}

impl Checker<'_> {
    /// `extent` is the number of addresses that one element covers.
    pub fn layout(
        &mut self,
        key: &At<String>,
        written: &description::Register,
        extent: u32,
    ) -> Checked<Layout> {
        let runs = self.written_runs(key, written, extent)?;
        let holes = self.holes(&written.holes)?;
        let with_last_holes = is_on(&written.writable_holes);
        let walk = self.walk(&runs, &holes, extent, with_last_holes, key.span)?;

        let is_repeated = |run: &Run| run.page.is_some_and(|id| self.chip.pages[id].count > 1);
        let crosses_pages = runs.iter().any(|run| run.page != runs[0].page);
        if crosses_pages && runs.iter().any(is_repeated) {
            let message = "an array on a repeated page cannot go on to another page";
            return self.refuse(key.span, message, "split it in two");
        }
        Ok(Layout {
            runs: canonical_runs(&walk.elements, extent),
            holes: canonical_runs(&walk.holes, extent),
        })
    }

    /// The runs as they were written, before the holes are taken out.
    fn written_runs(
        &mut self,
        key: &At<String>,
        written: &description::Register,
        extent: u32,
    ) -> Checked<Vec<Run>> {
        let page = self.optional(&written.page, Self::find_page);
        let stride = self.stride(&written.stride, extent, extent);
        if let Some(runs) = &written.runs {
            if written.address.is_some() || written.count.is_some() {
                let message = "`runs` takes the place of `address` and `count`";
                return self.refuse(
                    runs.span,
                    message,
                    "put `address` and `count` inside each run",
                );
            }
            if runs.is_empty() {
                return self.refuse(runs.span, "`runs` is empty", "give at least one run");
            }
            return self.each(runs.iter(), |this, run| {
                let own_page = this.optional(&run.page, Self::find_page);
                let address = this.address(&run.address);
                let count = this.array_length(&run.count);
                let stride = this.stride(&run.stride, extent, stride?);
                let page = own_page?.or(page?);
                Ok(Run { page, address: address?, count: count?, stride: stride? })
            });
        }
        let address = self.required_address(&written.address, key.span);
        if written.count.is_none() && (written.stride.is_some() || !written.holes.is_empty()) {
            let message = "`stride` and `holes` need a `count`";
            return self.refuse(key.span, message, "add `count`, or remove them");
        }
        let count = self.optional(&written.count, Self::array_length)?.unwrap_or(1);
        Ok(vec![Run { page: page?, address: address?, count, stride: stride? }])
    }

    pub fn array_length(&mut self, count: &Number) -> Checked<u32> {
        self.amount(count, "count", 1..=limits::ARRAY_LENGTH)
    }

    fn stride(&mut self, stride: &Option<Number>, extent: u32, default: u32) -> Checked<u32> {
        self.amount_or(stride, "stride", extent..=u16::MAX.into(), default)
    }

    fn walk(
        &mut self,
        runs: &[Run],
        holes: &Holes,
        extent: u32,
        with_last_holes: bool,
        span: Span,
    ) -> Checked<Walk> {
        let length: u64 = runs.iter().map(|run| u64::from(run.count)).sum();
        if length > limits::ARRAY_LENGTH.into() {
            let message =
                format!("the array is over the limit of {} elements", limits::ARRAY_LENGTH);
            return self.refuse(span, message, "split it in two");
        }
        let mut walk = Walk::default();
        for run in runs {
            let end = walk.elements.len() + run.count as usize;
            let mut address = u32::from(run.address);
            while walk.elements.len() < end {
                if address + extent > ADDRESS_SPACE {
                    let hint = "correct `address`, `count` or `stride`";
                    return self.refuse(span, "this runs past address 0xFFFF", hint);
                }
                let list =
                    if holes.contains(address) { &mut walk.holes } else { &mut walk.elements };
                list.push(Element { page: run.page, address });
                address += run.stride;
            }
            // A burst of whole rows also writes the holes that follow the last element.
            while with_last_holes && holes.contains(address) && address + extent <= ADDRESS_SPACE {
                walk.holes.push(Element { page: run.page, address });
                address += run.stride;
            }
        }
        let stepped_over: HashSet<u32> = walk.holes.iter().map(|hole| hole.address).collect();
        if let Some(span) = holes.first_unused(&stepped_over) {
            let hint = "list only addresses that the array steps over";
            return self.refuse(span, "no element would start at this hole", hint);
        }
        Ok(walk)
    }
}

/// The same runs for the same elements, however they were written.
fn canonical_runs(elements: &[Element], extent: u32) -> Vec<Run> {
    let mut runs: Vec<Run> = Vec::new();
    for (index, &element) in elements.iter().enumerate() {
        let next_is_adjacent = elements.get(index + 1).is_some_and(|next| {
            next.page == element.page && next.address == element.address + extent
        });
        // Adjacent elements can share a burst, so a run with gaps must not take the first of them.
        if let Some(run) = runs.last_mut()
            && let Some(stride) = stride_to_reach(run, element)
            && (stride == extent || (stride > extent && !next_is_adjacent))
        {
            run.stride = stride;
            run.count += 1;
        } else {
            let address = element.address as u16;
            runs.push(Run { page: element.page, address, count: 1, stride: extent });
        }
    }
    runs
}

/// The stride with which `element` would be the next one of `run`, if it can be.
fn stride_to_reach(run: &Run, element: Element) -> Option<u32> {
    let distance = element.address.checked_sub(run.address.into())?;
    let stride = if run.count == 1 { distance } else { run.stride };
    (run.page == element.page && distance == run.count * stride).then_some(stride)
}
