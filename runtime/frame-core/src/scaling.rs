//! Current scaling, and the choice to keep a copy of it.

/// A matrix that gives every dot the same scaling, and spends one byte of RAM on it.
pub enum UniformScaling {}

/// A matrix that keeps a copy of each dot's scaling, so that it can be set and restored dot by dot.
pub enum DotScaling {}

/// [`UniformScaling`] or [`DotScaling`].
pub trait ScalingMode {
    #[doc(hidden)]
    type Copy<F>;
    #[doc(hidden)]
    fn keep<F>(frame: F) -> Self::Copy<F>;
    #[doc(hidden)]
    fn kept<F>(copy: &mut Self::Copy<F>) -> Option<&mut F>;
}

impl ScalingMode for UniformScaling {
    type Copy<F> = ();

    fn keep<F>(_: F) {}

    fn kept<F>((): &mut ()) -> Option<&mut F> {
        None
    }
}

impl ScalingMode for DotScaling {
    type Copy<F> = F;

    fn keep<F>(frame: F) -> F {
        frame
    }

    fn kept<F>(copy: &mut F) -> Option<&mut F> {
        Some(copy)
    }
}

/// Full-scale voltage over resistance, times `share / 2^share_bits`, to the nearest microampere.
pub const fn peak_microamps(
    millivolts: u32,
    ohms: u32,
    share: u32,
    share_bits: u32,
) -> Option<u32> {
    let (microvolts, divisor) = (millivolts as u64 * 1000, (ohms as u64) << share_bits);
    match (microvolts * share as u64 + divisor / 2).checked_div(divisor) {
        Some(microamps) => Some(microamps as u32),
        None => None,
    }
}
