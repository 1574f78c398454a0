//! The methods of a `Matrix` whose chip has several frames.

use proc_macro2::TokenStream;
use quote::quote;

use crate::emit::rust::procedure::printer::Printer;
use crate::emit::rust::syntax::docs;
use crate::emit::rust::syntax::tokens::number;
use crate::model::Frames;
use crate::plan::{MatrixPlan, Routine, Setter};

pub fn methods(printer: Printer, matrix: &MatrixPlan, frames: Frames) -> TokenStream {
    let (asynch, _) = printer.side.keywords();
    let count = number(frames.count);
    let draw_into_doc = docs::paragraphs([
        &format!("Makes flushes go to `frame`, from 0 to {}. It sends nothing.", frames.count - 1),
        "The picture stays as it is, and the next flush sends what that frame has otherwise. \
         The matrix keeps a copy of every frame.",
    ]);
    let show = printer.steps(&matrix.procedures.setters[&Setter::ShowFrame]);
    let swap = printer.steps(&matrix.procedures.setters[&Setter::SwapFrames]);
    let catch_up = printer.call(Routine::CatchUp);
    quote! {
        #draw_into_doc
        pub fn draw_into(&mut self, frame: usize) -> Result<(), transport::OutOfRange> {
            self.levels.draw_into(frame)
        }

        /// The frame that the chip shows.
        pub fn shown_frame(&self) -> usize {
            dots::shown_frame(self.device.link.state.wanted())
        }

        /// Shows what was last flushed to `frame`, at once, and keeps that setting.
        pub #asynch fn show_frame(&mut self, frame: usize) -> Result<(), Error<B::Error>> {
            let frame = frame_core::frames::Frames::<dots::Levels, #count>::check(frame)?;
            #show
            Ok(())
        }

        /// Flushes into a hidden frame and shows it, so that the picture never tears.
        ///
        /// That is the frame of [`draw_into`](Self::draw_into) if it is hidden, and otherwise its
        /// partner: 0 and 1 take turns, as do 2 and 3, and so on. Later flushes go there too.
        pub #asynch fn swap_frames(&mut self) -> Result<(), Error<B::Error>> {
            // After an interruption, the frame that shows is not known until this is done.
            #catch_up
            let frame = self.levels.begin_swap(self.shown_frame());
            #swap
            Ok(())
        }
    }
}
