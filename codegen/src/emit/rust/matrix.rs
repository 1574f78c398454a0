//! `Matrix`: the documented face of frame-core's engine.

use proc_macro2::TokenStream;
use quote::quote;

use super::matrix_controls::{detection, global_current, scaling, setting, shutdown};
use super::tokens::{Chain, Side};
use super::{docs, dots};
use crate::emit::text;
use crate::model::{Chip, Matrix};

/// The generics of an `impl` for every `Matrix` of the chip, and the type.
pub fn any_matrix(chip: &Chip, matrix: &Matrix) -> (TokenStream, TokenStream) {
    let Chain { parameter, argument, .. } = Chain::of(chip);
    let (bound, mode) = matrix
        .scaling
        .as_ref()
        .map(|_| (quote!(, S: super::super::ScalingMode), quote!(, S)))
        .unzip();
    (quote!(<B: Interface #bound #parameter>), quote!(Matrix<B #mode #argument>))
}

pub fn file(chip: &Chip, matrix: &Matrix, side: Side) -> TokenStream {
    let (module, transport) = (side.module(), side.transport());
    let Chain { declared, parameter, argument, length } = Chain::of(chip);
    let (generics, this) = any_matrix(chip, matrix);
    let uniform = quote!(frame_core::UniformScaling);
    let (declared_mode, mode, uniform_mode) = match matrix.scaling {
        Some(_) => (
            quote!(, S: super::super::ScalingMode = super::super::UniformScaling),
            quote!(S),
            quote!(, super::super::UniformScaling),
        ),
        None => (quote!(), uniform, quote!()),
    };
    let summary = summary(chip, matrix);
    let (drawing, flushing) = (drawing(matrix), flushing(chip, matrix, side));
    let (shutdown, current) = (shutdown(chip, matrix, side), global_current(chip, matrix, side));
    let settings = matrix.settings.iter().map(|(name, field)| setting(chip, name, *field, side));
    let (scaling, dot_scaling) = matrix.scaling.as_ref().map(|_| scaling(chip, side)).unzip();
    let detection = detection(chip, matrix, side);
    quote! {
        use frame_core::#module::Engine;
        use #transport::Interface;
        use #transport::hal::delay::DelayNs;
        use super::Device;
        use super::super::{Chip, Error, OutOfRange, Progress};

        #summary
        pub struct Matrix<B #declared_mode #declared> {
            pub(super) engine: Engine<Chip, Device<B #argument>, #mode, #length>,
        }

        impl<B: Interface #parameter> Matrix<B #uniform_mode #argument> {
            /// A matrix with a blank picture. It sends nothing; call [`init`](Self::init) before all else.
            pub fn new(device: Device<B #argument>) -> Self {
                Self { engine: Engine::new(device) }
            }
        }

        impl #generics #this {
            #flushing
            #drawing
            #shutdown
            #current
            #scaling
            #(#settings)*
            #detection

            /// The registers. A setting written here is kept and restored; levels and scaling are not.
            ///
            /// `modify` of a setting starts from the kept value, and reads nothing.
            pub fn device(&mut self) -> &mut Device<B #argument> {
                &mut self.engine.device
            }

            /// Drops the picture and gives the device back.
            pub fn release(self) -> Device<B #argument> {
                self.engine.release()
            }
        }

        #dot_scaling
    }
}

fn summary(chip: &Chip, matrix: &Matrix) -> TokenStream {
    let mut paragraphs = vec![format!(
        "A picture of up to {} by {} dots in RAM, and the chip that shows it.",
        matrix.width, matrix.height
    )];
    paragraphs.extend(text::prose(&matrix.notes, ""));
    paragraphs.extend(chip.chains().then(|| "A chain of `N` chips is one wide picture. The chip nearest to the controller starts at `x` = 0.".to_owned()));
    paragraphs.extend(matrix.scaling.as_ref().map(|_| "`S` says whether each dot's scaling is kept too; see [`with_dot_scaling`](Self::with_dot_scaling).".to_owned()));
    paragraphs.push("After an error or a dropped future, the next [`flush`](Self::flush) leaves the right picture.".to_owned());
    docs::paragraphs(paragraphs)
}

fn drawing(matrix: &Matrix) -> TokenStream {
    let (level, depth) = (dots::level_type(matrix), matrix.levels.depth);
    let range = match depth {
        1 => " Turns one dot on or off in RAM.".to_owned(),
        _ => format!(
            " Sets one dot in RAM. `level` goes up to {} in every PWM mode.",
            (1 << depth) - 1
        ),
    };
    quote! {
        /// Dots along `x` with the present settings.
        pub fn width(&self) -> usize {
            self.engine.width()
        }

        /// Dots along `y` with the present settings.
        pub fn height(&self) -> usize {
            self.engine.height()
        }

        #[doc = #range]
        pub fn set(&mut self, x: usize, y: usize, level: #level) -> Result<(), OutOfRange> {
            self.engine.set(x, y, level)
        }

        /// The level that a dot was last set to.
        pub fn get(&self, x: usize, y: usize) -> Result<#level, OutOfRange> {
            self.engine.get(x, y)
        }

        /// Sets every dot in RAM.
        pub fn fill(&mut self, level: #level) -> Result<(), OutOfRange> {
            self.engine.fill(level)
        }

        /// Makes every dot dark in RAM, also those that the present settings do not scan.
        ///
        /// A dot that is cleared and drawn again counts as changed, so [`load`](Self::load) flushes less.
        pub fn clear(&mut self) {
            self.engine.clear();
        }

        /// Sets every dot in RAM from `levels`, line after line. On an error, none changes.
        pub fn load(&mut self, levels: &[#level]) -> Result<(), OutOfRange> {
            self.engine.load(levels)
        }
    }
}

fn flushing(chip: &Chip, matrix: &Matrix, side: Side) -> TokenStream {
    let (asynch, wait) = side.keywords();
    let mut changes: Vec<String> = matrix
        .initial
        .iter()
        .map(|&(at, code)| format!("`{}` = {}", chip.field_path(at), chip.code_label(at, code)))
        .collect();
    changes.extend(
        matrix
            .scaling
            .as_ref()
            .map(|scaling| format!("all scaling {}", text::hex(scaling.initial, 8))),
    );
    let except = if changes.is_empty() {
        String::new()
    } else {
        format!(", except for {}", changes.join(", "))
    };
    let init = docs::paragraphs([
        "Takes the chip from any state to blank and ready, without showing what it held."
            .to_owned(),
        format!(
            "Every setting gets its power-on value{except}. Choose others afterwards. If it fails, call it again."
        ),
    ]);
    quote! {
        #init
        pub #asynch fn init(&mut self, delay: &mut impl DelayNs) -> Result<(), Error<B::Error>> {
            self.engine.init(delay)#wait.map_err(Error::Bus)
        }

        /// Gives a chip that was reset or lost power its settings, scaling and picture again.
        pub #asynch fn restore(&mut self, delay: &mut impl DelayNs) -> Result<(), Error<B::Error>> {
            self.engine.restore(delay)#wait.map_err(Error::Bus)
        }

        /// Sends what has changed, in the fewest bytes, and shows it. With no change it sends nothing.
        ///
        /// If anything but a flush was interrupted, it sends all settings and the whole picture.
        pub #asynch fn flush(&mut self) -> Result<(), Error<B::Error>> {
            self.engine.flush()#wait.map_err(Error::Bus)
        }

        /// Does one piece of a [`flush`](Self::flush): one transfer, after a page change if need be.
        ///
        /// It carries at most `max_bytes` of levels, or the least that the chip takes. Drawing between steps
        /// is safe. Recovery from an interruption of anything but a flush is one long step.
        pub #asynch fn flush_step(&mut self, max_bytes: usize) -> Result<Progress, Error<B::Error>> {
            self.engine.flush_step(max_bytes)#wait.map_err(Error::Bus)
        }
    }
}
