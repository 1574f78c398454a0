//! Turns a TOML description of an I2C or SPI chip into a typed `no_std` crate and its manual.
//!
//! ```no_run
//! let chips = regsmith::load_all(&["devices/demo1.toml"])?;
//! regsmith::generate(&chips, &regsmith::Options::default()).write("generated")?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#[doc(hidden)]
#[allow(missing_docs, reason = "not part of the public interface")]
pub mod capture;
mod check;
#[doc(hidden)]
pub mod commands;
#[doc(hidden)]
#[allow(missing_docs, reason = "not part of the public interface")]
pub mod decode;
mod description;
mod diagnostic;
#[doc(hidden)]
#[allow(missing_docs, reason = "not part of the public interface")]
pub mod diff;
mod emit;
mod limits;
mod load;
#[doc(hidden)]
#[allow(missing_docs, reason = "not part of the public interface")]
pub mod model;
mod output;
#[doc(hidden)]
#[allow(missing_docs, reason = "not part of the public interface")]
pub mod plan;
mod rust_terms;
#[doc(hidden)]
pub mod shared_runtime;
#[doc(hidden)]
#[allow(missing_docs, reason = "not part of the public interface")]
pub mod simulation;
mod source;
mod suggest;
mod terminal;
mod warnings;
#[doc(hidden)]
#[allow(missing_docs, reason = "not part of the public interface")]
pub mod wire;
mod wording;

pub use diagnostic::{Errors, Warning};
pub use emit::{
    Emit, ModulePart, Options, generate, generate_module, generate_module_without, module_source,
};
pub use load::{Loaded, load, load_all, load_with_warnings};
pub use model::Chip;
pub use output::{Output, OutputError, Update};
