//! The code in `guards.rs` that obeys write rules, and that writes other registers on the way.

use std::collections::BTreeSet;

use num_bigint::BigUint;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::command_calls::Caller;
use super::memory;
use super::tokens::{Side, hex, length, number, register_type, shadow_constant};
use crate::model::{Addressing, Chip, Condition, FieldId, Operand, Register, RegisterId, Step};
use crate::plan::{has_closing_transfers, puts_back_always, registers_on_the_way};

pub struct WriteRules<'a> {
    pub chip: &'a Chip,
    pub side: Side,
    /// The guard of each register.
    pub guards: &'a [Option<Ident>],
}

impl WriteRules<'_> {
    /// The members of `Guard` that write a register which has rules.
    pub fn write(&self, register: &Register) -> TokenStream {
        let (asynch, wait) = self.side.keywords();
        let rules = &register.write_rules;
        let refreshes = registers_on_the_way(register).into_iter().map(|id| self.refresh(id));
        let count = self.piece_len(register);

        let mut before = TokenStream::new();
        let mut after = self.wait(rules.wait_us);
        if has_closing_transfers(register) {
            let flag = memory::unfinished_flag(register);
            before.extend(quote!(link.state.memory.#flag = true;));
            after.extend(self.finish(register));
        } else {
            after.extend(self.steps(register, &rules.after));
        }
        if let Some(when) = &rules.when {
            before.extend(self.make_hold(when, quote!()));
        }
        before.extend(self.steps(register, &rules.before));
        quote! {
            const HAS_WRITE_RULES: bool = true;

            #asynch fn write<B: Interface>(
                link: &mut Link<Chip, B, 1>,
                mut place: transport::chip::Place,
                len: usize,
                element: usize,
                mut fill: impl FnMut(usize, usize, &mut [u8]),
            ) -> Result<(), Error<B::Error>> {
                #(#refreshes)*
                let mut done = 0;
                while done < len {
                    #count
                    #before
                    let piece = |chip, offset, room: &mut [u8]| fill(chip, done + offset, room);
                    link.write_with(place, count, element, piece)#wait.map_err(Error::Bus)?;
                    #after
                    done += count;
                    place = Link::<Chip, B, 1>::advance(place, count, element);
                }
                Ok(())
            }
        }
    }

    /// Statements that leave the data bytes of the next transfer in `count`.
    fn piece_len(&self, register: &Register) -> TokenStream {
        let fitting = quote!(link.piece_len(place, len - done, element, false));
        let Some(row) = register.write_rules.row else {
            return quote!(let count = #fitting;);
        };
        let addresses = number(row);
        let mut left_in_row = quote!(#addresses - usize::from(place.address()) % #addresses);
        if row == 1 {
            left_in_row = quote!(1);
        }
        let bytes = match self.chip.addressing {
            Addressing::Byte => quote!(left_in_row),
            Addressing::Register => quote!(left_in_row * element),
        };
        quote! {
            let left_in_row = #left_in_row;
            let count = #fitting.min(#bytes);
        }
    }

    /// The call that runs the steps after a write of `register`, and puts `write_when` back.
    pub fn finish(&self, register: &Register) -> TokenStream {
        let (_, wait) = self.side.keywords();
        let function = format_ident!("finish_{}", register.name.snake);
        quote!(#function(link)#wait?;)
    }

    /// The call that makes the driver's copy of a register what the chip holds, as `modify` would.
    pub fn refresh(&self, id: RegisterId) -> TokenStream {
        let (_, wait) = self.side.keywords();
        let register = &self.chip.registers[id];
        if register.modifies_by_reading() {
            let function = format_ident!("refresh_{}", register.name.snake);
            return quote!(#function(link)#wait?;);
        }
        let offset = shadow_constant(register);
        quote!(link.state.require_known(shadow::#offset)?;)
    }

    pub fn turn_on_auto_increment(&self, when: &Condition) -> TokenStream {
        let id = when.field.register;
        let value_type = register_type(&self.chip.registers[id]);
        let refresh = self.refresh(id);
        let keep = quote! {
            link.state.set_shadow_values::<#value_type>(&[transport::Register::from_bytes(bytes)]);
        };
        let make_hold = self.make_hold(when, keep);
        quote!(#refresh #make_hold)
    }

    /// Statements that write a register so that `when` holds, if need be, and then run `then`.
    fn make_hold(&self, when: &Condition, then: TokenStream) -> TokenStream {
        let id = when.field.register;
        let copy = self.copy_of(id);
        let holds = memory::holds(self.chip, when);
        let changes = self.changes(id, &[(when.field, self.chip.code_for(when))]);
        let put = self.put(id);
        // The copy of a register that cannot be read may still be a guess at its power-on value.
        let is_sure = self.chip.registers[id].modifies_by_reading();
        let doubt = (!is_sure).then(|| quote!(|| !link.state.is_authoritative()));
        quote! {
            let mut bytes = #copy;
            let holds = #holds;
            if !holds #doubt {
                #changes
                #put
                #then
            }
        }
    }

    fn steps(&self, register: &Register, steps: &[Step]) -> TokenStream {
        let check = quote!(.map_err(Error::Bus)?);
        let caller = Caller {
            chip: self.chip,
            side: self.side,
            link: quote!(link),
            check,
            keeps_settings: false,
        };
        let mut statements = TokenStream::new();
        for step in steps {
            match step {
                Step::WaitUs(time) => statements.extend(self.wait(*time)),
                Step::Command(id) => {
                    let command = &self.chip.commands[*id];
                    statements.extend(caller.send(command));
                    statements.extend(self.wait(command.wait_us));
                }
                Step::Write(id, fields) => {
                    statements.extend(self.write_step(register, *id, fields))
                }
                Step::Fill(_) | Step::Send(_) | Step::SendSettings => {
                    unreachable!("only a matrix has such steps")
                }
            }
        }
        statements
    }

    fn write_step(
        &self,
        register: &Register,
        id: RegisterId,
        fields: &[(FieldId, Operand)],
    ) -> TokenStream {
        let mut codes = Vec::new();
        // A step that writes the register of `write_when` must keep that true.
        if let Some(when) = register.write_rules.when.as_ref().filter(|it| it.field.register == id)
        {
            codes.push((when.field, self.chip.code_for(when)));
        }
        for &(field, operand) in fields {
            if let Operand::Code(code) = operand {
                codes.push((field, code));
            }
        }
        let copy = self.copy_of(id);
        let changes = self.changes(id, &codes);
        let put = self.put(id);
        let binding = if changes.is_empty() { quote!(bytes) } else { quote!(mut bytes) };
        quote!(let #binding = #copy; #changes #put)
    }

    fn wait(&self, time: u32) -> TokenStream {
        let (_, wait) = self.side.keywords();
        let microseconds = number(time);
        if time == 0 { quote!() } else { quote!(link.wait_us(#microseconds)#wait;) }
    }

    /// The bytes of the driver's copy of a register.
    fn copy_of(&self, id: RegisterId) -> TokenStream {
        let register = &self.chip.registers[id];
        let size = number(register.size);
        let offset = shadow_constant(register);
        quote!(transport::chip::bytes_at::<[u8; #size]>(&link.state.shadows()[0], shadow::#offset))
    }

    /// Statements that give fields their codes in the array `bytes`.
    fn changes(&self, id: RegisterId, codes: &[(FieldId, u64)]) -> TokenStream {
        let register = &self.chip.registers[id];
        let mut mask = BigUint::ZERO;
        let mut ones = BigUint::ZERO;
        for &(field, code) in codes {
            mask |= self.chip.field(field).mask();
            ones = self.chip.field(field).insert(&ones, code);
        }
        let zeros = register.wire_bytes(&(mask ^ &ones));
        let mut statements = TokenStream::new();
        for (index, (zeros, ones)) in zeros.into_iter().zip(register.wire_bytes(&ones)).enumerate()
        {
            let index = length(index);
            if zeros != 0 {
                let kept = hex(!zeros, 8);
                statements.extend(quote!(bytes[#index] &= #kept;));
            }
            if ones != 0 {
                let ones = hex(ones, 8);
                statements.extend(quote!(bytes[#index] |= #ones;));
            }
        }
        statements
    }

    /// The call that writes `bytes` to a register, and leaves its copy as it is.
    fn put(&self, id: RegisterId) -> TokenStream {
        let (_, wait) = self.side.keywords();
        let function = format_ident!("put_{}", self.chip.registers[id].name.snake);
        quote!(#function(link, bytes)#wait?;)
    }

    /// The functions that the calls above name.
    pub fn helpers(&self) -> TokenStream {
        let chip = self.chip;
        let mut functions = TokenStream::new();
        let mut written: BTreeSet<_> =
            chip.registers.iter().flat_map(registers_on_the_way).collect();
        written.extend(chip.auto_increment_when.iter().map(|when| when.field.register));
        for (id, register) in chip.registers.iter().enumerate() {
            let is_selector = chip.mode_field().is_some_and(|field| field.register == id);
            if has_closing_transfers(register) {
                functions.extend(self.finish_function(register));
            }
            if (is_selector || written.contains(&id)) && register.modifies_by_reading() {
                functions.extend(self.refresh_function(id));
            }
            if written.contains(&id) {
                functions.extend(self.put_function(id));
            }
        }
        functions
    }

    fn function(&self, name: Ident, parameters: TokenStream, body: TokenStream) -> TokenStream {
        let (asynch, _) = self.side.keywords();
        quote! {
            #asynch fn #name<B: Interface>(
                link: &mut Link<Chip, B, 1>,
                #parameters
            ) -> Result<(), Error<B::Error>> {
                #body
                Ok(())
            }
        }
    }

    fn finish_function(&self, register: &Register) -> TokenStream {
        let mut body = self.steps(register, &register.write_rules.after);
        if let Some(when) = &register.write_rules.when {
            let copy = self.copy_of(when.field.register);
            let put = self.put(when.field.register);
            let holds = memory::holds(self.chip, when);
            body.extend(quote!(let bytes = #copy;));
            if puts_back_always(register) {
                body.extend(put);
            } else {
                body.extend(quote!(let held_before = #holds; if !held_before { #put }));
            }
        }
        let flag = memory::unfinished_flag(register);
        body.extend(quote!(link.state.memory.#flag = false;));
        self.function(format_ident!("finish_{}", register.name.snake), quote!(), body)
    }

    fn refresh_function(&self, id: RegisterId) -> TokenStream {
        let (_, wait) = self.side.keywords();
        let transport = self.side.transport();
        let register = &self.chip.registers[id];
        let value_type = register_type(register);
        let copy = self.copy_of(id);
        let mut note =
            memory::note(self.chip, id, &quote!(link.state.memory), quote!(Some(&bytes)));
        if !note.is_empty() {
            note = quote!(let bytes = #copy; #note);
        }
        let body = quote! {
            if !link.state.is_authoritative() {
                let value = #transport::Reg::<#value_type, B>::new(link, 0).read()#wait?;
                link.state.set_shadow_values(&[value]);
                #note
            }
        };
        self.function(format_ident!("refresh_{}", register.name.snake), quote!(), body)
    }

    fn put_function(&self, id: RegisterId) -> TokenStream {
        let (_, wait) = self.side.keywords();
        let register = &self.chip.registers[id];
        let value_type = register_type(register);
        let size = number(register.size);
        let memory = quote!(link.state.memory);
        let forget = memory::note(self.chip, id, &memory, quote!(None));
        let note = memory::note(self.chip, id, &memory, quote!(Some(&bytes)));
        let guard = self.guards[id].as_ref().map_or(quote!(()), |name| quote!(#name));
        let body = quote! {
            let place = <#value_type as transport::Register>::PLACE;
            let fill = |_, done, room: &mut [u8]| {
                transport::chip::copy(room, transport::chip::tail(&bytes, done));
            };
            #forget
            <#guard as Guard<Chip, 1>>::write(link, place, #size, #size, fill)#wait?;
            #note
        };
        let name = format_ident!("put_{}", register.name.snake);
        self.function(name, quote!(bytes: [u8; #size]), body)
    }
}
