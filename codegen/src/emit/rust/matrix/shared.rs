//! The methods of `Matrix` that do not use the bus. Both sides include this one file.

use proc_macro2::TokenStream;
use quote::quote;

use super::controls::has_narrow_current;
use super::dots::level_type;
use super::generics::{AnyMatrix, picture, scaling_import, scanned_size};
use super::settings::is_full_size;
use crate::emit::rust::syntax::docs;
use crate::emit::rust::syntax::tokens::{Chain, ident, register_type};
use crate::emit::rust::values::field;
use crate::emit::text::markdown;
use crate::model::{Chip, FieldId, Matrix, Name};
use crate::plan::Plan;

pub fn file(plan: &Plan, matrix: &Matrix) -> TokenStream {
    let chip = plan.chip;
    let AnyMatrix { generics, this } = AnyMatrix::of(chip, matrix);
    let chain = Chain::of(chip).argument;
    let drawing = drawing(plan, matrix);
    let global_current = global_current(chip, matrix);
    let settings = matrix.settings.iter().map(|(name, field)| setting(chip, name, *field));
    let not_kept = match (&matrix.scaling, &matrix.enables) {
        (None, None) => "levels",
        (Some(_), None) => "levels and scaling",
        (None, Some(_)) => "levels and enables",
        (Some(_), Some(_)) => "levels, scaling and enables",
    };
    let device_doc = docs::paragraphs([
        &format!("The registers. A setting written here is kept and restored; {not_kept} are not."),
        "The matrix does not see a write to those, and goes on sending only what changes in its \
         own copy. [`restore`](Self::restore) makes the chip match that copy again.",
        "`modify` of a setting starts from the kept value, and reads only for its flags and volatile \
         fields.",
    ]);
    let scaling_import = scaling_import(matrix);
    quote! {
        use transport::OutOfRange;
        use super::{Device, Interface, Matrix};
        #scaling_import

        impl #generics #this {
            #drawing
            #global_current
            #(#settings)*

            #device_doc
            pub fn device(&mut self) -> &mut Device<B #chain> {
                &mut self.device
            }

            /// Drops the picture and gives the device back.
            pub fn release(mut self) -> Device<B #chain> {
                self.device.link.state.stop_keeping_settings();
                self.device
            }
        }
    }
}

fn drawing(plan: &Plan, matrix: &Matrix) -> TokenStream {
    let level = level_type(matrix);
    let value = if matrix.levels.depth > 8 { quote!(level) } else { quote!(level.into()) };
    let picture = picture(matrix);
    let size = scanned_size(matrix);
    let mut set = quote!(#picture.set(#size, x, y, #value));
    if is_full_size(plan, matrix).is_some() {
        set = quote! {
            if dots::is_left_out(self.device.link.state.wanted(), x, y) {
                return Err(OutOfRange::Dot);
            }
            #picture.set(dots::FULL, x, y, #value)
        };
    }
    let times_chips = plan.chip.chains().then(|| quote!(*N));
    let set_doc = docs::paragraphs([match matrix.levels.depth {
        1 => "Turns one dot on or off in RAM.".to_owned(),
        depth => format!("Sets one dot in RAM. `level` goes up to {}.", (1 << depth) - 1),
    }]);
    let can_resize = matrix.sizes.is_some();
    let at_present = if can_resize { " with the present settings" } else { "" };
    let width_doc = docs::paragraphs([format!("Dots along `x`{at_present}.")]);
    let height_doc = docs::paragraphs([format!("Dots along `y`{at_present}.")]);
    let unscanned = if can_resize { ", also those that are not scanned at present" } else { "" };
    let clear_doc = docs::paragraphs([
        &format!("Makes every dot dark in RAM{unscanned}."),
        "A dot that is cleared and drawn again counts as changed, \
         so [`load`](Self::load) flushes less, as does a `layout::Buffered`.",
    ]);
    quote! {
        #width_doc
        pub fn width(&self) -> usize {
            usize::from(#size.width) #times_chips
        }

        #height_doc
        pub fn height(&self) -> usize {
            usize::from(#size.height)
        }

        #set_doc
        #[inline]
        pub fn set(&mut self, x: usize, y: usize, level: #level) -> Result<(), OutOfRange> {
            #set
        }

        /// The level that a dot was last set to.
        pub fn get(&self, x: usize, y: usize) -> Result<#level, OutOfRange> {
            #picture.get(#size, x, y)
        }

        /// Sets every dot in RAM.
        pub fn fill(&mut self, level: #level) -> Result<(), OutOfRange> {
            #picture.fill(#size, #value)
        }

        #clear_doc
        pub fn clear(&mut self) {
            let _ = #picture.fill(dots::FULL, 0);
        }

        /// Sets every dot in RAM from `levels`, line after line. On an error, none changes.
        pub fn load(&mut self, levels: &[#level]) -> Result<(), OutOfRange> {
            #picture.load(#size, levels)
        }
    }
}

fn global_current(chip: &Chip, matrix: &Matrix) -> Option<TokenStream> {
    let &first = matrix.global_current.first()?;
    let doc = format!("The global current, as in `{}`.", chip.field_path(first));
    let doc = docs::paragraphs([doc]);
    let mut value = kept_value(chip, first);
    if has_narrow_current(chip, matrix) {
        value = quote!(#value.value());
    }
    Some(quote! {
        #doc
        pub fn global_current(&self) -> u8 {
            #value
        }
    })
}

fn setting(chip: &Chip, name: &Name, at: FieldId) -> TokenStream {
    let field = chip.field(at);
    let doc = docs::paragraphs([match &field.notes.doc {
        Some(doc) => markdown(doc),
        None => format!("`{}`.", chip.field_path(at)),
    }]);
    let getter = ident(&name.method());
    let read_type = field::read_type(chip, field, "");
    let value = kept_value(chip, at);
    quote! {
        #doc
        pub fn #getter(&self) -> #read_type {
            #value
        }
    }
}

/// A field's value in the settings that the matrix keeps.
fn kept_value(chip: &Chip, at: FieldId) -> TokenStream {
    let register = register_type(&chip.registers[at.register]);
    let getter = ident(&chip.field(at).name.method());
    quote!(#register::#getter(&self.device.link.state.wanted_values()[0]))
}
