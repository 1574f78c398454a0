//! A copy of one plane of every chip, in wire order, and what of it has yet to be sent.

use regsmith_transport::chip::{Chip, byte_at};
use regsmith_transport::{OutOfRange, state::State};

use crate::chip::{Plane, Size};
use crate::pass::{Limits, Pass};
use crate::{Level, dirty::Dirty, planner::join_under_limit};

/// Needed only if a block does not fit in one transfer. It is called through a pointer, so that
/// other programs do not link it. Packing spares a 64-bit host the padding around the frame.
///
/// It takes `gap_bytes` and `max_units`, because a whole `Limits` would be passed on the stack.
#[repr(C, packed(4))]
struct Planner<P: Plane>(Option<fn(&mut Dirty<P>, usize, usize)>);

/// The fields are in this order because a Cortex-M0 reaches the start of a struct most cheaply.
#[repr(C)]
pub struct Frame<P: Plane, const N: usize> {
    planner: Planner<P>,
    /// Where a flush in steps has got to.
    pub(crate) pass: Option<Pass>,
    /// A chain has one such set, as a transfer goes to all its chips.
    pub(crate) dirty: Dirty<P>,
    pub(crate) bytes: [P::Bytes; N],
}

/// A column of one chip in a chain.
pub struct Column {
    pub chip: usize,
    pub x: usize,
}

/// Where a dot of a chain of `N` chips is, each of which has this `size`.
#[inline(always)]
pub fn column<const N: usize>(size: Size, mut x: usize, y: usize) -> Result<Column, OutOfRange> {
    let width = usize::from(size.width);
    if x >= width * N || y >= usize::from(size.height) {
        return Err(OutOfRange::Dot);
    }
    // A Cortex-M0 has no divider, and chains are short.
    let mut chip = 0;
    while chip < N - 1 && x >= width {
        x -= width;
        chip += 1;
    }
    Ok(Column { chip, x })
}

pub(crate) fn value_at<P: Plane>(bytes: &P::Bytes, x: usize, y: usize) -> u16 {
    let mut value = 0;
    P::parts(x, y, |part| {
        let bits = (byte_at(bytes.as_ref(), P::ROOM + part.byte) & part.mask()) >> part.shift;
        value |= u16::from(bits) << part.offset;
    });
    value
}

/// `byte / P::UNIT`. A Cortex-M0 has no divider, so it multiplies where that is exact.
fn unit_of<P: Plane>(byte: usize) -> usize {
    if P::UNIT.is_power_of_two() || size_of::<P::Bytes>().saturating_mul(P::UNIT) > 0xFFFF {
        return byte / P::UNIT;
    }
    ((byte as u32 * (0x1_0000 / P::UNIT as u32 + 1)) >> 16) as usize
}

impl<P: Plane, const N: usize> Frame<P, N> {
    /// A frame that is sent under the transfer limit of `state`.
    #[inline(always)]
    pub fn new<C: Chip>(state: &State<C, N>) -> Self {
        let needs_planner = C::BURST_WRITES && state.max_data_len(true, 1, 0) < P::LONGEST_BLOCK;
        let planner = Planner(needs_planner.then_some(join_under_limit));
        Self { planner, ..Self::without_planner() }
    }

    /// A frame that is only ever sent whole, or not at all.
    pub(crate) fn without_planner() -> Self {
        Self { planner: Planner(None), pass: None, dirty: Dirty::none(), bytes: [P::INITIAL; N] }
    }

    /// Gives every dot its first value, and leaves what is dirty as it is.
    #[inline]
    pub fn blank(&mut self) {
        self.bytes = [P::INITIAL; N];
    }

    /// The same with one `value` for all dots, on a plane that has a value in each byte.
    #[inline]
    pub fn fill_bytes(&mut self, value: u8) {
        for bytes in &mut self.bytes {
            if P::HAS_FIXED_BITS {
                *bytes = P::INITIAL;
                bytes.as_mut().iter_mut().for_each(|byte| *byte |= value);
            } else {
                bytes.as_mut().fill(value);
            }
        }
    }

    #[inline(always)]
    pub fn is_dirty(&self) -> bool {
        !self.dirty.is_empty()
    }

    #[inline(always)]
    pub fn mark_all_dirty(&mut self) {
        self.dirty.insert_all();
    }

    /// Makes a flush in steps start from the top next time.
    #[inline(always)]
    pub fn end_pass(&mut self) {
        self.pass = None;
    }

    /// Gets ready for a burst, and gives the widest gap that it may join.
    #[inline(always)]
    pub(crate) fn plan(&mut self, limits: Limits, starts_pass: bool) -> usize {
        let Some(planner) = self.planner.0 else { return limits.gap_bytes };
        if starts_pass {
            planner(&mut self.dirty, limits.gap_bytes, limits.max_units);
        }
        // The planner has marked the gaps that are worth sending.
        0
    }

    pub fn check_value(value: u16) -> Result<(), OutOfRange> {
        if value <= P::MAX { Ok(()) } else { Err(OutOfRange::Level) }
    }

    pub fn get<V: Level>(&self, size: Size, x: usize, y: usize) -> Result<V, OutOfRange> {
        let column = column::<N>(size, x, y)?;
        let bytes = self.bytes.get(column.chip).ok_or(OutOfRange::Dot)?;
        Ok(V::from_bits(value_at::<P>(bytes, column.x, y)))
    }

    #[inline(always)]
    pub fn set(&mut self, size: Size, x: usize, y: usize, value: u16) -> Result<(), OutOfRange> {
        let column = column::<N>(size, x, y)?;
        Self::check_value(value)?;
        self.put(column, y, value, Dirty::insert);
        Ok(())
    }

    pub fn fill(&mut self, size: Size, value: u16) -> Result<(), OutOfRange> {
        Self::check_value(value)?;
        for y in 0..usize::from(size.height) {
            for chip in 0..N {
                self.set_line(chip, y, (0..size.width).map(|_| value));
            }
        }
        self.dirty.cover_all();
        Ok(())
    }

    /// Changes nothing unless every value is good.
    pub fn load<V: Level>(&mut self, size: Size, values: &[V]) -> Result<(), OutOfRange> {
        if values.len() != usize::from(size.width) * N * usize::from(size.height) {
            return Err(OutOfRange::Length);
        }
        // The maximum is all ones, so this is above it exactly if some value is.
        Self::check_value(values.iter().fold(0, |all, value| all | value.to_bits()))?;
        let mut lines = values.chunks(usize::from(size.width).max(1));
        for y in 0..usize::from(size.height) {
            for (chip, line) in (0..N).zip(&mut lines) {
                self.set_line(chip, y, line.iter().map(|value| value.to_bits()));
            }
        }
        self.dirty.cover_all();
        Ok(())
    }

    /// A function of its own, so that its loop has all of the processor's registers.
    #[inline(never)]
    fn set_line(&mut self, chip: usize, y: usize, values: impl Iterator<Item = u16>) {
        for (x, value) in values.enumerate() {
            self.put(Column { chip, x }, y, value, Dirty::set_bit);
        }
    }

    /// Stores a dot's value, and calls `mark` for each unit that is different now.
    #[inline(always)]
    fn put(&mut self, at: Column, y: usize, value: u16, mark: fn(&mut Dirty<P>, usize)) {
        let Some(bytes) = self.bytes.get_mut(at.chip) else { return };
        P::parts(
            at.x,
            y,
            #[inline(always)]
            |part| {
                let Some(byte) = bytes.as_mut()[P::ROOM..].get_mut(part.byte) else { return };
                let bits = ((value >> part.offset) as u8) << part.shift;
                let difference = (*byte ^ bits) & part.mask();
                if difference != 0 {
                    *byte ^= difference;
                    mark(&mut self.dirty, unit_of::<P>(part.byte));
                }
            },
        );
    }
}
