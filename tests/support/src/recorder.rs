//! A bus that records what it is given, for tests that assert wire bytes.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::convert::Infallible;
use std::rc::Rc;

use embedded_hal::{delay, digital, i2c, spi};

/// An I2C bus, SPI device, VSB with its latch pin, and delay, blocking and async. Clones share one log.
///
/// The log reads like a datasheet: `[FE C5] [52 read 33] 10ms`. Each `[..]` is one I2C transaction
/// without its address, one chip-select period, or the bytes before one latch pulse.
#[derive(Clone, Default)]
pub struct Recorder(Rc<RefCell<Log>>);

#[derive(Default)]
struct Log {
    entries: Vec<String>,
    open: Vec<String>,
    answers: VecDeque<u8>,
    i2c_address: Option<u8>,
    latch_high: bool,
    transfers_until_failure: Option<usize>,
    steps_until_stall: Option<usize>,
    status: u8,
}

impl Recorder {
    /// Queues the bytes that reads will get.
    pub fn answer(&self, bytes: &[u8]) {
        self.0.borrow_mut().answers.extend(bytes);
    }

    /// Lets `count` I2C or SPI transfers through, and fails the next, which is logged as `failed`.
    pub fn fail_after(&self, count: usize) {
        self.0.borrow_mut().transfers_until_failure = Some(count);
    }

    /// Lets `count` async I2C or SPI transfers and waits through. The next never ends, and is logged
    /// as `stalled`.
    pub fn stall_after(&self, count: usize) {
        self.0.borrow_mut().steps_until_stall = Some(count);
    }

    /// Takes back a failure or a stall that has not come yet.
    pub fn stop_interrupting(&self) {
        let mut log = self.0.borrow_mut();
        log.transfers_until_failure = None;
        log.steps_until_stall = None;
    }

    /// Sets the byte that an SPI chip sends while it gets a header.
    pub fn set_status(&self, status: u8) {
        self.0.borrow_mut().status = status;
    }

    async fn stall_if_due(&self) {
        let steps = self.0.borrow().steps_until_stall;
        self.0.borrow_mut().steps_until_stall = steps.and_then(|count| count.checked_sub(1));
        if steps == Some(0) {
            self.0.borrow_mut().entries.push("stalled".to_owned());
            std::future::pending::<()>().await;
        }
    }

    /// The log since the last call. Every queued answer must have been read.
    pub fn take(&self) -> String {
        let mut log = self.0.borrow_mut();
        assert!(log.answers.is_empty(), "answers were not read: {:02X?}", log.answers);
        assert!(log.open.is_empty() && !log.latch_high, "a transfer was not ended: {:?}", log.open);
        std::mem::take(&mut log.entries).join(" ")
    }

    /// The address of the last I2C transaction.
    pub fn i2c_address(&self) -> Option<u8> {
        self.0.borrow().i2c_address
    }
}

impl Log {
    fn write(&mut self, bytes: &[u8]) {
        self.open.extend(bytes.iter().map(|byte| format!("{byte:02X}")));
    }

    fn read(&mut self, bytes: &mut [u8]) {
        bytes.fill_with(|| self.answers.pop_front().expect("a read that no test expected"));
        self.open.push("read".to_owned());
        self.write(bytes);
    }

    fn read_in_place(&mut self, bytes: &mut [u8]) {
        assert!(bytes.iter().all(|&byte| byte == 0), "a read must send zeros: {bytes:02X?}");
        self.read(bytes);
    }

    fn end(&mut self) {
        let transfer = std::mem::take(&mut self.open).join(" ");
        self.entries.push(format!("[{transfer}]"));
    }

    fn fails(&mut self) -> bool {
        let fails = self.transfers_until_failure == Some(0);
        self.transfers_until_failure =
            self.transfers_until_failure.and_then(|count| count.checked_sub(1));
        self.entries.extend(fails.then(|| "failed".to_owned()));
        fails
    }
}

impl i2c::ErrorType for Recorder {
    type Error = i2c::ErrorKind;
}

impl i2c::I2c for Recorder {
    fn transaction(
        &mut self,
        address: u8,
        operations: &mut [i2c::Operation<'_>],
    ) -> Result<(), i2c::ErrorKind> {
        let mut log = self.0.borrow_mut();
        if log.fails() {
            return Err(i2c::ErrorKind::Bus);
        }
        log.i2c_address = Some(address);
        for (index, operation) in operations.iter_mut().enumerate() {
            match operation {
                // Several HALs put a restart between two writes, which the chip takes for a new transfer.
                i2c::Operation::Write(_) if index > 0 => {
                    panic!("address and data must be in one buffer")
                }
                i2c::Operation::Write(bytes) => log.write(bytes),
                i2c::Operation::Read(bytes) => log.read(bytes),
            }
        }
        log.end();
        Ok(())
    }
}

impl embedded_hal_async::i2c::I2c for Recorder {
    async fn transaction(
        &mut self,
        address: u8,
        operations: &mut [i2c::Operation<'_>],
    ) -> Result<(), i2c::ErrorKind> {
        self.stall_if_due().await;
        i2c::I2c::transaction(self, address, operations)
    }
}

impl spi::ErrorType for Recorder {
    type Error = spi::ErrorKind;
}

impl spi::SpiDevice for Recorder {
    fn transaction(
        &mut self,
        operations: &mut [spi::Operation<'_, u8>],
    ) -> Result<(), spi::ErrorKind> {
        let mut log = self.0.borrow_mut();
        if log.fails() {
            return Err(spi::ErrorKind::Other);
        }
        for operation in operations {
            match operation {
                spi::Operation::Write(bytes) => log.write(bytes),
                spi::Operation::Read(bytes) => log.read(bytes),
                spi::Operation::TransferInPlace(bytes) => log.read_in_place(bytes),
                spi::Operation::Transfer(status, bytes) => {
                    status.fill(log.status);
                    log.write(bytes);
                }
                other => panic!("unexpected {other:?}"),
            }
        }
        log.end();
        Ok(())
    }
}

impl embedded_hal_async::spi::SpiDevice for Recorder {
    async fn transaction(
        &mut self,
        operations: &mut [spi::Operation<'_, u8>],
    ) -> Result<(), spi::ErrorKind> {
        self.stall_if_due().await;
        spi::SpiDevice::transaction(self, operations)
    }
}

/// Implements `SpiBus` for one of the two HALs.
macro_rules! spi_bus {
    ($hal:ident $($async:ident)?) => {
        impl $hal::spi::SpiBus for Recorder {
            $($async)? fn read(&mut self, bytes: &mut [u8]) -> Result<(), spi::ErrorKind> {
                self.0.borrow_mut().read(bytes);
                Ok(())
            }

            $($async)? fn write(&mut self, bytes: &[u8]) -> Result<(), spi::ErrorKind> {
                self.0.borrow_mut().write(bytes);
                Ok(())
            }

            $($async)? fn transfer(&mut self, _: &mut [u8], _: &[u8]) -> Result<(), spi::ErrorKind> {
                panic!("no driver needs two buffers")
            }

            $($async)? fn transfer_in_place(&mut self, bytes: &mut [u8]) -> Result<(), spi::ErrorKind> {
                self.0.borrow_mut().read_in_place(bytes);
                Ok(())
            }

            $($async)? fn flush(&mut self) -> Result<(), spi::ErrorKind> {
                Ok(())
            }
        }
    };
}

spi_bus!(embedded_hal);
spi_bus!(embedded_hal_async async);

impl digital::ErrorType for Recorder {
    type Error = Infallible;
}

impl digital::OutputPin for Recorder {
    fn set_high(&mut self) -> Result<(), Infallible> {
        let mut log = self.0.borrow_mut();
        log.latch_high = true;
        log.end();
        Ok(())
    }

    fn set_low(&mut self) -> Result<(), Infallible> {
        self.0.borrow_mut().latch_high = false;
        Ok(())
    }
}

/// Waits of less than a microsecond, which time a latch pulse, are not logged.
impl delay::DelayNs for Recorder {
    fn delay_ns(&mut self, ns: u32) {
        let entry = match ns {
            ..1000 => return,
            _ if ns.is_multiple_of(1_000_000) => format!("{}ms", ns / 1_000_000),
            _ => format!("{}us", ns / 1000),
        };
        self.0.borrow_mut().entries.push(entry);
    }
}

impl embedded_hal_async::delay::DelayNs for Recorder {
    async fn delay_ns(&mut self, ns: u32) {
        self.stall_if_due().await;
        delay::DelayNs::delay_ns(self, ns);
    }
}
