//! What both sides know of the matrix: its planes, size and settings.

use proc_macro2::TokenStream;
use quote::quote;

use super::plane::{Use, plane};
use super::settings;
use crate::emit::rust::syntax::docs;
use crate::emit::rust::syntax::tokens::{byte_array, ident, number};
use crate::model::{Chip, Detection, Matrix};
use crate::plan::{MatrixLayout, MatrixPlan, Plan, PlaneLayout};

pub fn level_type(matrix: &Matrix) -> TokenStream {
    match matrix.levels.depth {
        1 => quote!(bool),
        2..=8 => quote!(u8),
        _ => quote!(u16),
    }
}

/// Whether opens and shorts are read from different places.
pub fn has_two_results(detection: &Detection) -> bool {
    matches!(detection.tests()[..], [open, short] if open.results != short.results)
}

pub fn file(plan: &Plan, MatrixPlan { model: matrix, layout, .. }: &MatrixPlan) -> TokenStream {
    let chip = plan.chip;
    let dot_set_len = number((matrix.width * matrix.height).div_ceil(8));
    let width = number(matrix.width);
    let height = number(matrix.height);
    let initial = byte_array(&plan.shadow.bytes(chip, &matrix.initial));
    let setting_readers = settings::readers(plan, matrix);
    let planes = planes(plan, matrix, layout);
    let peak_current = peak_current(chip, matrix);
    quote! {
        use frame_core::chip::{Block, MatrixChip, Part, Plane, Size};
        use transport::chip;
        use super::Chip;

        pub type Shadow = <Chip as chip::Chip>::Shadow;

        pub const FULL: Size = Size { width: #width, height: #height, first_line: 0 };

        /// The settings after `init`.
        pub const INITIAL: Shadow = #initial;

        impl MatrixChip for Chip {
            type DotSet = [u8; #dot_set_len];
        }

        #setting_readers
        #planes
        #peak_current
    }
}

fn planes(plan: &Plan, matrix: &Matrix, layout: &MatrixLayout) -> TokenStream {
    let chip = plan.chip;
    let sent = Use { room: plan.most(|bus| bus.framings.addressed().header_bytes()), initial: 0 };
    let mut planes = plane(chip, &ident("Levels"), &matrix.levels, &layout.levels, sent);
    if let (Some(scaling), Some(layout)) = (&matrix.scaling, &layout.scaling) {
        planes.extend(plane(chip, &ident("Scaling"), &scaling.map, layout, sent));
    }
    if let (Some(map), Some(layout)) = (&matrix.enables, &layout.enables) {
        planes.extend(plane(chip, &ident("Enables"), map, layout, Use { initial: 1, ..sent }));
    }
    if let Some(detection) = &matrix.detection {
        let names: &[&str] =
            if has_two_results(detection) { &["Opens", "Shorts"] } else { &["Results"] };
        for (name, test) in names.iter().zip(detection.tests()) {
            let layout = PlaneLayout::read(chip, &test.results);
            planes.extend(plane(chip, &ident(name), &test.results, &layout, Use::default()));
        }
    }
    planes
}

/// A parameter of `peak_current_microamps` that scales the current by its steps over `2^bits`.
struct Factor {
    name: &'static str,
    /// The value 0 is the lowest step, rather than none.
    counts_from_one: bool,
    bits: u32,
}

fn peak_current(chip: &Chip, matrix: &Matrix) -> Option<TokenStream> {
    let millivolts = matrix.iset_millivolts?;
    let mut factors = Vec::new();
    if let Some(&field) = matrix.global_current.first() {
        factors.push(Factor {
            name: "global_current",
            counts_from_one: !matrix.zero_current_is_dark,
            bits: chip.field(field).width,
        });
    }
    if let Some(scaling) = &matrix.scaling {
        factors.push(Factor { name: "scaling", counts_from_one: false, bits: scaling.map.depth });
    }

    let mut formula = format!("It is {} V / `iset_ohms`", f64::from(millivolts) / 1000.0);
    let mut terms = Vec::new();
    for factor in &factors {
        let name = ident(factor.name);
        if factor.counts_from_one {
            formula += &format!(" × (`{name}` + 1) / {}", 1 << factor.bits);
            terms.push(quote!((#name as u64 + 1)));
        } else {
            formula += &format!(" × `{name}` / {}", 1 << factor.bits);
            terms.push(quote!(#name as u64));
        }
    }
    let doc = docs::paragraphs([
        "The current through a lit LED while its line is scanned, in microamperes. `None` for 0 Ω.",
        &format!("{formula}."),
    ]);

    let names: Vec<_> = factors.iter().map(|factor| ident(factor.name)).collect();
    let bits: u32 = factors.iter().map(|factor| factor.bits).sum();
    let steps = (bits > 0).then(|| number(1_u64 << bits)).into_iter();
    let microvolts = number(u64::from(millivolts) * 1000);
    Some(quote! {
        #doc
        pub const fn peak_current_microamps(iset_ohms: u32, #(#names: u8),*) -> Option<u32> {
            let dividend: u64 = #microvolts #(* #terms)*;
            let divisor = iset_ohms as u64 #(* #steps)*;
            match (dividend + divisor / 2).checked_div(divisor) {
                Some(microamps) => Some(microamps as u32),
                None => None,
            }
        }
    })
}
