//! What the LEDs of a matrix show, and why some are dark.

pub mod darkness;
pub mod dots;
pub mod light;
pub(super) mod resend;
