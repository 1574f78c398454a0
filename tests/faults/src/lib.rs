//! The simulator against the datasheets' bytes, then the drivers against the simulator.

#![cfg(test)]

mod campaign;
mod controls;
mod made_up;
mod protocol;
mod raw;
mod recovery;
mod rigs;
