//! The simulator against the datasheets' bytes, then the drivers against the simulator.

mod campaign;
mod controls;
mod made_up;
mod protocol;
mod raw;
mod recovery;
mod rigs;
