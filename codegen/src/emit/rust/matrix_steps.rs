//! The functions that a matrix's sequences and setters are made of, and the writes of settings.

use proc_macro2::TokenStream;
use quote::quote;

use super::command_calls::Caller;
use super::matrix_type::AnyMatrix;
use super::tokens::{Chain, Side, ident, number, register_type, unsigned};
use super::{field, guards, waits};
use crate::model::{Chip, FieldId, Matrix, RegisterId};
use crate::plan::{MatrixPlan, storage};

/// `|r: &mut Config| { ... }`
pub fn closure(chip: &Chip, register: RegisterId, statements: TokenStream) -> TokenStream {
    let register = register_type(&chip.registers[register]);
    if statements.is_empty() {
        return quote!(|_: &mut #register| {});
    }
    quote!(|r: &mut #register| { #statements })
}

/// `r.set_field(value);`
pub fn set_field(chip: &Chip, field: FieldId, value: TokenStream) -> TokenStream {
    let setter = ident(&format!("set_{}", chip.field(field).name.snake));
    quote!(r.#setter(#value);)
}

/// Gives a field of `r` a code, and every copy of it if it repeats.
pub fn set_code(chip: &Chip, at: FieldId, code: u64) -> TokenStream {
    let field = chip.field(at);
    let mut value = field::constant(chip, field, code);
    if let Some(repeat) = field.repeat {
        let count = number(repeat.count);
        value = quote!([#value; #count]);
    }
    set_field(chip, at, value)
}

/// Gives a field of `r` the code in a `u8`. The field may have an enum, so it goes into the bits.
pub fn set_number(chip: &Chip, at: FieldId, byte: TokenStream) -> TokenStream {
    let register = &chip.registers[at.register];
    let integer = unsigned(register.width());
    let code = match storage(register.width()) {
        8 => byte,
        _ => quote!(#integer::from(#byte)),
    };
    field::insert(quote!(r.bits), code, register, chip.field(at))
}

/// In a method of `Matrix`: changes a setting by `statements`, and ends in the result of that.
pub fn update(
    chip: &Chip,
    register: RegisterId,
    statements: TokenStream,
    side: Side,
) -> TokenStream {
    let (_, wait) = side.keywords();
    let change = closure(chip, register, statements);
    if !guards::exist(chip) {
        return quote!(sequences::update(self, #change)#wait);
    }
    // The register's accessor obeys its write rules.
    let accessor = ident(&chip.registers[register].name.device_method());
    quote! {
        let setting = sequences::prepare_update(self, #change)#wait?;
        self.device.#accessor().write_value(setting)#wait
    }
}

/// Writes the functions of one side that work on any `Matrix` of the chip.
///
/// They are not methods, because a setting may have the name of any of them.
pub struct Functions<'a> {
    pub chip: &'a Chip,
    pub matrix: &'a Matrix,
    pub layout: &'a MatrixPlan,
    pub side: Side,
    pub any: AnyMatrix,
}

impl Functions<'_> {
    /// For the commands in those functions.
    pub fn caller(&self) -> Caller<'_> {
        Caller {
            chip: self.chip,
            side: self.side,
            link: quote!(matrix.device.link),
            check: quote!(?),
            keeps_settings: true,
        }
    }

    pub fn is_stale(&self) -> TokenStream {
        waits::is_stale(self.chip, self.side, quote!(matrix.device.link))
    }

    /// A function of `matrix` and `parameters` that runs `statements` and can fail on the bus.
    pub fn private(
        &self,
        name: TokenStream,
        parameters: TokenStream,
        statements: TokenStream,
    ) -> TokenStream {
        let (asynch, _) = self.side.keywords();
        let AnyMatrix { generics, this } = &self.any;
        quote! {
            #asynch fn #name #generics(matrix: &mut #this, #parameters) -> Result<(), B::Error> {
                #statements
                Ok(())
            }
        }
    }

    /// The same, for the methods of `Matrix` to call.
    pub fn shared(
        &self,
        name: TokenStream,
        parameters: TokenStream,
        statements: TokenStream,
    ) -> TokenStream {
        let function = self.private(name, parameters, statements);
        quote!(pub(super) #function)
    }

    /// The generic parameters of `Matrix`, after those of a register `R`.
    fn with_register(&self) -> TokenStream {
        let chain = Chain::of(self.chip).parameter;
        let mode = self.matrix.scaling.as_ref().map(|_| quote!(, S: ScalingMode));
        quote!(<R: Register<Chip = Chip>, B: Interface #mode #chain>)
    }

    pub fn changed(&self) -> TokenStream {
        let generics = self.with_register();
        let this = &self.any.this;
        let length = Chain::of(self.chip).length;
        quote! {
            /// A setting of each chip, as `change` leaves it.
            #[inline]
            fn changed #generics(matrix: &#this, change: impl Fn(&mut R)) -> [R; #length] {
                let mut values = matrix.device.link.state.shadow_values();
                for value in &mut values {
                    change(value);
                }
                values
            }
        }
    }

    pub fn write(&self) -> TokenStream {
        let (asynch, wait) = self.side.keywords();
        let generics = self.with_register();
        let this = &self.any.this;
        quote! {
            /// Writes a setting as `change` leaves it, and keeps the old value.
            #asynch fn write #generics(
                matrix: &mut #this,
                change: impl Fn(&mut R)
            ) -> Result<(), B::Error> {
                let values = changed(matrix, change);
                matrix.device.link.write_register(R::PLACE, values)#wait
            }
        }
    }

    pub fn update(&self) -> TokenStream {
        let (asynch, wait) = self.side.keywords();
        let generics = self.with_register();
        let this = &self.any.this;
        let mut doc = quote!(#[doc = " Changes a setting of every chip, and keeps it."]);
        let mut name = quote!(update);
        let mut output = quote!(());
        let mut end = quote! {
            matrix.device.link.state.stale = true;
            matrix.device.link.write_register(R::PLACE, values)#wait.map_err(Error::Bus)?;
            matrix.device.link.state.stale = false;
            matrix.device.link.state.set_shadow_values(&values);
            Ok(())
        };
        let check_rules = (!self.chip.rules.is_empty()).then(|| {
            quote! {
                for (mut shadow, value) in matrix.device.link.state.shadows().iter().copied().zip(values) {
                    transport::state::stage(&mut shadow, value, B::KIND, true)?;
                }
            }
        });
        if guards::exist(self.chip) {
            doc = quote!(#[doc = " Gets the chip ready for a new setting, and gives its value."]);
            name = quote!(prepare_update);
            output = quote!(R);
            end = quote!(Ok(values[0]));
        }
        quote! {
            #doc
            pub(super) #asynch fn #name #generics(
                matrix: &mut #this,
                change: impl Fn(&mut R)
            ) -> Result<#output, Error<B::Error>> {
                let values = changed(matrix, change);
                #check_rules
                reload_if_stale(matrix)#wait.map_err(Error::Bus)?;
                #end
            }
        }
    }

    /// The statement that has auto-increment turned on again, if the program has turned it off.
    pub fn keep_auto_increment(&self) -> Option<TokenStream> {
        let condition = self.chip.auto_increment_when.as_ref()?;
        let set = set_code(self.chip, condition.field, self.chip.code_for(condition));
        let change = closure(self.chip, condition.field.register, set);
        Some(quote! {
            if !matrix.device.link.state.shadows().iter().all(dots::auto_increments) {
                let values = changed(matrix, #change);
                matrix.device.link.state.set_shadow_values(&values);
                matrix.device.link.state.stale = true;
            }
        })
    }

    pub fn fill_array(&self) -> TokenStream {
        let (asynch, wait) = self.side.keywords();
        let generics = self.with_register();
        let this = &self.any.this;
        let length = Chain::of(self.chip).length;
        quote! {
            /// Gives every element of an array this value. With no guard, only the bus can fail.
            #asynch fn fill_array #generics(matrix: &mut #this, copy: u8, value: R) -> Result<(), B::Error>
            where
                R::Access: transport::access::Writable,
            {
                match RegArray::<R, B, #length>::new(&mut matrix.device.link, copy).fill(value)#wait {
                    Err(Error::Bus(error)) => Err(error),
                    _ => Ok(()),
                }
            }
        }
    }

    pub fn send_settings(&self) -> TokenStream {
        let (_, wait) = self.side.keywords();
        let mut copy = quote!([shadow]);
        let mut start = quote!(usize::from(burst.offset));
        let mut doc = " Sends bursts to the addresses of `page`.".to_owned();
        if self.side == Side::Blocking {
            copy = quote!([Bytes::ZERO, shadow]);
            start = quote!(size_of::<dots::Shadow>() + #start);
            doc += " The copy has spare bytes before it, for a header.";
        }
        let (integer, address) = if self.has_small_settings() {
            (quote!(u8), quote!(burst.address.into()))
        } else {
            (quote!(u16), quote!(burst.address))
        };
        let statements = quote! {
            let mut copies = matrix.device.link.state.shadows().map(|shadow| #copy);
            for burst in bursts {
                let data = copies.each_mut().map(|copy| copy.as_flattened_mut());
                let place = page.with_address(#address);
                let start = #start;
                let len = usize::from(burst.len);
                matrix.device.link.write_range(place, len, data, start..start + len)#wait?;
            }
        };
        let parameters = quote!(page: Place, bursts: &[Burst]);
        let function = self.private(quote!(send_settings), parameters, statements);
        quote! {
            /// Bytes of the shadow that go to consecutive addresses.
            struct Burst {
                address: #integer,
                offset: #integer,
                len: #integer,
            }

            impl Burst {
                const fn new(address: #integer, offset: #integer, len: #integer) -> Self {
                    Self { address, offset, len }
                }
            }

            #[doc = #doc]
            #function
        }
    }

    /// Whether the table of bursts, which is in flash, can be made of bytes.
    fn has_small_settings(&self) -> bool {
        let settings = || self.chip.registers.iter().filter(|register| register.shadowed);
        let shadow_bytes: u32 = settings().map(|register| register.size).sum();
        shadow_bytes <= 0xFF && settings().all(|register| register.runs[0].address <= 0xFF)
    }
}
