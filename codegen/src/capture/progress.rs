//! What a reader tells its caller on the way: how far it has got, and what it doubts.

use std::cell::Cell;
use std::rc::Rc;

/// Takes the text of a warning.
pub type Warn<'a> = &'a dyn Fn(&str);

/// Bytes read out of a total. Clones share the counts. The default shows them to nobody.
#[derive(Clone, Default)]
pub struct Progress(Rc<Counts>);

#[derive(Default)]
struct Counts {
    done: Cell<u64>,
    total: Cell<u64>,
    show: Option<Box<dyn Fn(u64)>>,
}

impl Progress {
    /// `show` gets a percentage after each piece of the file.
    pub fn shown_by(show: impl Fn(u64) + 'static) -> Self {
        Self(Rc::new(Counts { show: Some(Box::new(show)), ..Counts::default() }))
    }

    pub(super) fn start(&self, total: u64) {
        self.0.done.set(0);
        self.0.total.set(total);
    }

    pub(super) fn advance(&self, bytes: usize) {
        let counts = &self.0;
        counts.done.set(counts.done.get() + bytes as u64);
        let percent = counts.done.get().saturating_mul(100).checked_div(counts.total.get());
        if let Some(show) = &counts.show {
            show(percent.unwrap_or(0).min(100));
        }
    }
}
