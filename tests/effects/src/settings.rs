//! Environment variables that choose the random cases.

use test_support::setting;

/// Each `REGSMITH_SEED` has a million seeds of its own.
pub fn first_seed() -> u64 {
    setting("REGSMITH_SEED", 1) * 1_000_000
}

pub fn scale() -> u64 {
    setting("REGSMITH_SCALE", 1)
}
