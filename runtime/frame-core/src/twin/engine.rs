//! The state behind a generated `Matrix`. The files beside this one hold its methods.
//!
//! Three marks make any interruption safe:
//!
//! - a unit of a frame is *dirty* until it has been sent;
//! - the latch is *due* from just before levels are sent until it has been sent itself;
//! - the chip is *stale* from the start of any other write to its end. The next flush then sends
//!   everything.

use crate::chip::MatrixChip;
use crate::frame::Frame;
use crate::plan::Pass;
use crate::scaling::ScalingMode;

/// `D` is the chip's `Device`, and `N` the number of chips in its chain.
///
/// The fields are in this order because a Cortex-M0 reaches the start of a struct most cheaply.
#[doc(hidden)]
#[repr(C)]
pub struct Engine<C: MatrixChip, D, S: ScalingMode, const N: usize> {
    /// Needed only if a block does not fit in one transfer. It is called through a pointer, so that
    /// other programs do not link it.
    pub(super) planner: Option<fn(&mut Self)>,
    pub device: D,
    pub(super) latch_due: bool,
    /// A chip was shut down during the last latch, and may have ignored it.
    pub(super) latch_missed: bool,
    /// The scaling of every dot, unless `scaling` holds a frame.
    pub(super) uniform_scaling: u8,
    /// Where `flush_step` has got to.
    pub(super) pass: Option<Pass>,
    pub(super) levels: Frame<C::Levels, N>,
    pub(super) scaling: S::Storage<Frame<C::Scaling, N>>,
}
