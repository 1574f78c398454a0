//! What frame-core needs to know of the matrix: where the dots are, and how they are sent.

use proc_macro2::TokenStream;
use quote::quote;

use super::chip::{Shadow, kept_code, load_kept};
use super::docs;
use super::tokens::{byte_array, command_constant, hex, ident, length, number, place};
use crate::model::{Addressing, BitRange, ByteOrder, Chip, DotMap, Matrix, PageId, Piece, Size};

/// Units of a plane at consecutive addresses.
struct Block {
    page: Option<PageId>,
    address: u16,
    first: u32,
    end: u32,
}

fn unit_bytes(chip: &Chip, map: &DotMap) -> u32 {
    let register = &chip.registers[map.register];
    register.size / chip.addresses_per_element(register)
}

fn blocks(chip: &Chip, map: &DotMap) -> Vec<Block> {
    let register = &chip.registers[map.register];
    let units = chip.addresses_per_element(register);
    let mut blocks: Vec<Block> = Vec::new();
    for (index, (page, address)) in (0..).zip(register.places()) {
        match blocks.last_mut() {
            Some(last)
                if last.page == page
                    && u32::from(last.address) + last.end - last.first == u32::from(address) =>
            {
                last.end += units
            }
            _ => {
                blocks.push(Block { page, address, first: index * units, end: (index + 1) * units })
            }
        }
    }
    blocks.sort_by_key(|block| block.page);
    blocks
}

fn written_planes(matrix: &Matrix) -> impl Iterator<Item = &DotMap> {
    [&matrix.levels].into_iter().chain(matrix.scaling.as_ref().map(|scaling| &scaling.map))
}

fn longest_block(chip: &Chip, map: &DotMap) -> u32 {
    blocks(chip, map).iter().map(|block| block.end - block.first).max().unwrap_or(0)
}

pub fn longest_block_bytes(chip: &Chip, matrix: &Matrix) -> u32 {
    written_planes(matrix)
        .map(|map| longest_block(chip, map) * unit_bytes(chip, map))
        .max()
        .unwrap_or(0)
}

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
        None => quote!(type #name = regsmith_frame_core::chip::NoPlane;),
    });
    let planes = maps.into_iter().filter_map(|(name, map)| Some(plane(chip, name, map?)));
    let (level, dot_set) = (level_type(matrix), number((matrix.width * matrix.height).div_ceil(8)));
    let costs =
        number(written_planes(matrix).map(|map| longest_block(chip, map)).max().unwrap_or(0) + 1);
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
        use regsmith_frame_core::chip::{Block, MatrixChip, Plane, Size};
        use regsmith_transport::bits::Bits;
        use regsmith_transport::chip;

        impl MatrixChip for crate::Chip {
            type Level = #level;
            #(#plane_types)*
            type DotSet = [u8; #dot_set];
            type Costs = [u16; #costs];
            const NO_COSTS: Self::Costs = [0; #costs];
            const FULL: Size = #full;
            const INITIAL: Self::Shadow = #initial;
            #(const INITIAL_SCALING: u8 = #initial_scaling;)*
            const SETTINGS: &'static [(chip::Place, u16)] = #settings;
            #(const LATCH: Option<chip::Command> = Some(crate::chip::#latch);)*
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
    let off =
        chip.values_of(chip.field(shutdown.field)).and_then(|values| values.value_of(shutdown.off));
    let off = off.map_or(vec![shutdown.off], |value| value.codes.clone()).into_iter().map(number);
    Some(
        quote!(fn ignores_latch(shadow: &Self::Shadow) -> bool { #load matches!(#code, #(#off)|*) }),
    )
}

fn plane(chip: &Chip, name: &str, map: &DotMap) -> TokenStream {
    let register = &chip.registers[map.register];
    let (bytes, unit) = (register.count() * register.size, unit_bytes(chip, map));
    let (dirty, bytes, unit) = (number((bytes / unit).div_ceil(8)), number(bytes), number(unit));
    let (element, big_endian) = (number(register.size), register.byte_order == ByteOrder::Big);
    let read_address = register.read_address.filter(|_| name == "Results");
    let blocks = blocks(chip, map).into_iter().map(|block| {
        let place = place(chip, block.page, read_address.unwrap_or(block.address));
        let (first, end) = (number(block.first), number(block.end));
        quote!(Block { place: #place, first: #first, end: #end })
    });
    let (name, max, locate) = (ident(name), hex((1_u32 << map.depth) - 1, map.depth), locate(map));
    quote! {
        pub enum #name {}

        impl Plane for #name {
            type Bytes = [u8; #bytes];
            type Dirty = [u8; #dirty];
            const ELEMENT: usize = #element;
            const BIG_ENDIAN: bool = #big_endian;
            const UNIT: usize = #unit;
            const MAX: u16 = #max;
            const BLOCKS: &'static [Block] = &[#(#blocks),*];
            #locate
        }
    }
}

/// `constant + a * x + ...` in unsigned arithmetic, so whatever is subtracted comes last.
fn linear(constant: i64, terms: &[(i64, TokenStream)]) -> TokenStream {
    let product = |factor: u64, variable: &TokenStream| match number(factor) {
        _ if factor == 1 => variable.clone(),
        factor => quote!(#factor * #variable),
    };
    let offset = number(constant.unsigned_abs());
    let with_sign = |sign: i64| -> Vec<TokenStream> {
        let products = terms
            .iter()
            .filter(|(factor, _)| factor.signum() == sign)
            .map(|(factor, variable)| product(factor.unsigned_abs(), variable));
        products.chain((constant.signum() == sign).then(|| quote!(#offset))).collect()
    };
    let (added, subtracted) = (with_sign(1), with_sign(-1));
    if added.is_empty() { quote!(0) } else { quote!(#(#added)+* #(- #subtracted)*) }
}

fn locate(map: &DotMap) -> TokenStream {
    let formula = |piece: &Piece| {
        let (x_step, y_step) = (i64::from(piece.x_step), i64::from(piece.y_step));
        let origin =
            i64::from(piece.first) - x_step * i64::from(piece.x) - y_step * i64::from(piece.y);
        linear(origin, &[(x_step, quote!(x)), (y_step, quote!(y))])
    };
    let (last, others) = map.pieces.split_last().expect("the pieces cover the matrix");
    let arms = others.iter().map(|piece| {
        let [x, y] = [(piece.x, piece.width), (piece.y, piece.height)].map(|(first, count)| {
            let (first, end) = (number(first), number(first + count));
            quote!(#first..#end)
        });
        let slot = formula(piece);
        quote!((#x, #y) => #slot,)
    });
    let mut slot = formula(last);
    if !others.is_empty() {
        slot = quote!(match (x, y) { #(#arms)* _ => #slot });
    }
    let parameter =
        |name, step: i32| ident(if others.is_empty() && step == 0 { "_" } else { name });
    let (x, y) = (parameter("x", last.x_step), parameter("y", last.y_step));
    let (count, bits) = (length(map.slots.len()), bits_of_slot(&map.slots));
    let element = if map.slots.len() == 1 { quote!(slot) } else { quote!(slot / #count) };
    quote! {
        fn locate(#x: usize, #y: usize) -> (usize, impl IntoIterator<Item = Bits>) {
            let slot: usize = #slot;
            (#element, #bits)
        }
    }
}

/// A formula where the slots are evenly spaced, which takes less flash than a table.
fn bits_of_slot(slots: &[Vec<BitRange>]) -> TokenStream {
    let (count, parts) = (length(slots.len()), slots.iter().map(Vec::len).max().unwrap_or(0));
    let part = |slot: usize, index: usize| {
        slots[slot].iter().rev().nth(index).copied().unwrap_or(BitRange { lsb: 0, width: 0 })
    };
    let step =
        |index: usize| i64::from(part(1 % slots.len(), index).lsb) - i64::from(part(0, index).lsb);
    let is_even = |index| {
        let first = part(0, index);
        (0..slots.len()).all(|slot| {
            part(slot, index).width == first.width
                && i64::from(part(slot, index).lsb)
                    == i64::from(first.lsb) + step(index) * slot as i64
        })
    };
    let ranges = |slot: usize, evenly: bool| {
        let ranges = (0..parts).map(|index| {
            let BitRange { lsb, width } = part(slot, index);
            let step = step(index) * i64::from(evenly);
            let within =
                if step == 1 && lsb == 0 { quote!(slot % #count) } else { quote!((slot % #count)) };
            let (lsb, width) = (linear(lsb.into(), &[(step, within)]), number(width));
            quote!(Bits::new(#lsb, #width))
        });
        quote!([#(#ranges),*])
    };
    if (0..parts).all(is_even) {
        return ranges(0, true);
    }
    let (indices, tables): (Vec<_>, Vec<_>) =
        (1..slots.len()).map(|slot| (length(slot), ranges(slot, false))).unzip();
    let first = ranges(0, false);
    quote!(match slot % #count { #(#indices => #tables,)* _ => #first })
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
            regsmith_frame_core::peak_microamps(#millivolts, iset_ohms, #share, #bits)
        }
    })
}
