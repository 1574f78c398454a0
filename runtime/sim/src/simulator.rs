//! The handle that a test holds. `inspect.rs`, `hooks.rs` and `mishaps.rs` have most
//! of its methods.

use std::fmt;
use std::marker::PhantomData;
use std::sync::{Arc, MutexGuard, OnceLock};

use super::decoding::decoder::{Decoder, Setup};
use super::decoding::framing::chain::Chain;
use super::decoding::map::Map;
use super::decoding::table::{BusKind, Table};
use super::responder::board::Board;
use super::shared::{LockedBoard, Shared};

/// Lines of traffic that the panic for a violation shows.
const CONTEXT_LINES: usize = 8;

/// Marks a simulator that is an I2C bus.
pub enum I2c {}

/// Marks a simulator that is an SPI device.
pub enum Spi {}

/// Marks a simulator that is an SPI bus and a latch pin.
pub enum Vsb {}

/// A chip, or a chain of them, that has just been powered on, and the bus `B` that it is on.
///
/// It is itself the bus, the latch pin and the delay, blocking and async. Clones are the same chip,
/// so give the driver one and keep another. Time passes only when it is used as the delay.
///
/// An async transfer yields before, in the middle of and after its bytes, so a future can be dropped
/// at each of these points.
///
/// # Panics
///
/// A `Violation` panics in the call that commits it, unless the simulator is
/// [`lenient`](Self::lenient). So does a name, an index or a dot that the chip does not have.
pub struct Simulator<B> {
    pub(crate) shared: Arc<Shared>,
    /// The chip of a chain that names refer to.
    pub(crate) chosen_chip: usize,
    bus: PhantomData<B>,
}

/// A chip's table, which is built when the first simulator needs it.
#[doc(hidden)]
pub struct LazyTable {
    fill: fn(&mut Table),
    map: OnceLock<Arc<Map>>,
}

#[doc(hidden)]
impl LazyTable {
    pub const fn new(fill: fn(&mut Table)) -> Self {
        Self { fill, map: OnceLock::new() }
    }

    pub fn map(&self) -> Arc<Map> {
        let map = self.map.get_or_init(|| {
            let mut table = Table::default();
            (self.fill)(&mut table);
            Arc::new(Map::new(table))
        });
        Arc::clone(map)
    }
}

impl<B> Clone for Simulator<B> {
    fn clone(&self) -> Self {
        Self::on_board(Arc::clone(&self.shared), self.chosen_chip)
    }
}

impl<B> fmt::Debug for Simulator<B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Simulator({})", self.board().decoder.map.table.name)
    }
}

#[doc(hidden)]
impl<B> Simulator<B> {
    /// `address` is the I2C address, or else the bits that address pins set in the command byte.
    pub fn single(table: &LazyTable, bus: BusKind, address: u8) -> Self {
        let i2c_address = if bus == BusKind::I2c { address } else { 0 };
        let straps = if bus == BusKind::I2c { 0 } else { address };
        let chain = Chain::SINGLE_CHIP;
        Self::with_setup(table.map(), Setup { bus, i2c_address, straps, chain, is_simulated: true })
    }

    #[track_caller]
    pub fn chain(table: &LazyTable, bus: BusKind, chips: usize, one_header: bool) -> Self {
        assert!(chips > 0, "a chain has at least one chip");
        let chain = Chain { chips, one_header };
        let setup = Setup { bus, i2c_address: 0, straps: 0, chain, is_simulated: true };
        Self::with_setup(table.map(), setup)
    }

    pub fn with_setup(map: Arc<Map>, setup: Setup) -> Self {
        let decoder = Decoder::new(map, setup).expect("the table has this bus");
        Self::on_board(Arc::new(Shared::new(Board::new(decoder))), 0)
    }
}

impl<B> Simulator<B> {
    pub(crate) fn on_board(shared: Arc<Shared>, chosen_chip: usize) -> Self {
        Self { shared, chosen_chip, bus: PhantomData }
    }

    pub(crate) fn board(&self) -> MutexGuard<'_, Board> {
        self.shared.board()
    }

    /// Runs something that a driver does, then the hooks, and reports what it violates.
    pub(crate) fn drive<T>(&self, action: impl FnOnce(&mut LockedBoard<'_>) -> T) -> T {
        let mut board = LockedBoard::new(&self.shared);
        let earlier_violations = board.history.violations.len();
        let outcome = action(&mut board);
        if std::thread::panicking() {
            return outcome;
        }
        board.run_hooks();
        if board.options.is_lenient {
            return outcome;
        }
        if let Some(violation) = board.history.violations.get(earlier_violations) {
            let name = &board.decoder.map.table.name;
            let recent = board.last_traffic(CONTEXT_LINES);
            panic!("simulated {name}: {violation}\nThe last traffic:\n{recent}");
        }
        outcome
    }

    /// Only collects [`violations`](Self::violations), and does not panic on them.
    #[must_use]
    pub fn lenient(self) -> Self {
        self.board().options.is_lenient = true;
        self
    }

    /// A clone whose `peek` and `poke` reach this chip of a chain. 0 is nearest to the controller.
    #[must_use]
    #[track_caller]
    pub fn chip(&self, index: usize) -> Self {
        let count = self.board().chips.len();
        assert!(index < count, "there is no chip {index} in a chain of {count}");
        Self { chosen_chip: index, ..self.clone() }
    }
}
