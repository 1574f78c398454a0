//! What frame-core needs to know of the matrix: its size, settings and latch.

use proc_macro2::TokenStream;
use quote::quote;

use super::chip::{Shadow, kept_code, load_kept};
use super::docs;
use super::plane::{longest_block_units, plane};
use super::tokens::{byte_array, command_constant, hex, ident, number, place};
use crate::model::{Addressing, Chip, Matrix, PageId, Size};

pub fn level_type(matrix: &Matrix) -> TokenStream {
    match matrix.levels.depth {
        1 => quote!(bool),
        2..=8 => quote!(u8),
        _ => quote!(u16),
    }
}

pub fn file(chip: &Chip, matrix: &Matrix, shadow: &Shadow) -> TokenStream {
    let maps = [
        ("Levels", Some(&matrix.levels)),
        ("Scaling", matrix.scaling.as_ref().map(|scaling| &scaling.map)),
        ("Results", matrix.detection.as_ref().map(|detection| &detection.results)),
    ];
    let plane_types = maps.map(|(name, map)| (ident(name), map)).map(|(name, map)| match map {
        Some(_) => quote!(type #name = #name;),
        None => quote!(type #name = frame_core::chip::NoPlane;),
    });
    let planes = maps.into_iter().filter_map(|(name, map)| Some(plane(chip, name, map?)));
    let (level, dot_set) = (level_type(matrix), number((matrix.width * matrix.height).div_ceil(8)));
    let costs = number(longest_block_units(chip, matrix) + 1);
    let full = size(Size { width: matrix.width, height: matrix.height, first_line: 0 });
    let (initial, settings) =
        (byte_array(&shadow.bytes(chip, &matrix.initial)), settings(chip, shadow));
    let initial_scaling = matrix.scaling.iter().map(|scaling| hex(scaling.initial, 8));
    let latch = matrix.latch.iter().map(|&id| command_constant(&chip.commands[id]));
    let by_line = matrix.detection.as_ref().and_then(|detection| detection.line).map(|_| {
        quote!(
            const DETECTS_BY_LINE: bool = true;
        )
    });
    let (sizes, ignores_latch, peak_current) =
        (sizes(chip, matrix), ignores_latch(chip, matrix), peak_current(chip, matrix));
    quote! {
        use frame_core::chip::{Block, MatrixChip, Plane, Size};
        use transport::bits::Bits;
        use transport::chip;

        impl MatrixChip for super::Chip {
            type Level = #level;
            #(#plane_types)*
            type DotSet = [u8; #dot_set];
            type Costs = [u16; #costs];
            const NO_COSTS: Self::Costs = [0; #costs];
            const FULL: Size = #full;
            const INITIAL: Self::Shadow = #initial;
            #(const INITIAL_SCALING: u8 = #initial_scaling;)*
            const SETTINGS: &'static [(chip::Place, u16)] = #settings;
            #(const LATCH: Option<chip::Command> = Some(super::chip::#latch);)*
            #by_line
            #sizes
            #ignores_latch
        }

        #(#planes)*
        #peak_current
    }
}

fn size(size: Size) -> TokenStream {
    let (width, height, first_line) =
        (number(size.width), number(size.height), number(size.first_line));
    quote!(Size { width: #width, height: #height, first_line: #first_line })
}

/// Neighbouring one-byte settings go in one burst.
fn settings(chip: &Chip, shadow: &Shadow) -> TokenStream {
    let mut bursts: Vec<(Option<PageId>, u16, u32)> = Vec::new();
    let mut joinable = false;
    for register in shadow.order.iter().map(|&id| &chip.registers[id]) {
        let (run, single_byte) =
            (register.runs[0], register.size == 1 && chip.addressing == Addressing::Byte);
        match bursts.last_mut().filter(|_| joinable && single_byte) {
            Some((page, address, len))
                if *page == run.page && u32::from(*address) + *len == u32::from(run.address) =>
            {
                *len += 1
            }
            _ => bursts.push((run.page, run.address, register.size)),
        }
        joinable = single_byte;
    }
    let (places, lengths): (Vec<_>, Vec<_>) = bursts
        .into_iter()
        .map(|(page, address, len)| (place(chip, page, address), number(len)))
        .unzip();
    quote!(&[#((#places, #lengths)),*])
}

fn sizes(chip: &Chip, matrix: &Matrix) -> Option<TokenStream> {
    let sizes = matrix.sizes.as_ref().filter(|sizes| !sizes.by_code.is_empty())?;
    let (load, code) = (load_kept(chip, sizes.field.register), kept_code(chip, sizes.field));
    let (codes, sizes): (Vec<_>, Vec<_>) =
        sizes.by_code.iter().map(|&(code, scanned)| (number(code), size(scanned))).unzip();
    Some(quote! {
        fn size(shadow: &Self::Shadow) -> Size {
            #load
            match #code { #(#codes => #sizes,)* _ => Self::FULL }
        }
    })
}

fn ignores_latch(chip: &Chip, matrix: &Matrix) -> Option<TokenStream> {
    let shutdown = matrix
        .shutdown
        .filter(|_| matrix.latch.is_some_and(|id| chip.commands[id].needs_running))?;
    let (load, code) = (load_kept(chip, shutdown.field.register), kept_code(chip, shutdown.field));
    let off = chip.codes_like(shutdown.field, shutdown.off).into_iter().map(number);
    Some(
        quote!(fn ignores_latch(shadow: &Self::Shadow) -> bool { #load matches!(#code, #(#off)|*) }),
    )
}

fn peak_current(chip: &Chip, matrix: &Matrix) -> Option<TokenStream> {
    let millivolts = matrix.iset_millivolts?;
    let current =
        matrix.global_current.first().map(|&field| ("global_current", chip.field(field).width));
    let shares: Vec<_> = current
        .into_iter()
        .chain(matrix.scaling.as_ref().map(|scaling| ("scaling", scaling.map.depth)))
        .collect();
    let formula: String =
        shares.iter().map(|(name, bits)| format!(" × `{name}` / {}", 1 << bits)).collect();
    let doc = docs::paragraphs([
        "The current through a lit LED while its line is scanned, in microamperes. `None` for 0 Ω."
            .to_owned(),
        format!("It is {} V / `iset_ohms`{formula}.", f64::from(millivolts) / 1000.0),
    ]);
    let names: Vec<_> = shares.iter().map(|(name, _)| ident(name)).collect();
    let share = names
        .iter()
        .map(|name| quote!(#name as u32))
        .reduce(|a, b| quote!(#a * #b))
        .unwrap_or(quote!(1));
    let (millivolts, bits) =
        (number(millivolts), number(shares.iter().map(|(_, bits)| bits).sum::<u32>()));
    Some(quote! {
        #doc
        pub const fn peak_current_microamps(iset_ohms: u32, #(#names: u8),*) -> Option<u32> {
            frame_core::peak_microamps(#millivolts, iset_ohms, #share, #bits)
        }
    })
}
