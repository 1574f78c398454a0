//! What can no longer be known of a real chip after a write that was not understood.

use std::sync::Arc;

use super::map::{Direction, Location, Target};
use super::state::ChipState;
use super::value::Byte;

impl ChipState {
    /// Forgets whatever `len` bytes from `first` on could have changed, on any page or in any mode.
    pub fn forget_targets(&mut self, first: Location, len: usize) {
        if self.is_simulated {
            return;
        }
        let map = Arc::clone(&self.map);
        let mut pages = vec![first.page];
        if first.page.is_none() && !first.is_opcode() {
            pages.extend(map.table.page_numbers().into_iter().map(Some));
        }
        let addresses = if first.is_opcode() { 1 } else { len.max(1) };
        for page in pages {
            for address in first.address..first.address + addresses {
                let location = Location { page, address, ..first };
                if self.is_page_control(location) || !map.addresses.commands_at(location).is_empty()
                {
                    self.forget_everything();
                    return;
                }
                for &target in map.addresses.targets(location, Direction::Write) {
                    self.forget_target(target);
                }
            }
        }
    }

    fn forget_target(&mut self, target: Target) {
        let Target::Cell(cell) = target else {
            return;
        };
        self.value_mut(cell.element).fill(Byte::UNKNOWN);
        if let Some(array) = &self.map.register(cell.element).sets_all {
            self.fill(self.map.element(array).register, Byte::UNKNOWN);
        }
    }
}
