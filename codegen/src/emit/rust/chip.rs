//! What the transport needs to know of the chip: framing, commands, the shadow and the rules.

use std::collections::BTreeSet;

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::tokens::{
    byte_array, command_constant, hex, ident, length, number, place, register_type,
};
use super::{docs, field, plane};
use crate::emit::text::markdown;
use crate::model::{Addressing, Bus, BusKind, Chip, Command, Condition, FieldId, RegisterId, Rule};

/// Longer bursts would save few bytes and cost stack, so only a matrix's are.
const LONGEST_ARRAY_BURST: u32 = 256;

/// Where each shadowed register is in the driver's copy.
pub struct Shadow {
    /// In the order in which a matrix sends them: it wakes the chip when all else is set.
    pub order: Vec<RegisterId>,
}

impl Shadow {
    pub fn of(chip: &Chip) -> Self {
        let wakes = chip
            .matrix
            .as_ref()
            .and_then(|matrix| matrix.shutdown)
            .map(|shutdown| shutdown.field.register);
        let mut order: Vec<_> =
            (0..chip.registers.len()).filter(|&id| chip.registers[id].shadowed).collect();
        order.sort_by_key(|&id| Some(id) == wakes);
        Self { order }
    }

    /// The power-on values with `changes`, padded to whole words.
    pub fn bytes(&self, chip: &Chip, changes: &[(FieldId, u64)]) -> Vec<u8> {
        let values = self
            .order
            .iter()
            .flat_map(|&id| chip.registers[id].wire_bytes(&chip.value_with(id, changes)));
        let mut bytes: Vec<u8> = values.collect();
        bytes.resize(bytes.len().next_multiple_of(4), 0);
        bytes
    }
}

pub fn file(chip: &Chip, shadow: &Shadow) -> TokenStream {
    let summary = docs::paragraphs([format!(
        "The {}, as a parameter of generic types.",
        markdown(&chip.name)
    )]);
    let power_on = shadow.bytes(chip, &[]);
    let (shadow_len, power_on) = (length(power_on.len()), byte_array(&power_on));
    let widest = chip.registers.iter().map(|register| register.size).max().unwrap_or(1);
    let header = chip.buses.iter().map(crate::plan::header_bytes).max().unwrap_or(0);
    let (buffer, widest) = (number(header + longest_burst(chip, widest)), number(widest));
    let (byte_addressed, reads, writes) =
        (chip.addressing == Addressing::Byte, chip.burst_reads, chip.burst_writes);
    let protocols = chip.buses.iter().map(protocol);
    let rules = (!chip.rules.is_empty()).then(|| rules(chip));
    let chained = chip.chains().then(|| quote!(impl chip::Chained for Chip {}));
    let commands = chip.commands.iter().map(|item| command(chip, item));
    quote! {
        use transport::chip;

        #summary
        #[derive(Clone, Copy, Debug)]
        pub enum Chip {}

        impl chip::Chip for Chip {
            type Buffer = [u8; #buffer];
            type Shadow = [u8; #shadow_len];
            const POWER_ON: Self::Shadow = #power_on;
            const WIDEST: usize = #widest;
            const BYTE_ADDRESSED: bool = #byte_addressed;
            const BURST_READS: bool = #reads;
            const BURST_WRITES: bool = #writes;
            #(#protocols)*
            #rules
        }

        #chained
        #(#commands)*
    }
}

fn longest_burst(chip: &Chip, widest: u32) -> u32 {
    if !chip.burst_reads && !chip.burst_writes {
        return if chip.addressing == Addressing::Byte { 1 } else { widest };
    }
    let arrays = chip.registers.iter().flat_map(|register| {
        let packed =
            register.runs.iter().filter(|run| run.stride == chip.addresses_per_element(register));
        packed.map(|run| (run.count * register.size).min(LONGEST_ARRAY_BURST))
    });
    let planes = chip.matrix.iter().map(|matrix| plane::longest_block_bytes(chip, matrix));
    arrays.chain(planes).fold(widest, u32::max).max(crate::plan::longest_split_burst(chip))
}

fn protocol(bus: &Bus) -> TokenStream {
    let mut keys = Vec::new();
    if let Some(command) = &bus.command_byte {
        let (write, read, unpaged, lsb) = (
            hex(command.write, 8),
            hex(command.read, 8),
            number(command.unpaged_page),
            number(command.page_lsb),
        );
        let shift = if command.page_width == 0 { quote!(None) } else { quote!(Some(#lsb)) };
        keys.push(quote!(command_byte: Some(chip::CommandByte { write: #write, read: #read, page_shift: #shift, unpaged_page: #unpaged })));
    }
    keys.extend((bus.address_bytes == 2).then(|| quote!(wide_address: true)));
    for (key, flag) in [("read_flag", bus.read_flag), ("write_flag", bus.write_flag)] {
        let (key, literal) = (ident(key), hex(flag, 8));
        keys.extend((flag != 0).then(|| quote!(#key: #literal)));
    }
    if let Some(paging) = &bus.paging {
        let register = hex(paging.register, 8);
        keys.push(quote!(page_register: Some(#register)));
        keys.extend(paging.unlock.map(|unlock| {
            let (register, value) = (hex(unlock.register, 8), hex(unlock.value, 8));
            quote!(unlock: Some((#register, #value)))
        }));
    }
    keys.extend(bus.two_step_read.then(|| quote!(two_step_read: true)));
    const ALL_KEYS: usize = 7;
    let name = ident(&bus.kind.label());
    match keys.len() {
        0 => quote!(),
        ALL_KEYS => quote!(const #name: chip::Protocol = chip::Protocol { #(#keys,)* };),
        _ => {
            quote!(const #name: chip::Protocol = chip::Protocol { #(#keys,)* ..chip::Protocol::PLAIN };)
        }
    }
}

fn command(chip: &Chip, command: &Command) -> TokenStream {
    let (name, place) = (command_constant(command), place(chip, command.page, command.address));
    let value = command.value.map(|value| hex(value, 8));
    let (value, resets) =
        (value.map_or(quote!(None), |value| quote!(Some(#value))), command.resets);
    quote!(pub const #name: chip::Command = chip::Command { place: #place, value: #value, resets: #resets };)
}

/// `let config_bits = ...;`, which [`kept_code`] reads.
pub fn load_kept(chip: &Chip, id: RegisterId) -> TokenStream {
    let (name, register) = (
        format_ident!("{}_bits", chip.registers[id].name.snake),
        register_type(&chip.registers[id]),
    );
    quote!(let #name = <#register as transport::Register>::from_shadow(shadow).bits;)
}

pub fn kept_code(chip: &Chip, at: FieldId) -> TokenStream {
    let register = &chip.registers[at.register];
    let name = format_ident!("{}_bits", register.name.snake);
    field::extract(quote!(#name), register, chip.field(at))
}

fn rules(chip: &Chip) -> TokenStream {
    let conditions = chip.rules.iter().flat_map(|rule| &rule.conditions);
    let registers: BTreeSet<_> = conditions.map(|condition| condition.field.register).collect();
    let loads = registers.into_iter().map(|id| load_kept(chip, id));
    let checks = chip.rules.iter().map(|rule| {
        let holds = |Condition { field, codes }: &Condition| {
            let (code, codes) = (kept_code(chip, *field), codes.iter().map(|&code| number(code)));
            quote!(matches!(#code, #(#codes)|*))
        };
        let on_bus = rule.bus.map(|bus| {
            let kind = match bus {
                BusKind::I2c => quote!(I2c),
                BusKind::Spi => quote!(Spi),
                BusKind::Vsb => quote!(Vsb),
            };
            quote!(bus == chip::Kind::#kind)
        });
        let not_power_on = is_broken_at_power_on(chip, rule).then(|| {
            let differs = rule.conditions.iter().map(|condition| {
                let (code, initial) =
                    (kept_code(chip, condition.field), number(chip.initial_code(condition.field)));
                quote!(!matches!(#code, #initial))
            });
            quote!((strict || #(#differs)||*))
        });
        let (terms, name) = (
            on_bus.into_iter().chain(rule.conditions.iter().map(holds)).chain(not_power_on),
            &rule.name.snake,
        );
        quote!(if #(#terms)&&* { return Some(#name); })
    });
    let used = |name: &str, used: bool| ident(if used { name } else { "_" });
    let bus = used("bus", chip.rules.iter().any(|rule| rule.bus.is_some()));
    let strict = used("strict", chip.rules.iter().any(|rule| is_broken_at_power_on(chip, rule)));
    quote! {
        fn broken_rule(shadow: &Self::Shadow, #bus: chip::Kind, #strict: bool) -> Option<&'static str> {
            #(#loads)*
            #(#checks)*
            None
        }
    }
}

fn is_broken_at_power_on(chip: &Chip, rule: &Rule) -> bool {
    rule.is_broken(|field| chip.initial_code(field))
}
