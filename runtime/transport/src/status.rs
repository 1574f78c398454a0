//! Whether a chip sends a status byte, as a type.
//!
//! A status takes one more operation in an SPI transaction. A future has room even for a branch that
//! is never taken, so only a type can spare the other chips that room.

pub trait Status {
    type Operations<T>: AsMut<[T]>;

    /// `second` sends what is left of the header after the status. With no status, nothing is.
    fn operations<T>(first: T, second: T, last: T) -> Self::Operations<T>;
}

pub enum NoStatus {}

/// On at least one of its buses.
pub enum StatusByte {}

impl Status for NoStatus {
    type Operations<T> = [T; 2];

    fn operations<T>(first: T, _: T, last: T) -> [T; 2] {
        [first, last]
    }
}

impl Status for StatusByte {
    type Operations<T> = [T; 3];

    fn operations<T>(first: T, second: T, last: T) -> [T; 3] {
        [first, second, last]
    }
}
