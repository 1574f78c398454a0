//! The steps that must come before or after a write.

use super::condition::Condition;

#[derive(Clone, Debug, PartialEq)]
pub enum Step {
    WaitUs(u64),
    Command(String),
    /// A write of one register that makes all of these hold.
    Write(Vec<Condition>),
}

impl Step {
    pub fn command(name: &str) -> Self {
        Self::Command(name.to_owned())
    }
}
