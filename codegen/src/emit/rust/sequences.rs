//! The description's sequences, as code. A table would need an interpreter, which costs more flash.

use proc_macro2::TokenStream;
use quote::quote;

use super::field;
use super::tokens::{Chain, Side, command_constant, ident, number, register_type, unsigned};
use crate::model::{Chip, CommandId, Detection, FieldId, Matrix, Operand, Plane, RegisterId, Step};
use crate::plan::{MatrixPlan, storage};

pub fn file(chip: &Chip, matrix: &Matrix, layout: &MatrixPlan, side: Side) -> TokenStream {
    let module = side.module();
    let transport = side.transport();
    let Chain { parameter, argument, length, .. } = Chain::of(chip);
    let sequences = Sequences { chip, matrix, layout, side };
    let reset = sequences.reset();
    let load = sequences.load();
    let detection = matrix.detection.as_ref().map(|detection| sequences.detection(detection));

    let mut root_items = vec![quote!(Chip)];
    if matrix.detection.is_some() {
        root_items.push(quote!(Fault));
    }
    if sequences.all_steps().any(|step| matches!(step, Step::Command(_))) {
        root_items.push(quote!(chip));
    }
    quote! {
        use frame_core::ScalingMode;
        use frame_core::#module::{Driver, Engine};
        use #transport::hal::delay::DelayNs;
        use #transport::{Interface, Link};
        use super::Device;
        use super::super::{#(#root_items),*};

        impl<B: Interface #parameter> Driver<Chip, #length> for Device<B #argument> {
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

/// `|r: &mut Config| { ... }`
pub fn closure(
    chip: &Chip,
    register: RegisterId,
    statements: impl Iterator<Item = TokenStream>,
) -> TokenStream {
    let register = register_type(&chip.registers[register]);
    quote!(|r: &mut #register| { #(#statements)* })
}

/// `r.set_field(value);`
pub fn set_field(chip: &Chip, field: FieldId, value: TokenStream) -> TokenStream {
    let setter = ident(&format!("set_{}", chip.field(field).name.snake));
    quote!(r.#setter(#value);)
}

/// Writes the methods of frame-core's `Driver` for one side.
struct Sequences<'a> {
    chip: &'a Chip,
    matrix: &'a Matrix,
    layout: &'a MatrixPlan,
    side: Side,
}

impl Sequences<'_> {
    fn all_steps(&self) -> impl Iterator<Item = &Step> {
        let detection = self.matrix.detection.iter();
        let detection_steps = detection.flat_map(|it| it.prepare.iter().chain(&it.test));
        self.matrix.reset.iter().chain(&self.matrix.load).chain(detection_steps)
    }

    fn reset(&self) -> TokenStream {
        self.method_with_delay("run_reset", &self.matrix.reset, quote!())
    }

    fn load(&self) -> TokenStream {
        let mut body = TokenStream::new();
        for (index, step) in self.matrix.load.iter().enumerate() {
            body.extend(self.step(step));
            if self.layout.resume_shutdown.after_load_step == Some(index) {
                body.extend(self.resume_shutdown());
            }
        }
        self.method("run_load", quote!(engine), quote!(), body)
    }

    fn detection(&self, detection: &Detection) -> TokenStream {
        let mut methods = self.method_with_delay("run_prepare", &detection.prepare, quote!());
        let line = if detection.line.is_some() { quote!(line) } else { quote!(_) };
        let parameters = quote!(fault: Fault, #line: u8);
        methods.extend(self.method_with_delay("run_test", &detection.test, parameters));
        if self.layout.resume_shutdown.after_detection {
            let body = self.resume_shutdown();
            methods.extend(self.method("run_finish", quote!(engine), quote!(), body));
        }
        methods
    }

    fn method_with_delay(&self, name: &str, steps: &[Step], more: TokenStream) -> TokenStream {
        let uses_engine = steps.iter().any(|step| !matches!(step, Step::WaitUs(_)));
        let engine = if uses_engine { quote!(engine) } else { quote!(_) };
        let uses_delay = steps.iter().any(|step| self.wait_us(step) > 0);
        let delay = if uses_delay { quote!(delay) } else { quote!(_) };
        let body = steps.iter().map(|step| self.step(step)).collect();
        self.method(name, engine, quote!(#delay: &mut impl DelayNs, #more), body)
    }

    fn method(
        &self,
        name: &str,
        engine: TokenStream,
        parameters: TokenStream,
        body: TokenStream,
    ) -> TokenStream {
        let (asynch, _) = self.side.keywords();
        let name = ident(name);
        let length = Chain::of(self.chip).length;
        quote! {
            #asynch fn #name<S: ScalingMode>(
                #engine: &mut Engine<Chip, Self, S, #length>,
                #parameters
            ) -> Result<(), B::Error> {
                #body
                Ok(())
            }
        }
    }

    fn wait_us(&self, step: &Step) -> u32 {
        match step {
            Step::WaitUs(time) => *time,
            Step::Command(id) => self.chip.commands[*id].wait_us,
            _ => 0,
        }
    }

    fn step(&self, step: &Step) -> TokenStream {
        let (_, wait) = self.side.keywords();
        let call = match step {
            Step::WaitUs(0) => return TokenStream::new(),
            Step::WaitUs(time) => {
                let time = number(*time);
                return quote!(delay.delay_us(#time)#wait;);
            }
            Step::Command(id) => self.command(*id),
            Step::Write(register, fields) => self.write(*register, fields),
            Step::Fill(Plane::Levels) => quote!(max_levels()),
            Step::Fill(Plane::Scaling) => quote!(max_scaling()),
            Step::Send(Plane::Levels) => quote!(send_levels()),
            Step::Send(Plane::Scaling) => quote!(send_scaling()),
            Step::Fill(Plane::Enables) | Step::Send(Plane::Enables) => return quote!(), // NEXT
            Step::SendSettings => quote!(send_settings()),
        };
        quote!(engine.#call #wait?;)
    }

    fn resume_shutdown(&self) -> TokenStream {
        let (_, wait) = self.side.keywords();
        let shutdown = self.matrix.shutdown.expect("only a chip that shuts down has this step");
        let register = register_type(&self.chip.registers[shutdown.field.register]);
        quote!(engine.resume_shutdown::<#register>()#wait?;)
    }

    fn command(&self, id: CommandId) -> TokenStream {
        let command = &self.chip.commands[id];
        let constant = command_constant(command);
        if command.wait_us == 0 {
            return quote!(command(chip::#constant));
        }
        let time = number(command.wait_us);
        quote!(command_and_wait(chip::#constant, delay, #time))
    }

    fn write(&self, register: RegisterId, fields: &[(FieldId, Operand)]) -> TokenStream {
        let statements = fields.iter().map(|&(field, operand)| self.assignment(field, operand));
        let closure = closure(self.chip, register, statements);
        if self.chip.registers[register].is_array {
            quote!(write_array(#closure))
        } else {
            quote!(write(#closure))
        }
    }

    /// The statement that gives one field of `r` its value.
    fn assignment(&self, at: FieldId, operand: Operand) -> TokenStream {
        let chip = self.chip;
        let field = chip.field(at);
        match operand {
            Operand::Code(code) => {
                let mut value = field::constant(chip, field, code);
                if let Some(repeat) = field.repeat {
                    let count = number(repeat.count);
                    value = quote!([#value; #count]);
                }
                set_field(chip, at, value)
            }
            Operand::Fault => {
                let detection = self.matrix.detection.as_ref().expect("only a test has `$fault`");
                let open = field::constant(chip, field, detection.open_code());
                let short = field::constant(chip, field, detection.short_code());
                set_field(chip, at, quote!(match fault { Fault::Short => #short, _ => #open }))
            }
            // The field may have an enum, so the number goes straight into the bits.
            Operand::Line => {
                let register = &chip.registers[at.register];
                let integer = unsigned(register.width());
                let line = match storage(register.width()) {
                    8 => quote!(line),
                    _ => quote!(#integer::from(line)),
                };
                field::insert(quote!(r.bits), line, register, field)
            }
        }
    }
}
