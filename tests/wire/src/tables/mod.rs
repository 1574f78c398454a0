//! The datasheets' register tables: address, power-on value, and the bytes for each value of each
//! field.

pub mod is31fl3728;
pub mod is31fl3749;
pub mod is32fl3761;

#[path = "."]
pub mod a {
    use ::is31fl3746a as chip;
    pub mod is31fl3746;
}

#[path = "."]
pub mod b {
    use ::is31fl3746b as chip;
    pub mod is31fl3746;
}
