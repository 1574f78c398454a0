//! Sends the dirty units of a frame. A unit stays dirty until its transfer has succeeded.
//!
//! `copy` is the copy of a repeated page that is meant, and 0 on any other page.

use regsmith_transport::chip::Chip;

use super::transport::{Interface, Link, twin};
use crate::chip::Plane;
use crate::frame::Frame;
use crate::pass::Limits;

/// The limits of one transfer on this link.
#[inline(always)]
fn limits<C: Chip, B: Interface, P: Plane, const N: usize>(link: &Link<C, B, N>) -> Limits {
    Limits {
        gap_bytes: if C::BURST_WRITES { Link::<C, B, N>::OVERHEAD } else { 0 },
        max_units: link.state.max_data_len(C::BURST_WRITES, P::UNIT) / P::UNIT,
        keeps_cells: P::CELL > 1 && !P::IS_LATCHED,
    }
}

/// The same, but it is left to the link to cut a long burst if any place will do for that.
#[inline(always)]
fn burst_limits<C: Chip, B: Interface, P: Plane, const N: usize>(link: &Link<C, B, N>) -> Limits {
    let limits = limits::<C, B, P, N>(link);
    if limits.keeps_cells { limits } else { Limits { max_units: usize::MAX, ..limits } }
}

/// Sends all of them. It leaves a pass of `send_next` alone, which then finds nothing to send.
#[twin]
pub async fn send_dirty<C: Chip, B: Interface, P: Plane, const N: usize>(
    link: &mut Link<C, B, N>,
    frame: &mut Frame<P, N>,
    copy: u8,
) -> Result<(), B::Error> {
    let mut pass = frame.start_pass(link.state.page(), limits::<C, B, P, N>(link));
    while let Some(burst) = frame.next_burst(&mut pass, burst_limits::<C, B, P, N>(link)) {
        let len = (burst.units.end - burst.units.start) * P::UNIT;
        link.write(burst.place.offset(copy, 0), len, P::UNIT, frame.data(&burst)).await?;
        frame.dirty.remove(burst.units);
    }
    Ok(())
}

/// Sends the next burst of the frame's pass, and says whether there was one.
#[twin]
pub async fn send_next<C: Chip, B: Interface, P: Plane, const N: usize>(
    link: &mut Link<C, B, N>,
    frame: &mut Frame<P, N>,
    copy: u8,
    max_bytes: usize,
) -> Result<bool, B::Error> {
    let mut limits = limits::<C, B, P, N>(link);
    // Taken out, so that an interruption starts the pass again.
    let mut pass = frame.pass.take().unwrap_or_else(|| frame.start_pass(link.state.page(), limits));
    limits.max_units = limits.max_units.min(max_bytes / P::UNIT).max(1);
    limits.keeps_cells |= pass.go_back_to_redrawn_cell(&frame.dirty);
    let Some(burst) = frame.next_burst(&mut pass, limits) else { return Ok(false) };
    let len = (burst.units.end - burst.units.start) * P::UNIT;
    link.write(burst.place.offset(copy, 0), len, P::UNIT, frame.data(&burst)).await?;
    frame.dirty.remove(burst.units);
    pass.leave_finished_cell(&frame.dirty);
    // A pass goes on to its end. If drawing started a new one, a program that draws before every
    // step would never get to the latch.
    frame.pass = Some(pass);
    Ok(true)
}
