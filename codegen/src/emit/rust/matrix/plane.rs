//! A dot map as code: where each dot is, and which of its bytes can go in one transfer.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use crate::emit::rust::syntax::tokens::{byte_array, hex, length, number, place};
use crate::model::{Chip, DotMap, Piece};
use crate::plan::{CellPart, Cells, PlaneLayout};

/// What a plane's use adds to its layout.
#[derive(Clone, Copy, Default)]
pub struct Use {
    /// The value that each dot starts with.
    pub initial: u16,
    /// Spare bytes before the first unit, for the header of a transfer.
    pub room: u32,
}

/// A type called `name` that implements frame-core's `Plane`.
pub fn plane(
    chip: &Chip,
    name: &Ident,
    map: &DotMap,
    layout: &PlaneLayout,
    Use { initial, room }: Use,
) -> TokenStream {
    let bytes = number(room + layout.bytes);
    let dirty_words = number(layout.units().div_ceil(32));
    let costs = number(layout.longest_block_units() + 1);
    let optional_constants = optional_constants(layout, room, &layout.uniform(chip, map, initial));
    let max = hex(map.max(), map.depth);
    let longest_block = number(layout.longest_block_units() * layout.unit_bytes);
    let blocks = layout.blocks.iter().map(|block| {
        let place = place(chip, block.page, block.address);
        let first = number(block.first);
        let end = number(block.end);
        quote!(Block { place: #place, first: #first, end: #end })
    });
    let parts = parts(&Cells::of(chip, map, layout), layout.cell_bytes);
    quote! {
        #[derive(Clone, Copy)]
        pub struct #name;

        impl Plane for #name {
            type Bytes = [u8; #bytes];
            type Dirty = [u32; #dirty_words];
            type Costs = [u16; #costs];
            #optional_constants
            const MAX: u16 = #max;
            const LONGEST_BLOCK: usize = #longest_block;
            const BLOCKS: &'static [Block] = &[#(#blocks),*];
            #parts
        }
    }
}

/// The constants of `Plane` that differ from their defaults.
fn optional_constants(layout: &PlaneLayout, room: u32, initial: &[u8]) -> TokenStream {
    let mut constants = TokenStream::new();
    if initial.iter().any(|&byte| byte != 0) {
        let bytes = byte_array(&[&vec![0; room as usize], initial].concat());
        constants.extend(quote! { const INITIAL: Self::Bytes = #bytes; });
    }
    if room > 0 {
        let bytes = number(room);
        constants.extend(quote! { const ROOM: usize = #bytes; });
    }
    if layout.unit_bytes > 1 {
        let bytes = number(layout.unit_bytes);
        constants.extend(quote! { const UNIT: usize = #bytes; });
    }
    if layout.cell_units() > 1 {
        let units = number(layout.cell_units());
        constants.extend(quote! { const CELL: usize = #units; });
    }
    if layout.keeps_cells {
        constants.extend(quote! { const KEEPS_CELLS: bool = true; });
    }
    if layout.has_fixed_bits {
        constants.extend(quote! { const HAS_FIXED_BITS: bool = true; });
    }
    constants
}

/// `Plane::parts`: from a dot to its slot, and from there to a cell and its bits.
fn parts(cells: &Cells, cell_bytes: u32) -> TokenStream {
    let (last, others) = cells.pieces.split_last().expect("the pieces cover the matrix");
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

    let count = length(cells.slots.len());
    let mut start = if cells.slots.len() == 1 { quote!(slot) } else { quote!(slot / #count) };
    if cell_bytes > 1 {
        let cell_bytes = number(cell_bytes);
        start = quote!(#start * #cell_bytes);
    }
    let index = (cells.slots.len() > 1).then(|| quote!(let index = slot % #count;));
    let visits = visits(&cells.slots);
    quote! {
        #[inline(always)]
        fn parts(#x: usize, #y: usize, mut visit: impl FnMut(Part)) {
            let slot: usize = #slot;
            let start = #start;
            #index
            #visits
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

/// The calls of `visit` for the slot `index` of the cell at `start`.
///
/// Slots that are evenly spaced get a formula, which is smaller and quicker than a `match`.
fn visits(slots: &[Vec<CellPart>]) -> TokenStream {
    if let Some(steps) = even_steps(slots) {
        return slots[0].iter().zip(steps).map(|(part, step)| visit(part, step)).collect();
    }
    let mut arms = TokenStream::new();
    for (index, parts) in slots.iter().enumerate() {
        let index = length(index);
        let pattern = if *parts == slots[slots.len() - 1] { quote!(_) } else { quote!(#index) };
        let visits = parts.iter().map(|part| visit(part, Step::default()));
        arms.extend(quote!(#pattern => { #(#visits)* }));
    }
    quote!(match index { #arms })
}

/// How far a part moves from one slot to the next.
#[derive(Clone, Copy, Default)]
struct Step {
    bytes: i64,
    bits: i64,
}

/// The step of each part. `None` unless all slots keep to those.
fn even_steps(slots: &[Vec<CellPart>]) -> Option<Vec<Step>> {
    let first = &slots[0];
    if slots.iter().any(|slot| slot.len() != first.len()) {
        return None;
    }
    let second = slots.get(1).unwrap_or(first);
    let mut steps = Vec::new();
    for (position, part) in first.iter().enumerate() {
        let bytes = i64::from(second[position].byte) - i64::from(part.byte);
        let bits = i64::from(second[position].shift) - i64::from(part.shift);
        for (index, slot) in (0..).zip(slots) {
            let byte = u32::try_from(i64::from(part.byte) + index * bytes).ok()?;
            let shift = u32::try_from(i64::from(part.shift) + index * bits).ok()?;
            if slot[position] != (CellPart { byte, shift, ..*part }) {
                return None;
            }
        }
        steps.push(Step { bytes, bits });
    }
    Some(steps)
}

fn visit(part: &CellPart, step: Step) -> TokenStream {
    let mut byte = Sum::default();
    byte.add_product(1, quote!(start));
    byte.add_product(step.bytes, quote!(index));
    byte.add_constant(part.byte.into());
    let byte = byte.tokens();
    let mut shift = Sum::default();
    shift.add_product(step.bits, quote!(index));
    shift.add_constant(part.shift.into());
    let shift = shift.tokens();
    let width = number(part.width);
    let offset = number(part.offset);
    quote!(visit(Part { byte: #byte, shift: #shift, width: #width, offset: #offset });)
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
