//! Raises chip select when an SPI transfer is dropped.
//!
//! Some `SpiDevice`s, such as embedded-hal-bus's `ExclusiveDevice`, leave it low. The driver ends
//! such a transfer before its next one, but the bus may first go to another chip or another driver.

/// A blocking call cannot be dropped, so this guard does nothing.
pub mod blocking {
    pub struct DropGuard<'a, T> {
        pub spi: &'a mut T,
    }

    impl<'a, T> DropGuard<'a, T> {
        pub fn new(spi: &'a mut T) -> Self {
            Self { spi }
        }

        pub fn disarm(self) {}
    }
}

#[cfg(feature = "async")]
pub mod asynch {
    use core::future::{Future, poll_fn};
    use core::pin::pin;
    use core::task::{Context, Poll, Waker};

    use embedded_hal_async::spi::SpiDevice;

    pub struct DropGuard<'a, T: SpiDevice> {
        pub spi: &'a mut T,
        /// The task's own waker, because some timers panic on any other. `None` once disarmed.
        waker: Option<Waker>,
    }

    impl<'a, T: SpiDevice> DropGuard<'a, T> {
        pub async fn new(spi: &'a mut T) -> Self {
            let waker = poll_fn(|context| Poll::Ready(context.waker().clone())).await;
            Self { spi, waker: Some(waker) }
        }

        pub fn disarm(mut self) {
            self.waker = None;
        }
    }

    impl<T: SpiDevice> Drop for DropGuard<'_, T> {
        /// A drop cannot wait, so this works only if the bus is idle. Nothing relies on it.
        fn drop(&mut self) {
            if let Some(waker) = &self.waker {
                let _ = pin!(self.spi.transaction(&mut [])).poll(&mut Context::from_waker(waker));
            }
        }
    }
}
