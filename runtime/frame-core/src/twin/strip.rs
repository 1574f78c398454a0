//! An RGB canvas as a smart-leds strip.

use regsmith_transport::Error;
use smart_leds_trait::RGB8;

use super::{LedMatrix, SmartLedsWrite, transport::twin};
use crate::canvas::{Canvas, Led};
use crate::picture::channel_level;

#[twin]
impl<M: LedMatrix, L: Led<3>> SmartLedsWrite for Canvas<'_, M, L, 3> {
    type Error = Error<M::BusError>;
    type Color = RGB8;

    /// Like a strip, it ignores colours past its last LED.
    ///
    /// If an LED is no longer scanned, it fails and flushes nothing. It then changes nothing,
    /// unless `colors` does not tell its length: the LEDs before that one have then been drawn.
    async fn write<T, I>(&mut self, colors: T) -> Result<(), Self::Error>
    where
        T: IntoIterator<Item = I>,
        I: Into<Self::Color>,
    {
        // The block ends the iterators before the flush, so that they are not part of a future.
        {
            let colors = colors.into_iter();
            let leds = self.leds.iter().filter_map(|led| led.dots());
            for dots in leds.clone().take(colors.size_hint().0) {
                self.check_dots(dots)?;
            }
            for (dots, color) in leds.zip(colors) {
                let channels: [u8; 3] = color.into().into();
                self.set_dots(dots, channels.map(channel_level::<M>))?;
            }
        }
        self.matrix.flush().await
    }
}
