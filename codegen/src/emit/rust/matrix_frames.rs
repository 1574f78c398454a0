//! The parts of a `Matrix` whose chip has several frames.
//!
//! The program draws in `picture`, and `frames` has a copy of what each frame of the chip ought to
//! hold. A flush first takes the picture into the `target` frame, which finds what differs.

use proc_macro2::TokenStream;
use quote::quote;

use super::docs;
use super::matrix_latch::AroundLevels;
use super::matrix_steps::{Functions, set_number, update};
use super::matrix_type::AnyMatrix;
use super::tokens::{Side, number};
use crate::model::{Chip, Frames, Matrix};

/// The statements with which `init` blanks every frame.
pub fn reset() -> TokenStream {
    quote! {
        self.target = 0;
        for frame in &mut self.frames {
            frame.bytes = self.picture.bytes;
        }
    }
}

/// The function `take_picture` of `sequences.rs`.
pub fn take_picture(functions: &Functions<'_>) -> TokenStream {
    let AnyMatrix { generics, this } = &functions.any;
    quote! {
        /// Gives a frame the picture, and marks what differs.
        pub(super) fn take_picture #generics(matrix: &mut #this, frame: usize) {
            let Some(frame) = matrix.frames.get_mut(frame) else { return };
            if matrix.picture.dirty.is_empty() {
                return;
            }
            let pairs = frame.bytes[0].iter_mut().zip(&matrix.picture.bytes[0]);
            for (index, (byte, new)) in pairs.skip(<dots::Levels as Plane>::ROOM).enumerate() {
                if byte != new {
                    *byte = *new;
                    frame.dirty.set_bit(index / <dots::Levels as Plane>::UNIT);
                }
            }
            frame.dirty.cover_all();
            matrix.picture.dirty.remove(0..matrix.picture.bytes[0].len());
        }
    }
}

/// The statement that sends what is dirty of `frame`. A matrix with a single frame has it too.
pub fn send_if_dirty(
    matrix: &Matrix,
    side: Side,
    frame: TokenStream,
    copy: TokenStream,
) -> TokenStream {
    let (_, wait) = side.keywords();
    let before = AroundLevels::of(matrix, side).before;
    let borrow = matrix.frames.is_none().then(|| quote!(&mut));
    quote! {
        #frame.pass = None;
        if !#frame.dirty.is_empty() {
            #before
            send_dirty(&mut self.device.link, #borrow #frame, #copy)#wait.map_err(Error::Bus)?;
        }
    }
}

/// An interrupted flush may have left something for any frame.
pub fn send_each(matrix: &Matrix, side: Side) -> TokenStream {
    let send = send_if_dirty(matrix, side, quote!(frame), quote!(copy));
    quote!(for (frame, copy) in self.frames.iter_mut().zip(0..=u8::MAX) { #send })
}

/// Leaves the frame that a step goes to in `frame`, and its number in `copy`.
pub fn choose_for_step() -> TokenStream {
    quote! {
        let is_unfinished = |frame: &Frame<_, 1>| frame.pass.is_some() || !frame.dirty.is_empty();
        let index = self.frames.iter().position(is_unfinished).unwrap_or(0);
        let copy = index as u8;
        let Some(frame) = self.frames.get_mut(index) else { return Ok(Progress::Done) };
    }
}

pub fn end_passes() -> TokenStream {
    quote!(for frame in &mut self.frames {
        frame.pass = None;
    })
}

pub fn methods(chip: &Chip, matrix: &Matrix, frames: Frames, side: Side) -> TokenStream {
    let (asynch, wait) = side.keywords();
    let count = number(frames.count);
    let draw_into_doc = docs::paragraphs([
        &format!("Makes flushes go to `frame`, from 0 to {}. It sends nothing.", frames.count - 1),
        "The picture stays as it is, and the next flush sends what that frame has otherwise. \
         The matrix keeps a copy of every frame.",
    ]);
    let show =
        update(chip, frames.shown.register, set_number(chip, frames.shown, quote!(copy)), side);
    let send = send_each(matrix, side);
    let latch = AroundLevels::of(matrix, side).after;
    let result = quote!(Result<(), Error<B::Error>>);
    quote! {
        #draw_into_doc
        pub fn draw_into(&mut self, frame: usize) -> Result<(), OutOfRange> {
            if frame >= #count {
                return Err(OutOfRange::Index);
            }
            self.target = frame;
            self.picture.dirty.insert_all();
            Ok(())
        }

        /// The frame that the chip shows.
        pub fn shown_frame(&self) -> usize {
            dots::shown_frame(self.device.link.state.shadows())
        }

        /// Shows what was last flushed to `frame`, at once, and keeps that setting.
        pub #asynch fn show_frame(&mut self, frame: usize) -> #result {
            if frame >= #count {
                return Err(OutOfRange::Index.into());
            }
            sequences::reload_if_stale(self)#wait.map_err(Error::Bus)?;
            #send
            #latch
            let copy = frame as u8;
            #show
        }

        /// Flushes into a hidden frame and shows it, so that the picture never tears.
        ///
        /// That is the frame of [`draw_into`](Self::draw_into) if it is hidden, and otherwise its
        /// partner: 0 and 1 take turns, as do 2 and 3, and so on. Later flushes go there too.
        pub #asynch fn swap_frames(&mut self) -> #result {
            // After an interruption, the frame that shows is not known until this is done.
            sequences::reload_if_stale(self)#wait.map_err(Error::Bus)?;
            let mut hidden = self.target;
            if hidden == self.shown_frame() {
                hidden = if (hidden ^ 1) < #count { hidden ^ 1 } else { 0 };
            }
            self.picture.dirty.insert_all();
            sequences::take_picture(self, hidden);
            // If the swap fails, the old target still needs the picture.
            self.picture.dirty.insert_all();
            self.show_frame(hidden)#wait?;
            self.target = hidden;
            Ok(())
        }
    }
}
