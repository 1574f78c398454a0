//! What the user says of a capture.

use super::pins::PinNames;

/// Where in a capture the bus is.
#[derive(Default)]
pub struct Selection {
    pub pins: PinNames,
    /// The analyzer whose rows are wanted, in a table that has several.
    pub analyzer: Option<String>,
}
