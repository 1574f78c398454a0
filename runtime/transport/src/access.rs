//! What may be done with a register, as types, so that anything else does not compile.

/// Can be read, written and modified.
pub enum ReadWrite {}
/// Can only be read.
pub enum ReadOnly {}
/// Can only be written.
pub enum WriteOnly {}
/// Cannot be read; `modify` starts from the driver's copy of the last value written.
pub enum WriteShadowed {}
/// A read clears it, so `modify` starts from the driver's copy of the last value written.
pub enum ReadClearsShadowed {}
/// A read clears it and the driver keeps no copy, so there is no `modify`.
pub enum ReadClears {}

/// The register can be read.
#[diagnostic::on_unimplemented(message = "this register is write-only", label = "cannot be read")]
pub trait Readable {}
impl Readable for ReadWrite {}
impl Readable for ReadOnly {}
impl Readable for ReadClearsShadowed {}
impl Readable for ReadClears {}

/// The register can be written.
#[diagnostic::on_unimplemented(message = "this register is read-only", label = "cannot be written")]
pub trait Writable {}
impl Writable for ReadWrite {}
impl Writable for WriteOnly {}
impl Writable for WriteShadowed {}
impl Writable for ReadClearsShadowed {}
impl Writable for ReadClears {}

/// Some fields of the register can be changed while the others are kept.
#[diagnostic::on_unimplemented(
    message = "this register cannot be modified",
    label = "it is read-only, or its present value cannot be known"
)]
pub trait Modifiable {
    /// Whether the present value is read from the chip, rather than taken from the driver's copy.
    #[doc(hidden)]
    const BY_READING: bool = false;
}
impl Modifiable for ReadWrite {
    const BY_READING: bool = true;
}
impl Modifiable for WriteShadowed {}
impl Modifiable for ReadClearsShadowed {}
