//! The wyrand generator. It is written out so that the simulator needs no dependency for it.
//!
//! Users' tests name seeds, so the numbers that a seed gives must never change.

pub struct Random(u64);

impl Random {
    pub fn with_seed(seed: u64) -> Self {
        Self(seed)
    }

    pub fn number(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x2D35_8DCC_AA6C_78A5);
        let product = u128::from(self.0) * u128::from(self.0 ^ 0x8BB8_4B93_962E_ACC9);
        (product as u64) ^ ((product >> 64) as u64)
    }

    /// One of `items`, or `None` if there are none.
    pub fn choose<T: Copy>(&mut self, items: &[T]) -> Option<T> {
        if items.is_empty() {
            return None;
        }
        let scaled = u128::from(self.number()) * items.len() as u128;
        Some(items[(scaled >> 64) as usize])
    }
}
