//! The steps of a procedure as straight-line code. A table would need an interpreter, which costs
//! more flash.
//!
//! The data in hand are the variables `piece` and `fill`. What the program has given is in `delay`,
//! `data`, `value`, `frame`, `fault` and `max_bytes`, and a command's output goes to `answer`.

use proc_macro2::TokenStream;
use quote::quote;

use super::printer::{Printer, byte};
use crate::emit::rust::device::uncut;
use crate::emit::rust::syntax::tokens::{
    Chain, byte_array, ident, number, place_of, register_type, shadow_constant, unsigned,
};
use crate::emit::rust::values::field;
use crate::model::{FieldId, RegisterId};
use crate::plan::{Answer, Changes, Data, Message, Note, Operand, Refusal, Step, Timer};
use crate::rust_terms::storage;

impl Printer<'_> {
    pub fn steps(&self, steps: &[Step]) -> TokenStream {
        steps.iter().map(|step| self.step(step)).collect()
    }

    fn step(&self, step: &Step) -> TokenStream {
        let chip = self.plan.chip;
        let (_, wait) = self.side.keywords();
        let (link, check) = (self.link(), self.check());
        match step {
            Step::Transfer => quote!(#link.write_piece(piece, &fill)#check;),
            Step::EachPiece { row, steps } => {
                let row = row.map(number).map_or(quote!(None), |row| quote!(Some(#row)));
                let steps = self.steps(steps);
                quote! {
                    let mut rest = piece;
                    while let Some(piece) = #link.next_piece(&mut rest, #row) { #steps }
                }
            }
            Step::SelectPage => quote!(#link.select_page(piece.place)#check;),
            Step::With { register, changes, steps } => self.with(*register, changes, steps),
            Step::FillArray { register, changes, copies } => {
                let (copies, change) = (number(*copies), self.closure(*register, changes));
                quote!(#link.fill_array(#copies, #change)#check;)
            }
            Step::Refresh(id) | Step::RefreshBits { register: id, .. } => {
                let (transport, link) = (self.side.transport(), self.borrowed_link());
                let (register, chips) =
                    (register_type(&chip.registers[*id]), Chain::of(chip).length);
                let handle = quote!(#transport::Reg::<#register, B, #chips>::new(#link, 0));
                match step {
                    Step::RefreshBits { mask, .. } => {
                        let mask = byte_array(mask);
                        quote!(#handle.refresh_bits(&#mask)#check;)
                    }
                    _ => quote!(#handle.refresh()#wait?;),
                }
            }
            Step::Send(message) => self.message(message),
            Step::Wait { timer, time_us } => {
                let time = number(*time_us);
                match timer {
                    Timer::Caller => quote!(delay.delay_us(#time)#wait;),
                    Timer::Device => quote!(#link.wait_us(#time)#wait;),
                }
            }
            Step::MakeUpWait => quote!(#link.make_up_wait(delay)#check;),
            Step::If { test, then, otherwise } => {
                let (test, then) = (self.test(test), self.steps(then));
                let otherwise = (!otherwise.is_empty()).then(|| self.steps(otherwise)).into_iter();
                quote!(if #test { #then } #(else { #otherwise })*)
            }
            Step::Refuse(Refusal::WrongMode) => quote!(return Err(Error::WrongMode);),
            Step::Refuse(Refusal::UnknownMode) => quote!(return Err(Error::UnknownMode);),
            Step::Refuse(Refusal::UnknownValue) => quote!(return Err(Error::UnknownValue);),
            Step::Call(routine) => self.call(*routine),
            Step::Note(note) => self.note(note),
            Step::CheckRules { register, changes } => {
                let values = self.changed(*register, changes);
                quote!(#values #link.state.check_rules(values, B::KIND)?;)
            }
            Step::Change { register, changes } => {
                let values = self.changed(*register, changes);
                let accessor = ident(&chip.registers[*register].name.device_method());
                quote!(#values Device::#accessor(&mut self.device).store(values)#wait?;)
            }
            Step::SendSettings(bursts) => self.send_settings(bursts),
            Step::SendPlane(plane) => self.send_plane(*plane),
            Step::SendNext { otherwise } => self.send_next(self.steps(otherwise)),
            Step::FillPlane { plane, copies } => self.fill_plane(*plane, *copies),
            Step::EachLine(steps) => {
                let steps = self.steps(steps);
                quote!(for line in faults.lines() { #steps })
            }
            Step::ReadFaults { of_one_line } => self.read_faults(*of_one_line),
        }
    }

    fn with(&self, register: RegisterId, changes: &Changes, steps: &[Step]) -> TokenStream {
        let (link, check) = (self.link(), self.check());
        if steps == [Step::Transfer] {
            let change = self.closure(register, changes);
            return quote!(#link.write_changed(#change)#check;);
        }
        let values = self.changed(register, changes);
        let register = register_type(&self.plan.chip.registers[register]);
        let steps = self.steps(steps);
        // The block keeps these variables from hiding those of the write that this is a step of.
        quote!({
            #values
            let place = <#register as transport::Register>::PLACE;
            let (piece, fill) = transport::chip::Piece::of_register(place, values[0]);
            #steps
        })
    }

    /// The statement that leaves the wanted value of each chip, with `changes`, in `values`.
    fn changed(&self, register: RegisterId, changes: &Changes) -> TokenStream {
        let (link, change) = (self.link(), self.closure(register, changes));
        quote!(let values = #link.state.changed(#change);)
    }

    /// `|r: &mut Config| ...`
    fn closure(&self, register: RegisterId, changes: &Changes) -> TokenStream {
        let register = register_type(&self.plan.chip.registers[register]);
        let statements: Vec<_> =
            changes.iter().map(|&(field, operand)| self.assignment(field, operand)).collect();
        match statements[..] {
            [] => quote!(|_: &mut #register| {}),
            _ => quote!(|r: &mut #register| { #(#statements)* }),
        }
    }

    /// The statement that gives one field of `r` its value, in every copy if it repeats.
    fn assignment(&self, at: FieldId, operand: Operand) -> TokenStream {
        let chip = self.plan.chip;
        let field = chip.field(at);
        let constant = |code| field::constant(chip, field, code);
        let mut value = match operand {
            Operand::Code(code) => constant(code),
            Operand::Fault { open, short } => {
                let (open, short) = (constant(open), constant(short));
                quote!(match fault { frame_core::Fault::Short => #short, _ => #open })
            }
            Operand::Argument => quote!(value),
            Operand::Line => return self.set_number(at, quote!(line)),
            Operand::Frame => return self.set_number(at, quote!(frame)),
        };
        if let Some(count) = field.repeat.map(|repeat| number(repeat.count)) {
            value = quote!([#value; #count]);
        }
        let setter = ident(&format!("set_{}", field.name.snake));
        quote!(r.#setter(#value);)
    }

    /// Gives a field of `r` the code in a `u8`. The field may have an enum, so it goes into the bits.
    fn set_number(&self, at: FieldId, number: TokenStream) -> TokenStream {
        let register = &self.plan.chip.registers[at.register];
        let integer = unsigned(register.width());
        let code =
            if storage(register.width()) == 8 { number } else { quote!(#integer::from(#number)) };
        field::insert(quote!(r.bits), code, register, self.plan.chip.field(at))
    }

    fn message(&self, message: &Message) -> TokenStream {
        let chip = self.plan.chip;
        let (_, wait) = self.side.keywords();
        let (link, check) = (self.link(), self.check());
        let place = place_of(chip, message.header, message.page, message.address);
        let place = quote!(transport::#place);
        let notes: TokenStream = message.on_success.iter().map(|note| self.note(note)).collect();
        let (data, first) = match &message.data {
            Data::Fixed(bytes) => {
                (byte_array(bytes), bytes.first().map(|&it| byte(it)).map(|it| quote!(#it)))
            }
            Data::Input(_) => (quote!(data), Some(quote!(data[0]))),
        };
        let transfer = match (message.answer, message.data.bytes()) {
            (Answer::Output(bytes), sent) => {
                let ask = uncut::ask(self.plan, message.header, sent, bytes);
                let len = number(bytes);
                return quote! {
                    let request = transport::chip::Request::read(#place, false);
                    let answer = #link.#ask(request, &#data, #len)#wait?;
                    #notes
                };
            }
            (Answer::Ignored, _) => quote!(#link.read(#place, 1, 1, |_, _, _| {})),
            (Answer::None, 1) => quote!(#link.write_byte(#place, #first)),
            (Answer::None, len) => {
                let (element, len, chips) =
                    (number(len.max(1)), number(len), Chain::of(chip).length);
                quote!(#link.write(#place, #len, #element, [&#data; #chips]))
            }
        };
        if message.wait_us == 0 {
            return quote!(#transfer #check; #notes);
        }
        let notes = (!notes.is_empty()).then(|| quote!(if result.is_ok() { #notes }));
        let time = number(message.wait_us);
        let to_error = self.can_refuse.then(|| quote!(.map_err(Error::Bus)));
        quote! {
            #link.before_busy(delay)#check;
            let result = #transfer #wait;
            #notes
            #link.wait_while_busy(delay, #time)#wait;
            result #to_error?;
        }
    }

    fn note(&self, note: &Note) -> TokenStream {
        let (link, matrix) = (self.link(), self.matrix());
        let known = quote!(#link.state.known_mut());
        match note {
            Note::Set(flag, test) => {
                let (flag, value) = (self.flag(*flag, true), self.test(test));
                quote!(#flag = #value;)
            }
            Note::Stale => quote!(#link.state.mark_stale();),
            Note::Fresh => quote!(#link.state.mark_fresh();),
            Note::ForgetAll => quote!(#link.state.forget_all();),
            Note::ForgetPage => quote!(#link.state.forget_page();),
            Note::Forget(bits) | Note::Undisturbed(bits) | Note::Learn(bits) => {
                let (offset, mask, value) = (self.offset(*bits), byte(bits.mask), byte(bits.value));
                match note {
                    Note::Forget(_) => quote!(#known.forget(#offset, #mask);),
                    Note::Learn(_) => quote!(#known.learn(#offset, #mask, #value);),
                    _ => quote!(#known.mark_undisturbed(#offset, #mask);),
                }
            }
            Note::Want { register, changes } => {
                let values = self.changed(*register, changes);
                quote!(#values #link.state.want(&values);)
            }
            Note::WantBytes { register, bytes } => {
                let (offset, bytes) =
                    (shadow_constant(&self.plan.chip.registers[*register]), byte_array(bytes));
                quote!(#link.state.want_bytes(shadow::#offset, &#bytes);)
            }
            Note::WantPowerOn => quote!(#link.state.want_power_on();),
            Note::ExpectAnswer => quote!(#link.expect_answer();),
            Note::Dirty(plane) => self.mark_dirty(*plane),
            Note::TakePicture => quote!(#matrix.levels.take_picture();),
            Note::DrawIntoShown => quote!(#matrix.levels.end_swap(#matrix.shown_frame());),
            Note::EndPass => quote!(#matrix.levels.end_pass();),
        }
    }
}
