//! A chip as the later stages see it: resolved, valid and in one canonical order.
//!
//! Two descriptions that differ only in order, spelling or includes give equal models.
//! Items refer to each other by their index in the lists of [`Chip`].

mod bits;
mod buffer;
mod bus;
mod chip;
mod command;
mod condition;
mod field;
mod group;
mod header;
mod ids;
mod matrix;
mod name;
mod notes;
mod page;
mod register;
mod rule;
mod scale;
mod split;
mod step;
mod values;

pub use bits::*;
pub use buffer::*;
pub use bus::*;
pub use chip::*;
pub use command::*;
pub use condition::*;
pub use field::*;
pub use group::*;
pub use header::*;
pub use ids::*;
pub use matrix::*;
pub use name::*;
pub use notes::*;
pub use page::*;
pub use register::*;
pub use rule::*;
pub use scale::*;
pub use split::*;
pub use step::*;
pub use values::*;

pub use crate::description::{
    Access, Addressing, AssumptionCheck, BusKind, ByteOrder, ChainFraming, FieldAccess,
};
