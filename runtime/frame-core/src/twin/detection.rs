//! Reads the results of a test for open or shorted LEDs.

use core::ops::Range;

use regsmith_transport::chip::{Bytes, set_byte};

use super::transport::{Interface, Link, twin};
use crate::FaultyDots;
use crate::chip::{MatrixChip, Plane};
use crate::frame::value_at;

/// Reads the results `P` from each chip, and adds those of `lines` to `faults`.
#[twin]
pub async fn read_faults<P: Plane, C: MatrixChip, B: Interface, const N: usize>(
    link: &mut Link<C, B, N>,
    _results: P,
    lines: Range<u8>,
    faults: &mut FaultyDots<C, N>,
) -> Result<(), B::Error> {
    let mut results = [P::Bytes::ZERO; N];
    for block in P::BLOCKS {
        let start = usize::from(block.first) * P::UNIT;
        let len = usize::from(block.end - block.first) * P::UNIT;
        let take = |chip: usize, index: usize, byte| {
            set_byte(Bytes::flatten(&mut results), chip * P::Bytes::LEN + start + index, byte);
        };
        link.read(block.place, len, P::UNIT, take).await?;
    }
    for y in lines.map(usize::from) {
        for (chip, bytes) in results.iter().enumerate() {
            for x in 0..faults.width() {
                if value_at::<P>(bytes, x, y) == 1 {
                    faults.toggle(chip, x, y);
                }
            }
        }
    }
    Ok(())
}
