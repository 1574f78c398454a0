//! A dot map as code: where each dot is, and which of its bytes can go in one transfer.

use proc_macro2::TokenStream;
use quote::quote;

use super::tokens::{hex, ident, length, number, place};
use crate::model::{BitRange, ByteOrder, Chip, DotMap, Matrix, PageId, Piece};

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

/// The most units that the flush planner has to look at together.
pub fn longest_block_units(chip: &Chip, matrix: &Matrix) -> u32 {
    written_planes(matrix).map(|map| longest_block(chip, map)).max().unwrap_or(0)
}

pub fn plane(chip: &Chip, name: &str, map: &DotMap) -> TokenStream {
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
