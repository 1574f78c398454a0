//! The patterns of each bus, as the functions of `Chip` that lay out a transfer.

use std::collections::BTreeSet;

use proc_macro2::TokenStream;
use quote::quote;

use crate::emit::rust::syntax::tokens::{bus_kind, hex, ident, number};
use crate::model::Header;
use crate::plan::{
    BusPlan, Checksum, Coverage, Direction, Framing, HeaderBits, HeaderField, HeaderRole, Plan,
};

/// The members of `impl Chip`.
pub fn methods(plan: &Plan) -> TokenStream {
    let (put_header, layout, status) = (put_header(plan), layout(plan), status(plan));
    quote!(#put_header #layout #status)
}

/// The arms of a `match (bus, form, is_read)`, for each access that `value` has one for.
fn arms(
    plan: &Plan,
    has_form: bool,
    value: impl Fn(&Framing, Direction) -> Option<TokenStream>,
) -> Vec<TokenStream> {
    // The runtime puts a value into its opcode, and an answer after a wait has no header.
    let as_sent =
        |header| if header == Header::ValueInOpcode { Header::Opcode { bytes: 1 } } else { header };
    let mut headers: BTreeSet<_> = plan.chip.headers().into_iter().map(as_sent).collect();
    headers.insert(Header::None);
    if !plan.chip.is_addressless() {
        headers.insert(Header::Address);
    }
    let mut arms = Vec::new();
    for bus in &plan.buses {
        for &header in &headers {
            let kind = bus_kind(bus.kind);
            let form = has_form.then(|| form(header)).into_iter();
            let start = quote!(chip::Kind::#kind, #(chip::Form::#form,)*);
            let framing = bus.framings.of(header);
            match (value(framing, Direction::Write), value(framing, Direction::Read)) {
                (Some(write), Some(read)) if write.to_string() == read.to_string() => {
                    arms.push(quote!((#start _) => #write))
                }
                (write, read) => {
                    arms.extend(write.map(|write| quote!((#start false) => #write)));
                    arms.extend(read.map(|read| quote!((#start true) => #read)));
                }
            }
        }
    }
    arms
}

fn form(header: Header) -> TokenStream {
    match header {
        Header::Address => quote!(Address),
        Header::Opcode { bytes: 2 } => quote!(WideOpcode),
        Header::Opcode { .. } | Header::ValueInOpcode => quote!(Opcode),
        Header::None => quote!(Bare),
    }
}

fn put_header(plan: &Plan) -> TokenStream {
    let has_form = plan.has_unaddressed_items();
    let arms = arms(plan, has_form, |framing, direction| {
        header(framing.patterns(direction)[0].header().collect())
    });
    if arms.is_empty() {
        return quote! {
            fn put_header(_: chip::Kind, _: chip::Request, _: &Self::Memory, _: &mut [u8]) -> usize { 0 }
        };
    }
    let memory =
        ident(if plan.buses.iter().any(BusPlan::has_straps_in_header) { "memory" } else { "_" });
    let form = has_form.then(|| quote!(request.place.form(),));
    quote! {
        #[inline(always)]
        fn put_header(bus: chip::Kind, request: chip::Request, #memory: &Self::Memory, buffer: &mut [u8]) -> usize {
            match (bus, #form request.is_read) { #(#arms,)* _ => 0 }
        }
    }
}

fn header(fields: Vec<&HeaderField>) -> Option<TokenStream> {
    let mut statements = TokenStream::new();
    let mut bytes = Vec::new();
    for field in &fields {
        let name = ident(match field.role {
            HeaderRole::Command => "command",
            HeaderRole::Address => "address",
            HeaderRole::Control => "control",
            HeaderRole::Opcode => "opcode",
        });
        let value = field_value(field);
        statements.extend(quote!(let #name: u16 = #value;));
        bytes.extend((field.bytes == 2).then(|| quote!((#name >> 8) as u8)));
        bytes.push(quote!(#name as u8));
    }
    (!fields.is_empty()).then(|| quote!({ #statements chip::put_start(buffer, [#(#bytes),*]) }))
}

fn field_value(field: &HeaderField) -> TokenStream {
    // Each term, and whether it needs parentheses beside another.
    let mut terms = Vec::new();
    if field.fixed != 0 || field.bits.is_empty() {
        let fixed = hex(field.fixed, 8);
        terms.push((quote!(#fixed), false));
    }
    let shifted = |(term, is_compound): (TokenStream, bool), lsb: u32| {
        let shift = number(lsb);
        match (lsb, is_compound) {
            (0, _) => (term, is_compound),
            (_, true) => (quote!((#term) << #shift), true),
            (_, false) => (quote!(#term << #shift), true),
        }
    };
    for bits in &field.bits {
        terms.push(match *bits {
            HeaderBits::Address { lsb, width } => match width.filter(|&width| width < u16::BITS) {
                Some(width) => {
                    let mask = hex((1_u32 << width) - 1, 8);
                    shifted((quote!(request.place.address() & #mask), true), lsb)
                }
                None => shifted((quote!(request.place.address()), false), lsb),
            },
            HeaderBits::Page { lsb, unpaged } => {
                let unpaged = number(unpaged);
                shifted(
                    (quote!(u16::from(request.place.page().number().unwrap_or(#unpaged))), false),
                    lsb,
                )
            }
            HeaderBits::Straps => (quote!(u16::from(memory.straps)), false),
            HeaderBits::Burst(bits) => {
                let bits = hex(bits, 8);
                (quote!(if request.is_burst { #bits } else { 0 }), true)
            }
            HeaderBits::Value => unreachable!("the runtime has put the value into the opcode"),
        });
    }
    if let [(only, _)] = &terms[..] {
        return only.clone();
    }
    let terms = terms
        .into_iter()
        .map(|(term, is_compound)| if is_compound { quote!((#term)) } else { term });
    quote!(#(#terms)|*)
}

/// `layout`, if some transfer has more than its header and its data.
fn layout(plan: &Plan) -> Option<TokenStream> {
    let arms = arms(plan, true, |framing, access| {
        let mut members = Vec::new();
        if let Some(checksum) = framing.checksum(access, Direction::Write).map(checksum) {
            members.push(quote!(sent_checksum: #checksum));
        }
        if access == Direction::Read {
            let skipped = number(framing.skipped_bytes());
            members.extend(framing.answers_later().then(|| quote!(answers_later: true)));
            members.extend((framing.skipped_bytes() > 0).then(|| quote!(skipped: #skipped)));
            let checksum = framing.checksum(access, Direction::Read).map(checksum);
            members.extend(checksum.map(|checksum| quote!(answer_checksum: #checksum)));
        }
        let others = (members.len() < 4).then(|| quote!(..chip::Layout::PLAIN));
        (!members.is_empty()).then(|| quote!(chip::Layout { #(#members,)* #others }))
    });
    (!arms.is_empty()).then(|| {
        quote! {
            #[inline(always)]
            fn layout(bus: chip::Kind, request: chip::Request) -> chip::Layout {
                match (bus, request.place.form(), request.is_read) { #(#arms,)* _ => chip::Layout::PLAIN }
            }
        }
    })
}

/// As an `Option<Checksum>` of the runtime.
pub fn checksum(checksum: Checksum) -> TokenStream {
    let [polynomial, initial, final_xor] =
        [checksum.polynomial, checksum.initial, checksum.final_xor].map(|it| hex(it, 8));
    let word_len = match checksum.covers {
        Coverage::EachWord(bytes) => {
            let bytes = number(bytes);
            quote!(Some(#bytes))
        }
        Coverage::Transfer => quote!(None),
    };
    quote!(Some(chip::Checksum { polynomial: #polynomial, initial: #initial, final_xor: #final_xor, word_len: #word_len }))
}

fn status(plan: &Plan) -> Option<TokenStream> {
    let kinds: Vec<_> =
        plan.buses.iter().filter(|bus| bus.has_status()).map(|bus| bus_kind(bus.kind)).collect();
    let has_it = quote!(matches!(bus, #(chip::Kind::#kinds)|*));
    (!kinds.is_empty()).then(|| {
        quote! {
            #[inline(always)]
            fn status(bus: chip::Kind, memory: &mut Self::Memory) -> &mut [u8] {
                if #has_it { &mut memory.status } else { &mut [] }
            }

            fn note_status(bus: chip::Kind, memory: &mut Self::Memory, has_status: bool) {
                memory.has_status = has_status && #has_it;
            }
        }
    })
}
