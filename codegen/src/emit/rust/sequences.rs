//! The description's sequences, as code. A table would need an interpreter, which costs more flash.

use proc_macro2::TokenStream;
use quote::quote;

use super::field;
use super::tokens::{
    Chain, Side, command_constant, ident, number, register_type, storage, unsigned,
};
use crate::model::{Chip, Detection, FieldId, Matrix, Operand, Plane, RegisterId, Step};

pub fn file(chip: &Chip, matrix: &Matrix, side: Side) -> TokenStream {
    let (module, transport, (asynch, _)) = (side.module(), side.transport(), side.keywords());
    let Chain { parameter, argument, length, .. } = Chain::of(chip);
    let sequence = |name: &str, steps: &[Step], takes_delay: bool, extra: TokenStream| {
        let body: Vec<_> = steps.iter().map(|item| step(chip, matrix, item, side)).collect();
        let waits = |step: &Step| {
            matches!(step, Step::WaitUs(_))
                || matches!(step, Step::Command(id) if chip.commands[*id].wait_us > 0)
        };
        let delay = ident(if steps.iter().any(waits) { "delay" } else { "_" });
        let engine = ident(if steps.iter().all(|step| matches!(step, Step::WaitUs(_))) {
            "_"
        } else {
            "engine"
        });
        let (name, delay) =
            (ident(name), takes_delay.then(|| quote!(#delay: &mut impl hal::delay::DelayNs,)));
        quote! {
            #asynch fn #name<S: ScalingMode>(#engine: &mut Engine<Chip, Self, S, #length>, #delay #extra) -> Result<(), B::Error> {
                #(#body)*
                Ok(())
            }
        }
    };
    let reset = sequence("run_reset", &matrix.reset, true, quote!());
    let load = sequence("run_load", &matrix.load, false, quote!());
    let detection = matrix.detection.as_ref().map(|detection| {
        let line = ident(if detection.line.is_some() { "line" } else { "_" });
        let prepare = sequence("run_prepare", &detection.prepare, true, quote!());
        let test = sequence(
            "run_test",
            &detection.test,
            true,
            quote!(fault: super::super::Fault, #line: u8),
        );
        quote!(#prepare #test)
    });
    quote! {
        use frame_core::ScalingMode;
        use frame_core::#module::{Driver, Engine};
        use #transport::{Interface, Link, hal};
        use super::super::Chip;

        impl<B: Interface #parameter> Driver<Chip, #length> for super::Device<B #argument> {
            type Bus = B;
            type Error = B::Error;

            fn link(&self) -> &Link<Chip, B, #length> {
                &self.link
            }

            fn link_mut(&mut self) -> &mut Link<Chip, B, #length> {
                &mut self.link
            }

            #reset
            #load
            #detection
        }
    }
}

fn step(chip: &Chip, matrix: &Matrix, step: &Step, side: Side) -> TokenStream {
    let (_, wait) = side.keywords();
    let pause = |time: u32| {
        Some(number(time)).filter(|_| time > 0).map(|time| quote!(delay.delay_us(#time)#wait;))
    };
    let (call, time) = match step {
        Step::WaitUs(time) => return quote::ToTokens::into_token_stream(pause(*time)),
        Step::Command(id) => {
            let constant = command_constant(&chip.commands[*id]);
            (quote!(command(super::super::chip::#constant)), chip.commands[*id].wait_us)
        }
        Step::Write(register, fields) => {
            let changes = fields
                .iter()
                .map(|&(field, operand)| change(chip, matrix.detection.as_ref(), field, operand));
            let closure = closure(chip, *register, changes);
            let method =
                ident(if chip.registers[*register].is_array { "write_array" } else { "write" });
            (quote!(#method(#closure)), 0)
        }
        Step::Fill(Plane::Levels) => (quote!(max_levels()), 0),
        Step::Fill(Plane::Scaling) => (quote!(max_scaling()), 0),
        Step::Send(Plane::Levels) => (quote!(send_levels()), 0),
        Step::Send(Plane::Scaling) => (quote!(send_scaling()), 0),
        Step::SendSettings => (quote!(send_settings()), 0),
    };
    let pause = pause(time);
    quote!(engine.#call #wait?; #pause)
}

/// `|r: &mut Config| { ... }`
pub fn closure(
    chip: &Chip,
    register: RegisterId,
    changes: impl Iterator<Item = TokenStream>,
) -> TokenStream {
    let register = register_type(&chip.registers[register]);
    quote!(|r: &mut #register| { #(#changes)* })
}

/// `r.set_field(value);`
pub fn set(chip: &Chip, field: FieldId, value: TokenStream) -> TokenStream {
    let setter = ident(&format!("set_{}", chip.field(field).name.snake));
    quote!(r.#setter(#value);)
}

fn change(
    chip: &Chip,
    detection: Option<&Detection>,
    at: FieldId,
    operand: Operand,
) -> TokenStream {
    let (register, field) = (&chip.registers[at.register], chip.field(at));
    match (operand, detection) {
        (Operand::Code(code), _) => {
            let value = field::constant(chip, field, code);
            match field.repeat.map(|repeat| number(repeat.count)) {
                Some(count) => set(chip, at, quote!([#value; #count])),
                None => set(chip, at, value),
            }
        }
        (Operand::Fault, Some(detection)) => {
            let [open, short] =
                [detection.open, detection.short].map(|code| field::constant(chip, field, code));
            set(chip, at, quote!(match fault { super::super::Fault::Short => #short, _ => #open }))
        }
        _ => {
            let integer = unsigned(register.width());
            let line = if storage(register.width()) == 8 {
                quote!(line)
            } else {
                quote!(#integer::from(line))
            };
            field::insert(quote!(r.bits), line, register, field)
        }
    }
}
