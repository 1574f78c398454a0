//! The methods of `Matrix` that change a setting, and its test for faults.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::dots::has_two_results;
use super::generics::scanned_size;
use super::rustdoc;
use crate::emit::rust::procedure::printer::Printer;
use crate::emit::rust::syntax::docs;
use crate::emit::rust::syntax::tokens::{Chain, ident};
use crate::emit::rust::values::field;
use crate::emit::text;
use crate::model::{Chip, Detection, Matrix};
use crate::plan::{MatrixPlan, Operand, Routine, Setter, Step};

pub fn methods(printer: Printer, matrix: &MatrixPlan) -> TokenStream {
    let setters = matrix.procedures.setters.iter();
    let mut methods: TokenStream =
        setters.filter_map(|(&kind, steps)| setter(printer, matrix.model, kind, steps)).collect();
    if let Some((detection, steps)) =
        matrix.model.detection.as_ref().zip(matrix.procedures.detect.as_ref())
    {
        methods.extend(detect(printer, matrix.model, detection, steps));
    }
    methods
}

/// Whether the chip has a global current that is narrower than the `u8` that `Matrix` takes.
pub fn has_narrow_current(chip: &Chip, matrix: &Matrix) -> bool {
    matrix.global_current.first().is_some_and(|&field| chip.field(field).width < 8)
}

/// `None` for the setter of the frame, which stands with the other methods for frames.
fn setter(
    printer: Printer,
    matrix: &Matrix,
    setter: Setter,
    steps: &[Step],
) -> Option<TokenStream> {
    let chip = printer.plan.chip;
    let flushes = steps.contains(&Step::Call(Routine::Flush));
    let mut start = TokenStream::new();
    let (doc, signature) = match setter {
        Setter::Shutdown => {
            let summary =
                "Turns all outputs off. The chip keeps its settings, and can still be drawn on.";
            (rustdoc::setter(chip, summary, &[matrix.shutdown?.field]), quote!(shutdown(&mut self)))
        }
        Setter::Wake => {
            let summary = if flushes {
                "Ends a shutdown, and flushes every level, which the chip needs to light."
            } else {
                "Ends a shutdown, and shows the last picture that was flushed."
            };
            (docs::paragraphs([summary]), quote!(wake(&mut self)))
        }
        Setter::GlobalCurrent => {
            let width = chip.field(matrix.global_current[0]).width;
            let integer = field::integer_type(width, false);
            start = quote!(let value = current;);
            if has_narrow_current(chip, matrix) {
                start = quote!(let value = #integer::try_new(current).map_err(|_| transport::OutOfRange::Level)?;);
            }
            let doc =
                rustdoc::setter(chip, &current_summary(matrix, width), &matrix.global_current);
            (doc, quote!(set_global_current(&mut self, current: u8)))
        }
        Setter::Named(index) => {
            let (name, at) = &matrix.settings[index];
            let mut summary =
                format!("Sets [`Self::{}()`] on the chip, and keeps it.", name.method());
            if flushes {
                summary += " That takes a shutdown, so it then flushes every level.";
            }
            let (method, value_type) =
                (format_ident!("set_{}", name.snake), field::value_type(chip, chip.field(*at)));
            (
                rustdoc::setter(chip, &summary, &[*at]),
                quote!(#method(&mut self, value: #value_type)),
            )
        }
        Setter::ShowFrame | Setter::SwapFrames => return None,
    };
    let (asynch, _) = printer.side.keywords();
    let steps = printer.steps(steps);
    Some(quote! {
        #doc
        pub #asynch fn #signature -> Result<(), Error<B::Error>> { #start #steps Ok(()) }
    })
}

fn current_summary(matrix: &Matrix, width: u32) -> String {
    let steps = 1_u32 << width;
    let most = text::hex(steps - 1, 8);
    if matrix.zero_current_is_dark {
        format!("Sets the current of all sinks to `current` / {steps} of the most, up to {most}.")
    } else {
        format!("Sets the current of all sinks, up to {most}. At 0 the LEDs still light.")
    }
}

fn detect(printer: Printer, matrix: &Matrix, detection: &Detection, steps: &[Step]) -> TokenStream {
    let chip = printer.plan.chip;
    let (asynch, _) = printer.side.keywords();
    let chain = Chain::of(chip).argument;
    let doc = rustdoc::detect(chip, matrix, detection, printer.side);
    let only_kind = match (&detection.open, &detection.short) {
        (Some(_), None) => Some(quote!(Open)),
        (None, Some(_)) => Some(quote!(Short)),
        _ => None,
    };
    let writes_fault = |step: &Step| match step {
        Step::With { changes, .. } | Step::FillArray { changes, .. } => {
            changes.iter().any(|(_, operand)| matches!(operand, Operand::Fault { .. }))
        }
        _ => false,
    };
    let is_used = only_kind.is_some()
        || has_two_results(detection)
        || steps.iter().any(|step| step.any(&writes_fault));
    let fault = ident(if is_used { "fault" } else { "_fault" });
    let refusal = only_kind.map(
        |kind| quote!(if fault != frame_core::Fault::#kind { return Err(Error::Unsupported); }),
    );
    let (size, steps) = (scanned_size(matrix), printer.steps(steps));
    quote! {
        #doc
        pub #asynch fn detect(
            &mut self,
            #fault: frame_core::Fault,
            delay: &mut impl DelayNs
        ) -> Result<frame_core::FaultyDots<super::super::Chip #chain>, Error<B::Error>> {
            #refusal
            let mut faults = frame_core::FaultyDots::none(#size);
            #steps
            Ok(faults)
        }
    }
}
