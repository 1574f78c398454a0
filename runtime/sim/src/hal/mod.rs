//! The embedded-hal traits, through which a driver reaches the simulator.

#[macro_use]
mod spi_bus;

mod asynch;
mod blocking;
mod operations;
pub mod spi_pins;
mod stages;
