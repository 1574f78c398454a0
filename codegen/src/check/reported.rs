//! The result of a check.

use crate::diagnostic::Diagnostic;

/// The error has been reported, by this check or an earlier one. The caller only has to give up.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Reported;

pub type Checked<T> = Result<T, Reported>;

/// Reports `error` and gives up.
pub fn fail<T>(errors: &mut Vec<Diagnostic>, error: Diagnostic) -> Checked<T> {
    errors.push(error);
    Err(Reported)
}
