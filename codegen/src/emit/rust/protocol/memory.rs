//! `Memory`: what a device keeps between transfers, besides what the runtime keeps for every chip.

use proc_macro2::TokenStream;
use quote::quote;

use crate::emit::rust::procedure::printer::flag_name;
use crate::model::Chip;
use crate::plan::{BusPlan, Flag, Plan};

/// The struct, unless the chip needs none.
pub fn item(plan: &Plan) -> Option<TokenStream> {
    let mut members = TokenStream::new();
    if plan.buses.iter().any(BusPlan::has_straps_in_header) {
        members.extend(quote! {
            /// The bits that the straps set in the command byte.
            pub straps: u8,
        });
    }
    if plan.buses.iter().any(BusPlan::has_status) {
        members.extend(quote! {
            pub status: [u8; 1],
            /// The last transfer succeeded, and has left that byte.
            pub has_status: bool,
        });
    }
    if keeps_transfer_limit(plan.chip) {
        members.extend(quote!(pub transfer_limit: Option<usize>,));
    }
    for &register in &plan.device.closings {
        let flag = flag_name(plan, Flag::Unfinished(register));
        members.extend(quote! {
            /// A write has begun, and the steps that follow it have not ended.
            pub #flag: bool,
        });
    }
    (!members.is_empty()).then(|| quote!(#[derive(Default)] pub struct Memory { #members }))
}

/// Buffers and groups are never cut, so their calls compare their length with the limit.
pub fn keeps_transfer_limit(chip: &Chip) -> bool {
    !chip.buffers.is_empty() || !chip.groups.is_empty()
}
