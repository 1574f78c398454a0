//! `SpiBus` for anything that can carry out one operation.

/// Implements the blocking trait by `$shift`, or the async one if `async await` follows.
macro_rules! spi_bus {
    ($hal_trait:path, $bus:ty, $shift:ident $(, $before:tt $after:tt)?) => {
        impl $hal_trait for $bus {
            $($before)? fn read(&mut self, buffer: &mut [u8]) -> Outcome {
                $shift(self, spi::Operation::Read(buffer)) $(.$after)?
            }

            $($before)? fn write(&mut self, bytes: &[u8]) -> Outcome {
                $shift(self, spi::Operation::Write(bytes)) $(.$after)?
            }

            $($before)? fn transfer(&mut self, buffer: &mut [u8], bytes: &[u8]) -> Outcome {
                $shift(self, spi::Operation::Transfer(buffer, bytes)) $(.$after)?
            }

            $($before)? fn transfer_in_place(&mut self, buffer: &mut [u8]) -> Outcome {
                $shift(self, spi::Operation::TransferInPlace(buffer)) $(.$after)?
            }

            $($before)? fn flush(&mut self) -> Outcome {
                Ok(())
            }
        }
    };
}
