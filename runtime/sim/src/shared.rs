//! What the clones of a simulator share: the board, and the closures that a test has hooked to it.

use std::ops::{Deref, DerefMut};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::decoding::event::ChipEvent;
use super::responder::board::Board;

/// It is given the events of one transfer.
pub type Hook = Box<dyn FnMut(&Arc<Shared>, &[ChipEvent]) + Send>;

pub struct Shared {
    board: Mutex<Board>,
    hooks: Mutex<Vec<Hook>>,
}

impl Shared {
    pub fn new(board: Board) -> Self {
        Self { board: Mutex::new(board), hooks: Mutex::default() }
    }

    pub fn board(&self) -> MutexGuard<'_, Board> {
        self.board.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn hooks(&self) -> MutexGuard<'_, Vec<Hook>> {
        self.hooks.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn add_hook(&self, hook: Hook) {
        self.board().has_hooks = true;
        self.hooks().push(hook);
    }
}

/// The board while a driver uses it. It is let go only for hooks, which use the simulator too.
pub struct LockedBoard<'a> {
    shared: &'a Arc<Shared>,
    guard: Option<MutexGuard<'a, Board>>,
}

impl<'a> LockedBoard<'a> {
    pub fn new(shared: &'a Arc<Shared>) -> Self {
        Self { shared, guard: Some(shared.board()) }
    }

    /// Gives the hooks each transfer that they have not seen.
    pub fn run_hooks(&mut self) {
        if self.unseen_by_hooks.is_empty() {
            return;
        }
        let events = std::mem::take(&mut self.unseen_by_hooks);
        self.guard = None;
        let mut hooks = std::mem::take(&mut *self.shared.hooks());
        for hook in &mut hooks {
            hook(self.shared, &events);
        }
        // A hook may have added others.
        self.shared.hooks().splice(..0, hooks);
        self.guard = Some(self.shared.board());
    }
}

impl Deref for LockedBoard<'_> {
    type Target = Board;

    fn deref(&self) -> &Board {
        self.guard.as_ref().expect("the board is only let go inside `run_hooks`")
    }
}

impl DerefMut for LockedBoard<'_> {
    fn deref_mut(&mut self) -> &mut Board {
        self.guard.as_mut().expect("the board is only let go inside `run_hooks`")
    }
}
