//! A dot map as code: where each dot is, and which of its bytes can go in one transfer.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::tokens::{hex, length, number, place};
use crate::model::{BitRange, ByteOrder, Chip, DotMap, Piece};
use crate::plan::PlaneLayout;

/// A type called `name` that implements frame-core's `Plane`.
pub fn plane(chip: &Chip, name: &Ident, map: &DotMap, layout: &PlaneLayout) -> TokenStream {
    let register = &chip.registers[map.register];
    let bytes = number(layout.bytes);
    let dirty_bytes = number(layout.units().div_ceil(8));
    let element = number(register.size);
    let big_endian = register.byte_order == ByteOrder::Big;
    let unit = number(layout.unit_bytes);
    let max = hex((1_u32 << map.depth) - 1, map.depth);
    let blocks = layout.blocks.iter().map(|block| {
        let place = place(chip, block.page, block.address);
        let first = number(block.first);
        let end = number(block.end);
        quote!(Block { place: #place, first: #first, end: #end })
    });
    let locate = locate(map);
    quote! {
        pub enum #name {}

        impl Plane for #name {
            type Bytes = [u8; #bytes];
            type Dirty = [u8; #dirty_bytes];
            const ELEMENT: usize = #element;
            const BIG_ENDIAN: bool = #big_endian;
            const UNIT: usize = #unit;
            const MAX: u16 = #max;
            const BLOCKS: &'static [Block] = &[#(#blocks),*];
            #locate
        }
    }
}

/// `Plane::locate`: from a dot to its slot, and from there to an element and its bits.
fn locate(map: &DotMap) -> TokenStream {
    let (last, others) = map.pieces.split_last().expect("the pieces cover the matrix");
    let mut slot = slot_formula(last);
    let mut x = quote!(x);
    let mut y = quote!(y);
    if others.is_empty() {
        if last.x_step == 0 {
            x = quote!(_);
        }
        if last.y_step == 0 {
            y = quote!(_);
        }
    } else {
        let arms = others.iter().map(|piece| {
            let columns = range(piece.x, piece.width);
            let lines = range(piece.y, piece.height);
            let slot = slot_formula(piece);
            quote!((#columns, #lines) => #slot,)
        });
        slot = quote!(match (x, y) { #(#arms)* _ => #slot });
    }
    let slots_per_element = length(map.slots.len());
    let element = match map.slots.len() {
        1 => quote!(slot),
        _ => quote!(slot / #slots_per_element),
    };
    let bits = bits_of_slot(&map.slots);
    quote! {
        fn locate(#x: usize, #y: usize) -> (usize, impl IntoIterator<Item = Bits>) {
            let slot: usize = #slot;
            (#element, #bits)
        }
    }
}

fn range(first: u32, count: u32) -> TokenStream {
    let end = number(first + count);
    let first = number(first);
    quote!(#first..#end)
}

/// The slot of the dot at `x`, `y`, which is in `piece`.
fn slot_formula(piece: &Piece) -> TokenStream {
    let x_step = i64::from(piece.x_step);
    let y_step = i64::from(piece.y_step);
    let origin = i64::from(piece.first) - x_step * i64::from(piece.x) - y_step * i64::from(piece.y);
    let mut sum = Sum::default();
    sum.add_product(x_step, quote!(x));
    sum.add_product(y_step, quote!(y));
    sum.add_constant(origin);
    sum.tokens()
}

/// The bits of `slot` within its element, as an array of `Bits`, least significant first.
///
/// Slots that are evenly spaced get a formula, which takes less flash than a `match`.
fn bits_of_slot(slots: &[Vec<BitRange>]) -> TokenStream {
    let slots = with_equal_parts(slots);
    let count = length(slots.len());
    let first = &slots[0];
    if let Some(steps) = even_steps(&slots) {
        let parts = first.iter().zip(steps).map(|(part, step)| {
            let stands_alone = step == 1 && part.lsb == 0;
            let index = if stands_alone { quote!(slot % #count) } else { quote!((slot % #count)) };
            let mut lsb = Sum::default();
            lsb.add_product(step, index);
            lsb.add_constant(part.lsb.into());
            let lsb = lsb.tokens();
            let width = number(part.width);
            quote!(Bits::new(#lsb, #width))
        });
        return quote!([#(#parts),*]);
    }
    let arms = slots.iter().enumerate().skip(1).map(|(index, parts)| {
        let index = length(index);
        let parts = constant_parts(parts);
        quote!(#index => #parts,)
    });
    let first = constant_parts(first);
    quote!(match slot % #count { #(#arms)* _ => #first })
}

/// Each slot's parts, least significant first. Empty parts give all slots one array type.
fn with_equal_parts(slots: &[Vec<BitRange>]) -> Vec<Vec<BitRange>> {
    let most_parts = slots.iter().map(Vec::len).max().unwrap_or(0);
    let mut slots = slots.to_vec();
    for parts in &mut slots {
        parts.reverse();
        parts.resize(most_parts, BitRange { lsb: 0, width: 0 });
    }
    slots
}

/// For each part, the bits from one slot to the next. `None` unless all slots keep to that.
fn even_steps(slots: &[Vec<BitRange>]) -> Option<Vec<i64>> {
    let first = &slots[0];
    let second = slots.get(1).unwrap_or(first);
    let mut steps = Vec::new();
    for (index, part) in first.iter().enumerate() {
        let step = i64::from(second[index].lsb) - i64::from(part.lsb);
        let mut lsb = i64::from(part.lsb);
        for slot in slots {
            if slot[index].width != part.width || i64::from(slot[index].lsb) != lsb {
                return None;
            }
            lsb += step;
        }
        steps.push(step);
    }
    Some(steps)
}

fn constant_parts(parts: &[BitRange]) -> TokenStream {
    let parts = parts.iter().map(|part| {
        let lsb = number(part.lsb);
        let width = number(part.width);
        quote!(Bits::new(#lsb, #width))
    });
    quote!([#(#parts),*])
}

/// A sum in unsigned arithmetic, so whatever is subtracted has to come last.
#[derive(Default)]
struct Sum {
    added: Vec<TokenStream>,
    subtracted: Vec<TokenStream>,
}

impl Sum {
    fn add_product(&mut self, factor: i64, variable: TokenStream) {
        let magnitude = number(factor.unsigned_abs());
        let term = if factor.abs() == 1 { variable } else { quote!(#magnitude * #variable) };
        self.push(factor, term);
    }

    fn add_constant(&mut self, constant: i64) {
        let magnitude = number(constant.unsigned_abs());
        self.push(constant, quote!(#magnitude));
    }

    fn push(&mut self, sign: i64, term: TokenStream) {
        if sign > 0 {
            self.added.push(term);
        } else if sign < 0 {
            self.subtracted.push(term);
        }
    }

    fn tokens(&self) -> TokenStream {
        let Self { added, subtracted } = self;
        if added.is_empty() { quote!(0) } else { quote!(#(#added)+* #(- #subtracted)*) }
    }
}
