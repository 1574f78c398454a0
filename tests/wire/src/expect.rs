//! Runs one call, blocking or async, and compares the bus traffic with a literal.

use std::fmt::Debug;

use test_support::{Recorder, block_on};

/// What a driver's method returns. `ASYNC` only keeps the two implementations apart.
pub trait Call<T, E, const ASYNC: bool> {
    fn finish(self) -> Result<T, E>;
}

impl<T, E> Call<T, E, false> for Result<T, E> {
    fn finish(self) -> Self {
        self
    }
}

impl<T, E, F: Future<Output = Result<T, E>>> Call<T, E, true> for F {
    fn finish(self) -> Result<T, E> {
        block_on(self)
    }
}

/// `wire` is the whole traffic of the call. The chip answers with the bytes that follow each
/// `read`.
pub trait Expect {
    fn carries<T>(&self, wire: &str, run: impl FnOnce() -> T) -> T;

    /// The call succeeds.
    #[track_caller]
    fn sends<T, E: Debug, C: Call<T, E, A>, const A: bool>(
        &self,
        wire: &str,
        call: impl FnOnce() -> C,
    ) -> T {
        self.carries(wire, || call().finish().expect(wire))
    }

    /// The call returns an error.
    #[track_caller]
    fn fails<T: Debug, E, C: Call<T, E, A>, const A: bool>(
        &self,
        wire: &str,
        call: impl FnOnce() -> C,
    ) -> E {
        self.carries(wire, || call().finish()).expect_err(wire)
    }
}

impl Expect for Recorder {
    #[track_caller]
    fn carries<T>(&self, wire: &str, run: impl FnOnce() -> T) -> T {
        queue_answers(self, wire);
        let value = run();
        assert_eq!(self.take(), wire);
        value
    }
}

fn queue_answers(bus: &Recorder, wire: &str) {
    for (_, answer) in wire.split(']').filter_map(|transfer| transfer.split_once("read")) {
        bus.answer(&bytes(answer));
    }
}

/// `"01 AB"` as bytes.
pub fn bytes(text: &str) -> Vec<u8> {
    text.split_whitespace().map(|byte| u8::from_str_radix(byte, 16).unwrap()).collect()
}

/// Bytes as `"01 AB"`.
pub fn hex(bytes: impl IntoIterator<Item = u8>) -> String {
    bytes.into_iter().map(|byte| format!("{byte:02X}")).collect::<Vec<_>>().join(" ")
}

pub fn times(count: usize, text: &str) -> String {
    vec![text; count].join(" ")
}

/// The indices of the flags that are set.
pub fn raised<const N: usize>(flags: [bool; N]) -> Vec<usize> {
    (0..N).filter(|&index| flags[index]).collect()
}
