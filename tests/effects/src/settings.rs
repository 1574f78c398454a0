//! Environment variables that choose the random cases.

fn setting(name: &str) -> u64 {
    std::env::var(name).map_or(1, |text| text.parse().expect("a whole number"))
}

/// Each `REGSMITH_SEED` has a million seeds of its own.
pub fn first_seed() -> u64 {
    setting("REGSMITH_SEED") * 1_000_000
}

pub fn scale() -> u64 {
    setting("REGSMITH_SCALE")
}
