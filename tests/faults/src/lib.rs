//! The simulator against the datasheets' bytes, then the drivers against the simulator.

#![cfg(test)]

mod campaign;
mod controls;
mod devices;
mod made_up;
mod open_transfers;
mod protocol;
mod raw;
mod recovery;
mod resets;
mod rigs;
mod scene;
mod subject;
