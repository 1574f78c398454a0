//! What frame-core needs to know of the matrix: its planes, size, settings and latch.

use proc_macro2::TokenStream;
use quote::quote;

use super::plane::{Use, plane};
use super::tokens::{byte_array, hex, ident, number};
use super::{docs, matrix_latch, shadow_reads};
use crate::model::{Chip, Detection, Matrix, Size, Sizes};
use crate::plan::{LatchInShutdown, MatrixPlan, Plan, PlaneLayout, ResumeShutdown};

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

pub fn file(plan: &Plan, matrix: &Matrix, layout: &MatrixPlan) -> TokenStream {
    let chip = plan.chip;
    let dot_set_len = number((matrix.width * matrix.height).div_ceil(8));
    let full = size(Size { width: matrix.width, height: matrix.height, first_line: 0 });
    let initial = byte_array(&plan.shadow.bytes(chip, &matrix.initial));
    let latch = matrix.latch.map(|_| matrix_latch::state(chip, layout));
    let is_shut_down = is_shut_down(chip, matrix, layout);
    let size_function = size_function(plan, matrix);
    let setting_readers = setting_readers(chip, matrix);
    let planes = planes(chip, matrix, layout);
    let peak_current = peak_current(chip, matrix);
    quote! {
        use frame_core::chip::{Block, MatrixChip, Part, Plane, Size};
        use transport::chip;
        use super::Chip;

        type Shadow = <Chip as chip::Chip>::Shadow;

        pub const FULL: Size = #full;

        /// The settings after `init`.
        pub const INITIAL: Shadow = #initial;

        impl MatrixChip for Chip {
            type DotSet = [u8; #dot_set_len];
        }

        #latch
        #is_shut_down
        #size_function
        #setting_readers
        #planes
        #peak_current
    }
}

fn planes(chip: &Chip, matrix: &Matrix, layout: &MatrixPlan) -> TokenStream {
    let levels = Use { initial: 0, is_latched: matrix.latch.is_some() };
    let mut planes = plane(chip, &ident("Levels"), &matrix.levels, &layout.levels, levels);
    if let (Some(scaling), Some(layout)) = (&matrix.scaling, &layout.scaling) {
        planes.extend(plane(chip, &ident("Scaling"), &scaling.map, layout, Use::default()));
    }
    if let (Some(map), Some(layout)) = (&matrix.enables, &layout.enables) {
        planes.extend(plane(
            chip,
            &ident("Enables"),
            map,
            layout,
            Use { initial: 1, ..Use::default() },
        ));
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

fn size(size: Size) -> TokenStream {
    let width = number(size.width);
    let height = number(size.height);
    let first_line = number(size.first_line);
    quote!(Size { width: #width, height: #height, first_line: #first_line })
}

/// A quicker way to the full size, if the field is in one byte, because every `set` asks for it.
fn full_size_shortcut(plan: &Plan, sizes: &Sizes) -> Option<TokenStream> {
    let register = &plan.chip.registers[sizes.field.register];
    let field = plan.chip.field(sizes.field);
    let shift = field.lsb % 8;
    if shift + field.width > 8 {
        return None;
    }
    let code = (0..1 << field.width).find(|code| sizes.by_code.iter().all(|it| it.0 != *code))?;
    let index = number(plan.shadow.offsets[sizes.field.register]? + register.byte_of(field.lsb));
    let mask = hex(((1_u32 << field.width) - 1) << shift, 8);
    let bits = hex(code << shift, 8);
    let mask = (field.width < 8).then(|| quote!(& #mask));
    Some(quote!(if shadow[#index] #mask == #bits { return FULL; }))
}

fn size_function(plan: &Plan, matrix: &Matrix) -> Option<TokenStream> {
    let chip = plan.chip;
    let sizes = matrix.sizes.as_ref().filter(|sizes| !sizes.by_code.is_empty())?;
    let shortcut = full_size_shortcut(plan, sizes);
    let load = shadow_reads::load(chip, [sizes.field]);
    let code = shadow_reads::code(chip, sizes.field);
    let arms = sizes.by_code.iter().map(|&(code, scanned)| {
        let code = number(code);
        let width = number(scanned.width);
        let height = number(scanned.height);
        let first_line = number(scanned.first_line);
        quote!(#code => (#width, #height, #first_line),)
    });
    Some(quote! {
        /// The dots that each chip scans. In a chain, the settings of the nearest chip count.
        #[inline(always)]
        pub fn size(shadows: &[Shadow]) -> Size {
            let Some(shadow) = shadows.first() else { return FULL };
            #shortcut
            #load
            let (width, height, first_line) = match #code { #(#arms)* _ => return FULL };
            Size { width, height, first_line }
        }
    })
}

fn setting_readers(chip: &Chip, matrix: &Matrix) -> TokenStream {
    let mut functions = TokenStream::new();
    if let Some(condition) = &chip.auto_increment_when {
        let load = shadow_reads::load(chip, [condition.field]);
        let holds = shadow_reads::holds(chip, condition.field, &condition.codes);
        functions.extend(quote! {
            pub fn auto_increments(shadow: &Shadow) -> bool {
                #load
                #holds
            }
        });
    }
    if let Some(frames) = matrix.frames {
        let load = shadow_reads::load(chip, [frames.shown]);
        let code = shadow_reads::code(chip, frames.shown);
        functions.extend(quote! {
            pub fn shown_frame([shadow]: &[Shadow; 1]) -> usize {
                #load
                let frame = #code;
                frame as usize
            }
        });
    }
    functions
}

fn is_shut_down(chip: &Chip, matrix: &Matrix, layout: &MatrixPlan) -> Option<TokenStream> {
    let is_needed = layout.latch_in_shutdown != LatchInShutdown::Works
        || layout.resume_shutdown != ResumeShutdown::default();
    let shutdown = matrix.shutdown.filter(|_| is_needed)?;
    let load = shadow_reads::load(chip, [shutdown.field]);
    let off_codes = chip.codes_like(shutdown.field, shutdown.off);
    let is_off = shadow_reads::holds(chip, shutdown.field, &off_codes);
    Some(quote! {
        #[inline(always)]
        pub fn is_shut_down(shadow: &Shadow) -> bool {
            #load
            #is_off
        }
    })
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
