//! The steps that send a matrix's planes and settings, and read the results of its tests.

use proc_macro2::TokenStream;
use quote::quote;

use super::printer::{Printer, plane_field};
use crate::emit::rust::matrix::dots::has_two_results;
use crate::emit::rust::syntax::tokens::{hex, number, place_call};
use crate::model::{Header, Plane};
use crate::plan::{MatrixPlan, SettingsBurst};

impl Printer<'_> {
    fn matrix_plan(&self) -> &MatrixPlan<'_> {
        self.plan.matrix.as_ref().expect("only a matrix has such steps")
    }

    /// A module of frame-core's side.
    fn runtime(&self, module: TokenStream) -> TokenStream {
        let side = self.side.module();
        quote!(frame_core::#side::#module)
    }

    /// All bursts are on one page.
    pub fn send_settings(&self, bursts: &[SettingsBurst]) -> TokenStream {
        let (link, check) = (self.link(), self.check());
        let page = place_call(self.plan.chip, Header::Address, bursts[0].page, 0);
        let bursts = bursts.iter().map(|burst| {
            let (address, offset, len) =
                (hex(burst.address, 8), number(burst.offset), number(burst.bytes));
            quote!(transport::chip::SettingsBurst { address: #address, offset: #offset, len: #len })
        });
        quote! {
            let bursts = &[#(#bursts),*];
            #link.write_settings(transport::chip::Place::#page, bursts)#check;
        }
    }

    pub fn mark_dirty(&self, plane: Plane) -> TokenStream {
        let (matrix, field) = (self.matrix(), plane_field(plane));
        match plane {
            Plane::Scaling => {
                quote!(if let Some(frame) = S::frame(&mut #matrix.scaling) { frame.mark_all_dirty(); })
            }
            Plane::Levels | Plane::Enables => quote!(#matrix.#field.mark_all_dirty();),
        }
    }

    pub fn send_plane(&self, plane: Plane) -> TokenStream {
        let (matrix, field) = (self.matrix(), plane_field(plane));
        let (link, check, sending) =
            (self.borrowed_link(), self.check(), self.runtime(quote!(sending)));
        match (plane, self.matrix_plan().model.frames.map(|frames| number(frames.count))) {
            (Plane::Scaling, _) => {
                let uniform = self.send_uniform_scaling(quote!(#matrix.uniform_scaling));
                quote! {
                    if let Some(frame) = S::frame(&mut #matrix.scaling) {
                        #sending::send_dirty(#link, frame, 0)#check;
                    } else {
                        #uniform
                    }
                }
            }
            (_, None) => quote!(#sending::send_dirty(#link, &mut #matrix.#field, 0)#check;),
            (Plane::Levels, Some(_)) => {
                quote!(#sending::send_dirty_frames(#link, &mut #matrix.levels)#check;)
            }
            (Plane::Enables, Some(copies)) => {
                quote!(#sending::send_to_copies(#link, &mut #matrix.enables, #copies)#check;)
            }
        }
    }

    fn send_uniform_scaling(&self, scaling: TokenStream) -> TokenStream {
        let (link, check, sending) =
            (self.borrowed_link(), self.check(), self.runtime(quote!(sending)));
        let has_fixed_bits =
            self.matrix_plan().layout.scaling.as_ref().is_some_and(|it| it.has_fixed_bits);
        let function = if has_fixed_bits {
            quote!(send_uniform_with_fixed_bits)
        } else {
            quote!(send_uniform)
        };
        quote!(#sending::#function(#link, dots::Scaling, #scaling)#check;)
    }

    pub fn send_next(&self, otherwise: TokenStream) -> TokenStream {
        let (link, check, sending) =
            (self.borrowed_link(), self.check(), self.runtime(quote!(sending)));
        let matrix = self.matrix();
        let send = match self.matrix_plan().model.frames {
            None => quote!(#sending::send_next(#link, &mut #matrix.levels, 0, max_bytes)#check),
            Some(_) => {
                quote!(#sending::send_next_of_frames(#link, &mut #matrix.levels, max_bytes)#check)
            }
        };
        if otherwise.is_empty() {
            quote!(#send;)
        } else {
            quote!(let has_sent = #send; if !has_sent { #otherwise })
        }
    }

    pub fn fill_plane(&self, plane: Plane, copies: u32) -> TokenStream {
        let (link, check, sending) =
            (self.borrowed_link(), self.check(), self.runtime(quote!(sending)));
        let name = match plane {
            Plane::Levels => quote!(Levels),
            Plane::Enables => quote!(Enables),
            Plane::Scaling => {
                let map = self
                    .matrix_plan()
                    .model
                    .map_of(plane)
                    .expect("a step names a plane of the matrix");
                let max = hex(map.max(), 8);
                return self.send_uniform_scaling(quote!(#max));
            }
        };
        let copies = number(copies);
        quote!(#sending::send_full(#link, dots::#name, dots::FULL, #copies)#check;)
    }

    pub fn read_faults(&self, of_one_line: bool) -> TokenStream {
        let (link, check, detection) =
            (self.borrowed_link(), self.check(), self.runtime(quote!(detection)));
        let lines = if of_one_line { quote!(line..line + 1) } else { quote!(faults.lines()) };
        let read = |plane: TokenStream| quote!(#detection::read_faults(#link, dots::#plane, #lines, &mut faults)#check;);
        if !self.matrix_plan().model.detection.as_ref().is_some_and(has_two_results) {
            return read(quote!(Results));
        }
        let (opens, shorts) = (read(quote!(Opens)), read(quote!(Shorts)));
        quote!(if fault == frame_core::Fault::Short { #shorts } else { #opens })
    }
}
