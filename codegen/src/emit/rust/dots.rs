//! What frame-core needs to know of the matrix: its planes, size, settings and latch.

use proc_macro2::TokenStream;
use quote::quote;

use super::plane::plane;
use super::tokens::{byte_array, command_constant, hex, ident, number, place};
use super::{docs, shadow_reads};
use crate::model::{Chip, DotMap, Matrix, Size};
use crate::plan::{LatchInShutdown, MatrixPlan, Plan, PlaneLayout};

pub fn level_type(matrix: &Matrix) -> TokenStream {
    match matrix.levels.depth {
        1 => quote!(bool),
        2..=8 => quote!(u8),
        _ => quote!(u16),
    }
}

pub fn file(plan: &Plan, matrix: &Matrix, layout: &MatrixPlan) -> TokenStream {
    let chip = plan.chip;
    let scaling_map = matrix.scaling.as_ref().map(|scaling| &scaling.map);
    let results_map = matrix.detection.as_ref().map(|detection| detection.first_results());
    let mut planes = Planes::default();
    planes.add(chip, "Levels", Some(&matrix.levels), Some(&layout.levels));
    planes.add(chip, "Scaling", scaling_map, layout.scaling.as_ref());
    planes.add(chip, "Results", results_map, layout.results.as_ref());
    let Planes { associated_types, definitions } = planes;

    let level = level_type(matrix);
    let dot_set_len = number((matrix.width * matrix.height).div_ceil(8));
    let costs_len = number(layout.longest_block_units() + 1);
    let longest_block = number(layout.longest_block_bytes());
    let full = size(Size { width: matrix.width, height: matrix.height, first_line: 0 });
    let initial = byte_array(&plan.shadow.bytes(chip, &matrix.initial));
    let settings = layout.settings.iter().map(|burst| {
        let place = place(chip, burst.page, burst.address);
        let len = number(burst.bytes);
        quote!(SettingsBurst::new(#place, #len))
    });
    let optional_constants = optional_constants(chip, matrix, layout);
    let size_function = size_function(chip, matrix);
    let is_shut_down = is_shut_down(chip, matrix);
    let peak_current = peak_current(chip, matrix);
    quote! {
        use frame_core::chip::{Block, MatrixChip, Plane, SettingsBurst, Size};
        use transport::bits::Bits;
        use transport::chip;
        use super::Chip;

        impl MatrixChip for Chip {
            type Level = #level;
            #associated_types
            type DotSet = [u8; #dot_set_len];
            type Costs = [u16; #costs_len];
            const NO_COSTS: Self::Costs = [0; #costs_len];
            const LONGEST_BLOCK: usize = #longest_block;
            const FULL: Size = #full;
            const INITIAL: Self::Shadow = #initial;
            const SETTINGS: &'static [SettingsBurst] = &[#(#settings),*];
            #optional_constants
            #size_function
            #is_shut_down
        }

        #definitions
        #peak_current
    }
}

/// The code for the planes: a line in the `impl` for each, and a type for each that the chip has.
#[derive(Default)]
struct Planes {
    associated_types: TokenStream,
    definitions: TokenStream,
}

impl Planes {
    fn add(&mut self, chip: &Chip, name: &str, map: Option<&DotMap>, layout: Option<&PlaneLayout>) {
        let name = ident(name);
        if let (Some(map), Some(layout)) = (map, layout) {
            self.associated_types.extend(quote! { type #name = #name; });
            self.definitions.extend(plane(chip, &name, map, layout));
        } else {
            let no_plane = quote!(frame_core::chip::NoPlane);
            self.associated_types.extend(quote! { type #name = #no_plane; });
        }
    }
}

/// The constants of `MatrixChip` that differ from their defaults.
fn optional_constants(chip: &Chip, matrix: &Matrix, layout: &MatrixPlan) -> TokenStream {
    let mut constants = TokenStream::new();
    if let Some(scaling) = &matrix.scaling {
        let initial = hex(scaling.initial, 8);
        constants.extend(quote! { const INITIAL_SCALING: u8 = #initial; });
    }
    if let Some(latch) = matrix.latch {
        let command = command_constant(&chip.commands[latch]);
        constants.extend(quote! {
            const LATCH: Option<chip::Command> = Some(super::chip::#command);
        });
    }
    let in_shutdown = match layout.latch_in_shutdown {
        LatchInShutdown::Works => None,
        LatchInShutdown::Ignored => Some(quote!(Ignored)),
        LatchInShutdown::Unknown => Some(quote!(Unknown)),
    };
    if let Some(variant) = in_shutdown {
        let path = quote!(frame_core::chip::LatchInShutdown);
        constants.extend(quote! { const LATCH_IN_SHUTDOWN: #path = #path::#variant; });
    }
    if matrix.detection.as_ref().is_some_and(|detection| detection.line.is_some()) {
        constants.extend(quote! { const DETECTS_BY_LINE: bool = true; });
    }
    constants
}

fn size(size: Size) -> TokenStream {
    let width = number(size.width);
    let height = number(size.height);
    if size.first_line == 0 {
        return quote!(Size::new(#width, #height));
    }
    let first_line = number(size.first_line);
    quote!(Size::new(#width, #height).with_first_line(#first_line))
}

fn size_function(chip: &Chip, matrix: &Matrix) -> Option<TokenStream> {
    let sizes = matrix.sizes.as_ref().filter(|sizes| !sizes.by_code.is_empty())?;
    let load = shadow_reads::load(chip, [sizes.field]);
    let code = shadow_reads::code(chip, sizes.field);
    let arms = sizes.by_code.iter().map(|&(code, scanned)| {
        let code = number(code);
        let size = size(scanned);
        quote!(#code => #size,)
    });
    Some(quote! {
        fn size(shadow: &Self::Shadow) -> Size {
            #load
            match #code { #(#arms)* _ => Self::FULL }
        }
    })
}

fn is_shut_down(chip: &Chip, matrix: &Matrix) -> Option<TokenStream> {
    let shutdown = matrix.shutdown?;
    let load = shadow_reads::load(chip, [shutdown.field]);
    let off_codes = chip.codes_like(shutdown.field, shutdown.off);
    let is_off = shadow_reads::holds(chip, shutdown.field, &off_codes);
    Some(quote! {
        fn is_shut_down(shadow: &Self::Shadow) -> bool {
            #load
            #is_off
        }
    })
}

/// A parameter of `peak_current_microamps` that scales the current by its value over `2^bits`.
struct Factor {
    name: &'static str,
    bits: u32,
}

fn peak_current(chip: &Chip, matrix: &Matrix) -> Option<TokenStream> {
    let millivolts = matrix.iset_millivolts?;
    let mut factors = Vec::new();
    if let Some(&field) = matrix.global_current.first() {
        factors.push(Factor { name: "global_current", bits: chip.field(field).width });
    }
    if let Some(scaling) = &matrix.scaling {
        factors.push(Factor { name: "scaling", bits: scaling.map.depth });
    }

    let mut formula = format!("It is {} V / `iset_ohms`", f64::from(millivolts) / 1000.0);
    for factor in &factors {
        formula += &format!(" × `{}` / {}", factor.name, 1 << factor.bits);
    }
    let doc = docs::paragraphs([
        "The current through a lit LED while its line is scanned, in microamperes. `None` for 0 Ω.",
        &format!("{formula}."),
    ]);

    let names: Vec<_> = factors.iter().map(|factor| ident(factor.name)).collect();
    let terms = names.iter().map(|name| quote!(#name as u32));
    let product = terms.reduce(|left, right| quote!(#left * #right)).unwrap_or(quote!(1));
    let bits = number(factors.iter().map(|factor| factor.bits).sum::<u32>());
    let millivolts = number(millivolts);
    Some(quote! {
        #doc
        pub const fn peak_current_microamps(iset_ohms: u32, #(#names: u8),*) -> Option<u32> {
            frame_core::peak_microamps(#millivolts, iset_ohms, #product, #bits)
        }
    })
}
