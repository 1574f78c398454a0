//! States that an earlier program could have left a chip in.

use crate::bits;
use crate::chip::Chip;
use crate::map::Element;
use crate::table::Page;

/// Rules can rule out every state, so the search for a permitted one has to end.
const ATTEMPTS: usize = 100;

impl Chip {
    pub fn scramble(&mut self) {
        let map = self.map;
        self.scramble_registers();
        self.latch();
        for _ in 0..ATTEMPTS {
            self.scramble_registers();
            if !map.table.rules.iter().any(|rule| self.breaks(rule)) {
                break;
            }
        }
        let pages =
            map.table.pages.iter().flat_map(|&Page(_, first, copies)| {
                (0..copies).map(move |copy| first + copy as u8)
            });
        self.page = self.random.choice(pages.collect::<Vec<_>>());
        if let Some((register, key)) = self.bus.unlock {
            self.unlocked = self.random.bool();
            self.mirror(register, if self.unlocked { key } else { 0 });
        }
    }

    fn scramble_registers(&mut self) {
        (0..self.map.registers.len()).for_each(|index| self.scramble_register(index));
    }

    /// Reserved bits keep their power-on value, and no field gets a forbidden code.
    pub fn scramble_register(&mut self, index: usize) {
        let register = &self.map.registers[index];
        self.arbitrary[index] = true;
        for element in 0..register.count * register.copies {
            let mut value = register.reset.clone().unwrap_or_else(|| vec![0; register.row.size]);
            for (byte, masks) in value.iter_mut().zip(&register.masks) {
                *byte ^= self.random.u8(..) & masks.in_fields;
            }
            for field in register.fields.iter().filter(|field| !field.forbidden().is_empty()) {
                let codes: Vec<_> = field.named_codes().map(|(code, _)| code).collect();
                for lsb in field.lsbs() {
                    let code = codes[self.random.u32(..) as usize % codes.len()];
                    bits::set(&mut value, lsb, field.row.width, code);
                }
            }
            self.value_mut(Element { register: index, index: element }).copy_from_slice(&value);
        }
    }
}
