//! The functions of `Chip` that lay out a transfer: its header, dummy bytes, checksums and status.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::matrix_type::parameter_name;
use super::memory;
use super::tokens::{bus_kind, hex, number};
use crate::model::{Bus, BusKind, Checksum, Chip, CommandByte, Header};

/// The members of `impl Chip`.
pub fn methods(chip: &Chip) -> TokenStream {
    let mut methods = put_header(chip);
    methods.extend(seal(chip));
    methods.extend(answer_methods(chip));
    methods.extend(data_room(chip));
    methods.extend(status(chip));
    methods
}

/// The functions and constants that those use.
pub fn items(chip: &Chip) -> TokenStream {
    let mut items = TokenStream::new();
    for bus in &chip.buses {
        if !chip.is_addressless() {
            items.extend(header_function(bus));
        }
        if let Some(checksum) = bus.checksum {
            items.extend(checksum_constant(bus, checksum));
        }
    }
    items
}

/// Whether some register, command or buffer is sent with an opcode, or with no header.
pub fn has_unaddressed_items(chip: &Chip) -> bool {
    let registers = chip.registers.iter().map(|register| register.header);
    let commands = chip.commands.iter().map(|command| command.header);
    let buffers = chip.buffers.iter().map(|buffer| buffer.header);
    registers.chain(commands).chain(buffers).any(|header| header != Header::Address)
}

/// A `match bus` with what `arm` gives for each bus. `None` if that is nothing for all of them.
fn by_bus(
    chip: &Chip,
    otherwise: TokenStream,
    arm: impl Fn(&Bus) -> Option<TokenStream>,
) -> Option<TokenStream> {
    let mut arms = Vec::new();
    for bus in &chip.buses {
        if let Some(value) = arm(bus) {
            let kind = bus_kind(bus.kind);
            arms.push(quote!(chip::Kind::#kind => #value));
        }
    }
    if arms.is_empty() { None } else { Some(quote!(match bus { #(#arms,)* _ => #otherwise })) }
}

fn has_command_straps(bus: &Bus) -> bool {
    bus.kind != BusKind::I2c && !bus.straps.is_empty()
}

fn put_header(chip: &Chip) -> TokenStream {
    if chip.is_addressless() {
        return quote! {
            fn put_header(_: chip::Kind, _: chip::Request, _: &Self::Memory, _: &mut [u8]) -> usize {
                0
            }
        };
    }
    let memory = if chip.buses.iter().any(has_command_straps) { quote!(memory) } else { quote!(_) };
    let opcodes = has_unaddressed_items(chip).then(|| {
        quote! {
            match request.target() {
                _ if bus == chip::Kind::Custom => return 0,
                transport::bus::Target::Address { .. } => {}
                transport::bus::Target::Opcode(code) => return chip::put_start(buffer, [code]),
                transport::bus::Target::WideOpcode(code) => {
                    return chip::put_start(buffer, code.to_be_bytes());
                }
                _ => return 0,
            }
        }
    });
    let header = by_bus(chip, quote!(0), |bus| {
        let function = header_name(bus);
        let straps = has_command_straps(bus).then(|| quote!(, memory.straps));
        Some(quote!(chip::put_start(buffer, #function(request #straps))))
    });
    quote! {
        #[inline(always)]
        fn put_header(
            bus: chip::Kind,
            request: chip::Request,
            #memory: &Self::Memory,
            buffer: &mut [u8],
        ) -> usize {
            #opcodes
            #header
        }
    }
}

fn header_name(bus: &Bus) -> Ident {
    format_ident!("{}_header", bus.kind.key())
}

/// The function that gives the bytes before the data of a transfer to an address.
fn header_function(bus: &Bus) -> TokenStream {
    let mut statements = TokenStream::new();
    let mut bytes = Vec::new();
    if let Some(command) = &bus.command_byte {
        let (lets, mut value) = direction_byte(command, "command");
        if has_command_straps(bus) {
            value.extend(quote!(| straps));
        }
        statements.extend(lets);
        bytes.push(value);
    }
    statements.extend(address_field(bus));
    if bus.address_bytes == 2 {
        bytes.push(quote!((address >> 8) as u8));
    }
    bytes.push(quote!(address as u8));
    if let Some(control) = &bus.control_byte {
        let (lets, value) = direction_byte(control, "control");
        statements.extend(lets);
        bytes.push(value);
    }
    let name = header_name(bus);
    let straps = has_command_straps(bus).then(|| quote!(, straps: u8));
    let len = number(bytes.len() as u32);
    quote! {
        #[inline(always)]
        fn #name(request: chip::Request #straps) -> [u8; #len] {
            #statements
            [#(#bytes),*]
        }
    }
}

/// The statements that a command or control byte needs, and then its value.
fn direction_byte(byte: &CommandByte, name: &str) -> (TokenStream, TokenStream) {
    let name = format_ident!("{name}");
    let write = hex(byte.write, 8);
    let read = hex(byte.read, 8);
    let mut statements = if byte.write == byte.read {
        quote!(let #name = #write;)
    } else {
        quote!(let #name = if request.is_read { #read } else { #write };)
    };
    if byte.page_width == 0 {
        return (statements, quote!(#name));
    }
    let unpaged_page = number(byte.unpaged_page);
    statements.extend(quote!(let page = request.place.page().number().unwrap_or(#unpaged_page);));
    let lsb = number(byte.page_lsb);
    let page = if byte.page_lsb == 0 { quote!(page) } else { quote!((page << #lsb)) };
    (statements, quote!(#name | #page))
}

/// Statements that leave the address field, with its flags, in `address`.
fn address_field(bus: &Bus) -> TokenStream {
    let mut address = quote!(request.place.address());
    if let Some(bits) = bus.address_bits {
        let mask = hex((1_u32 << bits.width) - 1, 8);
        let lsb = number(bits.lsb);
        if bits.width < u16::BITS {
            address = quote!(#address & #mask);
        }
        if bits.lsb > 0 {
            address = quote!((#address) << #lsb);
        }
    }
    let flags = [
        (bus.read_flag, quote!(request.is_read)),
        (bus.write_flag, quote!(!request.is_read)),
        (bus.burst_flag, quote!(request.is_burst)),
    ];
    let mut changes = TokenStream::new();
    for (flag, condition) in flags {
        if flag != 0 {
            let flag = hex(flag, 8);
            changes.extend(quote!(if #condition { address |= #flag; }));
        }
    }
    let binding = if changes.is_empty() { quote!(address) } else { quote!(mut address) };
    quote!(let #binding = #address; #changes)
}

fn checksum_name(bus: &Bus) -> Ident {
    format_ident!("{}_CHECKSUM", bus.kind.label())
}

fn checksum_constant(bus: &Bus, checksum: Checksum) -> TokenStream {
    let name = checksum_name(bus);
    let polynomial = hex(checksum.polynomial, 8);
    let initial = hex(checksum.initial, 8);
    let final_xor = hex(checksum.final_xor, 8);
    let word_len = match checksum.word_bytes.map(number) {
        Some(bytes) => quote!(Some(#bytes)),
        None => quote!(None),
    };
    let is_on_i2c = bus.kind == BusKind::I2c;
    quote! {
        const #name: checksum::Checksum = checksum::Checksum {
            polynomial: #polynomial,
            initial: #initial,
            final_xor: #final_xor,
            word_len: #word_len,
            is_on_i2c: #is_on_i2c,
        };
    }
}

/// The address that a checksum on `bus` may cover.
fn i2c_address(bus: &Bus) -> TokenStream {
    if memory::keeps_i2c_address(bus) { quote!(memory.i2c_address) } else { quote!(0) }
}

fn seal(chip: &Chip) -> Option<TokenStream> {
    let body = by_bus(chip, quote!(data.end), |bus| {
        bus.checksum.filter(|checksum| checksum.on_writes)?;
        let checksum = checksum_name(bus);
        let i2c = i2c_address(bus);
        Some(quote!(#checksum.seal(#i2c, request.is_read, buffer, data)))
    })?;
    let memory = parameter_name("memory", &body);
    Some(quote! {
        #[inline]
        fn seal(
            bus: chip::Kind,
            #memory: &Self::Memory,
            request: chip::Request,
            buffer: &mut [u8],
            data: core::ops::Range<usize>,
        ) -> usize {
            #body
        }
    })
}

/// `answer_len` and `unpack`, if an answer on some bus has more than its data.
fn answer_methods(chip: &Chip) -> Option<TokenStream> {
    let read_checksum =
        |bus: &Bus| bus.checksum.filter(|it| it.on_reads).map(|_| checksum_name(bus));
    let checked_len = by_bus(chip, quote!(len), |bus| {
        let checksum = read_checksum(bus)?;
        Some(quote!(#checksum.checked_len(len)))
    });
    let is_right = by_bus(chip, quote!(true), |bus| {
        let checksum = read_checksum(bus)?;
        let i2c = i2c_address(bus);
        Some(quote!(#checksum.unpack(#i2c, sent, answer)))
    });
    let dummy_len = by_bus(chip, quote!(0), |bus| {
        let bytes = number(bus.dummy_bytes);
        (bus.dummy_bytes > 0).then(|| quote!(#bytes))
    });
    if checked_len.is_none() && dummy_len.is_none() {
        return None;
    }

    let request = if dummy_len.is_some() { quote!(request) } else { quote!(_) };
    let sender = if let Some(is_right) = &is_right {
        let memory = parameter_name("memory", is_right);
        quote!(#memory: &Self::Memory, #request: chip::Request, sent: &[u8])
    } else {
        quote!(_: &Self::Memory, #request: chip::Request, _: &[u8])
    };
    let mut answer_len = checked_len.unwrap_or(quote!(len));
    let mut drop_dummies = TokenStream::new();
    if let Some(dummy_len) = dummy_len {
        let dummy_len = quote! {
            let dummy_len = if request.place.is_address() { #dummy_len } else { 0 };
        };
        answer_len = quote!(#dummy_len dummy_len + #answer_len);
        drop_dummies = quote! {
            #dummy_len
            let len = answer.len().saturating_sub(dummy_len);
            for index in 0..len {
                let byte = chip::byte_at(answer, index + dummy_len);
                chip::set_byte(answer, index, byte);
            }
        };
        if is_right.is_some() {
            drop_dummies.extend(quote!(let answer = chip::head(answer, len);));
        }
    }
    let is_right = is_right.unwrap_or(quote!(true));
    Some(quote! {
        #[inline]
        fn answer_len(bus: chip::Kind, #request: chip::Request, len: usize) -> usize {
            #answer_len
        }

        #[inline]
        fn unpack(bus: chip::Kind, #sender, answer: &mut [u8]) -> bool {
            #drop_dummies
            #is_right
        }
    })
}

fn data_room(chip: &Chip) -> Option<TokenStream> {
    let body = by_bus(chip, quote!(room), |bus| {
        let checksum = bus.checksum.map(|_| checksum_name(bus))?;
        Some(quote!(#checksum.data_room(room)))
    })?;
    Some(quote!(fn data_room(bus: chip::Kind, room: usize) -> usize { #body }))
}

fn status(chip: &Chip) -> Option<TokenStream> {
    let body = by_bus(chip, quote!(&mut []), |bus| bus.status.map(|_| quote!(&mut memory.status)))?;
    let is_on_bus =
        chip.buses.iter().filter(|bus| bus.status.is_some()).map(|bus| bus_kind(bus.kind));
    Some(quote! {
        #[inline(always)]
        fn status(bus: chip::Kind, memory: &mut Self::Memory) -> &mut [u8] { #body }

        fn note_status(bus: chip::Kind, memory: &mut Self::Memory, has_status: bool) {
            memory.has_status = has_status && matches!(bus, #(chip::Kind::#is_on_bus)|*);
        }
    })
}
