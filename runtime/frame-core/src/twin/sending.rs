//! Sends the dirty units of a frame. A unit stays dirty until its transfer has succeeded.
//!
//! `copy` is the copy of a repeated page that is meant, and 0 on any other page.

use regsmith_transport::chip::Chip;

use super::transport::{Interface, Link, twin};
use crate::chip::{Plane, Size};
use crate::pass::{Burst, Limits, Pass};
use crate::{frame::Frame, frames::Frames};

/// The limits of one transfer on this link.
#[inline(always)]
fn limits<C: Chip, B: Interface, P: Plane, const N: usize>(link: &Link<C, B, N>) -> Limits {
    Limits {
        gap_bytes: if C::BURST_WRITES { Link::<C, B, N>::OVERHEAD } else { 0 },
        max_units: link.state.max_data_len(C::BURST_WRITES, P::UNIT, 0) / P::UNIT,
        keeps_cells: P::KEEPS_CELLS,
    }
}

/// Sends all of them. It leaves a pass of `send_next` alone, which then finds nothing to send.
#[twin(compact)]
pub async fn send_dirty<C: Chip, B: Interface, P: Plane, const N: usize>(
    link: &mut Link<C, B, N>,
    frame: &mut Frame<P, N>,
    copy: u8,
) -> Result<(), B::Error> {
    let gap_bytes = frame.plan(limits::<C, B, P, N>(link), true);
    let mut pass = Pass::new::<P>(link.selected_page());
    loop {
        let Limits { max_units, keeps_cells, .. } = limits::<C, B, P, N>(link);
        // If any place will do for a cut, that is left to the link.
        let max_units = if keeps_cells { max_units } else { usize::MAX };
        let next = pass.next(&frame.dirty, Limits { gap_bytes, max_units, keeps_cells });
        let Some(Burst { place, units, bytes }) = next else { return Ok(()) };
        let data = frame.bytes.each_mut().map(AsMut::as_mut);
        link.write_range(place.offset(copy, 0), P::UNIT, data, bytes).await?;
        frame.dirty.remove(units);
    }
}

/// Sends the next burst of the frame's pass, and says whether there was one.
#[twin(compact)]
pub async fn send_next<C: Chip, B: Interface, P: Plane, const N: usize>(
    link: &mut Link<C, B, N>,
    frame: &mut Frame<P, N>,
    copy: u8,
    max_bytes: usize,
) -> Result<bool, B::Error> {
    let mut limits = limits::<C, B, P, N>(link);
    limits.gap_bytes = frame.plan(limits, frame.pass.is_none());
    // Taken out, so that an interruption starts the pass again.
    let mut pass = frame.pass.take().unwrap_or_else(|| Pass::new::<P>(link.selected_page()));
    limits.max_units = limits.max_units.min(max_bytes / P::UNIT).max(1);
    limits.keeps_cells |= pass.go_back_to_redrawn_cell(&frame.dirty);
    let Some(burst) = pass.next(&frame.dirty, limits) else { return Ok(false) };
    let data = frame.bytes.each_mut().map(AsMut::as_mut);
    link.write_range(burst.place.offset(copy, 0), P::UNIT, data, burst.bytes).await?;
    frame.dirty.remove(burst.units);
    pass.leave_finished_cell(&frame.dirty);
    // A pass goes on to its end. If drawing started a new one, a program that draws before every
    // step would never get to the latch.
    frame.pass = Some(pass);
    Ok(true)
}

/// [`send_dirty`] for each frame. An interrupted flush may have left something for any of them.
#[twin]
pub async fn send_dirty_frames<C: Chip, B: Interface, P: Plane, const COUNT: usize>(
    link: &mut Link<C, B, 1>,
    frames: &mut Frames<P, COUNT>,
) -> Result<(), B::Error> {
    for (frame, copy) in frames.frames.iter_mut().zip(0..=u8::MAX) {
        send_dirty(link, frame, copy).await?;
    }
    Ok(())
}

/// [`send_next`] for the first frame that is not finished.
#[twin]
pub async fn send_next_of_frames<C: Chip, B: Interface, P: Plane, const COUNT: usize>(
    link: &mut Link<C, B, 1>,
    frames: &mut Frames<P, COUNT>,
    max_bytes: usize,
) -> Result<bool, B::Error> {
    let mut numbered = frames.frames.iter_mut().zip(0..=u8::MAX);
    match numbered.find(|(frame, _)| frame.pass.is_some() || frame.is_dirty()) {
        Some((frame, copy)) => send_next(link, frame, copy, max_bytes).await,
        None => Ok(false),
    }
}

/// Sends the dirty units of one frame to each of the first `copies` pages.
#[twin]
pub async fn send_to_copies<C: Chip, B: Interface, P: Plane, const N: usize>(
    link: &mut Link<C, B, N>,
    frame: &mut Frame<P, N>,
    copies: usize,
) -> Result<(), B::Error> {
    let changes = frame.dirty;
    for copy in 0..copies {
        frame.dirty = changes;
        send_dirty(link, frame, copy as u8).await?;
    }
    Ok(())
}

/// Gives every dot within `size` its highest value, on the first `copies` pages.
#[twin]
pub async fn send_full<P: Plane, C: Chip, B: Interface, const N: usize>(
    link: &mut Link<C, B, N>,
    _plane: P,
    size: Size,
    copies: usize,
) -> Result<(), B::Error> {
    let mut frame = Frame::<P, N>::without_planner();
    let _ = frame.fill(size, P::MAX);
    for copy in 0..copies {
        frame.mark_all_dirty();
        send_dirty(link, &mut frame, copy as u8).await?;
    }
    Ok(())
}

/// Sends one byte to every unit of a plane that has no fixed bits, which takes no frame.
#[twin(compact)]
#[inline]
pub async fn send_uniform<P: Plane, C: Chip, B: Interface, const N: usize>(
    link: &mut Link<C, B, N>,
    _plane: P,
    value: u8,
) -> Result<(), B::Error> {
    for block in P::BLOCKS {
        let len = usize::from(block.end - block.first) * P::UNIT;
        link.write(block.place, len, P::UNIT, [&[value]; N]).await?;
    }
    Ok(())
}

/// The same for a plane that has some.
#[twin]
pub async fn send_uniform_with_fixed_bits<P: Plane, C: Chip, B: Interface, const N: usize>(
    link: &mut Link<C, B, N>,
    _plane: P,
    value: u8,
) -> Result<(), B::Error> {
    let mut frame = Frame::<P, N>::without_planner();
    frame.fill_bytes(value);
    frame.mark_all_dirty();
    send_dirty(link, &mut frame, 0).await
}
