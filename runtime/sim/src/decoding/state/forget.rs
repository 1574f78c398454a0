//! What can no longer be known of a real chip after a write that was not understood.

use std::sync::Arc;

use super::super::map::{Direction, Location, Target};
use super::ChipState;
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
            let first = Location { page, ..first };
            for offset in 0..addresses {
                let location = self.location_after(first, offset);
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

    /// Where a write gets to in `offset` steps. It wraps at the end of its row, or of the map.
    fn location_after(&self, first: Location, offset: usize) -> Location {
        let table = &self.map.table;
        let targets = self.map.addresses.targets(first, Direction::Write);
        let row = targets.iter().find_map(|it| table.registers[it.register()?].write_row);
        let address = first.address + offset;
        first.with_address(match (row, table.last_address.map(usize::from)) {
            (Some(row), _) => first.address - first.address % row + address % row,
            (None, Some(last)) if first.address <= last => address % (last + 1),
            _ => address,
        })
    }

    fn forget_target(&mut self, target: Target) {
        let Target::Cell(cell) = target else {
            return;
        };
        let map = &self.map;
        let mut reset_fields = map.table.commands.iter().filter_map(|it| it.field.as_ref());
        if reset_fields.any(|it| map.field_id(&it.field).register == cell.element.register) {
            self.forget_everything();
            return;
        }
        self.value_mut(cell.element).fill(Byte::UNKNOWN);
        if let Some(array) = &self.map.register(cell.element).sets_all {
            self.fill(self.map.element(array).register, Byte::UNKNOWN);
        }
    }
}
