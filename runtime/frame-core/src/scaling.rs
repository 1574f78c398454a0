//! Current scaling, and the choice to keep a copy of it.

/// A matrix that gives every dot the same scaling, and spends one byte of RAM on it.
pub enum UniformScaling {}

/// A matrix that keeps a copy of each dot's scaling, so that it can be set and restored dot by dot.
pub enum DotScaling {}

/// [`UniformScaling`] or [`DotScaling`].
pub trait ScalingMode {
    /// What a matrix stores in place of the frame `F`: that frame, or nothing.
    #[doc(hidden)]
    type Storage<F>;
    #[doc(hidden)]
    fn store<F>(frame: F) -> Self::Storage<F>;
    #[doc(hidden)]
    fn frame<F>(storage: &mut Self::Storage<F>) -> Option<&mut F>;
}

impl ScalingMode for UniformScaling {
    type Storage<F> = ();

    fn store<F>(_: F) {}

    fn frame<F>((): &mut ()) -> Option<&mut F> {
        None
    }
}

impl ScalingMode for DotScaling {
    type Storage<F> = F;

    fn store<F>(frame: F) -> F {
        frame
    }

    fn frame<F>(storage: &mut F) -> Option<&mut F> {
        Some(storage)
    }
}
