//! The description's sequences, as code. A table would need an interpreter, which costs more flash.

use proc_macro2::TokenStream;
use quote::quote;

use super::matrix_detection::{self, DetectionSteps};
use super::matrix_latch::{self, any_shut_down};
use super::matrix_steps::{Functions, closure, set_code, set_field, set_number};
use super::matrix_type::{AnyMatrix, Names, parameter_name, with_imports};
use super::tokens::{Chain, Side, hex, number, place_call, register_type};
use super::{field, matrix_frames, matrix_planes};
use crate::model::{Chip, FieldId, Header, Matrix, Operand, Plane, RegisterId};
use crate::plan::{Action, MatrixPlan, SettingsBurst};

pub fn file(chip: &Chip, matrix: &Matrix, layout: &MatrixPlan, side: Side) -> TokenStream {
    let functions = Functions { chip, matrix, layout, side, any: AnyMatrix::of(chip, matrix) };
    let sequences = layout.sequences(chip, matrix);
    let mut code = functions.has_unsent();
    code.extend(functions.reset(&sequences.reset));
    code.extend(functions.reload_if_stale(&sequences.load));
    if let Some(detection) = &matrix.detection {
        let steps = DetectionSteps {
            prepare: functions.actions(&sequences.prepare),
            test: functions.actions(&sequences.test),
            finish: functions.actions(&sequences.finish),
        };
        code.extend(matrix_detection::functions(&functions, detection, steps));
    }
    if let Some(latch) = matrix.latch {
        code.extend(matrix_latch::function(&functions, latch));
    }
    if matrix.frames.is_some() {
        code.extend(matrix_frames::take_picture(&functions));
    }
    code.extend(matrix_planes::functions(&functions));

    let has_setters = matrix.shutdown.is_some()
        || matrix.frames.is_some()
        || !matrix.global_current.is_empty()
        || !matrix.settings.is_empty();
    if has_setters {
        code.extend(functions.update());
    }
    let names = Names::of(&code);
    if names.uses("send_settings") {
        code.extend(functions.send_settings());
    }
    if names.uses("fill_array") {
        code.extend(functions.fill_array());
    }
    if names.uses("write") {
        code.extend(functions.write());
    }
    if names.uses("write") || names.uses("changed") {
        code.extend(functions.changed());
    }
    with_imports(code, &side.module())
}

impl Functions<'_> {
    fn has_unsent(&self) -> TokenStream {
        let AnyMatrix { generics, this } = &self.any;
        let mut condition = match self.matrix.frames {
            None => quote!(!matrix.levels.dirty.is_empty()),
            Some(_) => quote! {
                !matrix.picture.dirty.is_empty()
                    || matrix.frames.iter().any(|frame| !frame.dirty.is_empty())
            },
        };
        if self.matrix.latch.is_some() {
            condition.extend(quote!(|| matrix.latch.is_needed(matrix.device.link.state.shadows())));
        }
        quote! {
            /// Whether a flush has anything to send to a chip that is not stale.
            #[inline(always)]
            pub(super) fn has_unsent #generics(matrix: &#this) -> bool {
                #condition
            }
        }
    }

    fn reset(&self, actions: &[Action]) -> TokenStream {
        let finish_wait = self.caller().finish_wait();
        let actions = self.actions(actions);
        let statements = quote! {
            matrix.device.link.state.begin_reset();
            #finish_wait
            #actions
        };
        let delay = parameter_name("delay", &statements);
        let function = self.shared(quote!(reset), quote!(#delay: &mut impl DelayNs), statements);
        quote! {
            /// The first half of `init` and `restore`. `reload_if_stale` does the rest.
            #function
        }
    }

    fn reload_if_stale(&self, load: &[Action]) -> TokenStream {
        let auto_increment = self.keep_auto_increment();
        let is_stale = self.is_stale();
        let load = self.actions(load);
        let note_sent = quote!(matrix.latch.note_sent(matrix.device.link.state.shadows()););
        let latch_is_sent = self.matrix.latch.map(|_| note_sent);
        let mut reload = quote! {
            #load
            matrix.device.link.state.stale = false;
            #latch_is_sent
        };
        let mut inline = TokenStream::new();
        let mut helper = TokenStream::new();
        // Every flush makes the test, so that goes inline. A future would grow by the extra call.
        if self.side == Side::Blocking {
            inline = quote!(#[inline(always)]);
            helper = self.private(quote!(reload), quote!(), reload);
            reload = quote!(reload(matrix)?;);
        }
        let statements = quote! {
            #auto_increment
            if !#is_stale {
                return Ok(());
            }
            #reload
        };
        let function = self.shared(quote!(reload_if_stale), quote!(), statements);
        quote! {
            /// Sends everything, if the chip may hold something else than the matrix.
            #inline
            #function

            #helper
        }
    }

    fn actions(&self, actions: &[Action]) -> TokenStream {
        actions.iter().map(|action| self.action(action)).collect()
    }

    fn action(&self, action: &Action) -> TokenStream {
        let (_, wait) = self.side.keywords();
        match action {
            Action::Wait(0) | Action::RuleWait(0) => TokenStream::new(),
            Action::Wait(time) => {
                let time = number(*time);
                quote!(delay.delay_us(#time)#wait;)
            }
            Action::RuleWait(time) => {
                let time = number(*time);
                quote!(matrix.device.link.wait_us(#time)#wait;)
            }
            Action::Command(id) => self.caller().send_and_wait(&self.chip.commands[*id]),
            Action::RuleCommand(id) => {
                let command = &self.chip.commands[*id];
                let send = self.caller().send(command);
                let pause = self.action(&Action::RuleWait(command.wait_us));
                quote!(#send #pause)
            }
            Action::Write(register, fields) => self.write_step(*register, fields),
            Action::Fill(plane) => self.fill(*plane),
            Action::Send(plane) => self.send(*plane),
            Action::Settings(bursts) => self.settings(bursts),
            Action::IfShutDown(actions) => {
                let actions = self.actions(actions);
                let shadows = quote!(matrix.device.link.state.shadows());
                let is_off = any_shut_down(self.chip, shadows, quote!(dots::is_shut_down));
                quote!(if #is_off { #actions })
            }
        }
    }

    /// `statements`, with `copy` as each copy of the register's page that a sequence writes.
    fn for_each_copy(
        &self,
        register: RegisterId,
        statements: impl Fn(TokenStream) -> TokenStream,
    ) -> TokenStream {
        let copies = self.chip.page_copies(&self.chip.registers[register]);
        if self.matrix.frames.is_none() || copies == 1 {
            return statements(quote!(0));
        }
        let last = number(copies - 1);
        let statements = statements(quote!(copy));
        quote!(for copy in 0..=#last { #statements })
    }

    fn fill(&self, plane: Plane) -> TokenStream {
        let (_, wait) = self.side.keywords();
        let map = self.matrix.map_of(plane).expect("a step names a plane of the matrix");
        let max = hex((1_u32 << map.depth) - 1, map.depth);
        let name = match plane {
            Plane::Scaling => return matrix_planes::send_uniform_scaling(self, quote!(#max)),
            Plane::Levels => quote!(Levels),
            Plane::Enables => quote!(Enables),
        };
        let length = Chain::of(self.chip).length;
        let send = self.for_each_copy(map.register, |copy| {
            quote! {
                frame.dirty.insert_all();
                send_dirty(&mut matrix.device.link, &mut frame, #copy)#wait?;
            }
        });
        // The block keeps the frame out of the rest of a future.
        quote!({
            let mut frame = Frame::<dots::#name, #length>::without_planner();
            let _ = frame.fill(dots::FULL, #max);
            #send
        })
    }

    fn send(&self, plane: Plane) -> TokenStream {
        let (_, wait) = self.side.keywords();
        match plane {
            Plane::Levels if self.matrix.frames.is_some() => quote! {
                for (frame, copy) in matrix.frames.iter_mut().zip(0..=u8::MAX) {
                    frame.dirty.insert_all();
                    send_dirty(&mut matrix.device.link, frame, copy)#wait?;
                }
            },
            Plane::Levels => quote! {
                matrix.levels.pass = None;
                matrix.levels.dirty.insert_all();
                send_dirty(&mut matrix.device.link, &mut matrix.levels, 0)#wait?;
            },
            Plane::Scaling => quote! {
                if let Some(frame) = S::frame(&mut matrix.scaling) {
                    frame.dirty.insert_all();
                }
                send_scaling(matrix)#wait?;
            },
            Plane::Enables => quote! {
                matrix.enables.dirty.insert_all();
                send_enables(matrix)#wait?;
            },
        }
    }

    fn settings(&self, bursts: &[SettingsBurst]) -> TokenStream {
        let (_, wait) = self.side.keywords();
        let send = |bursts: &[SettingsBurst]| {
            let page = place_call(self.chip, Header::Address, bursts[0].page, 0);
            let bursts = bursts.iter().map(|burst| {
                let address = hex(burst.address, 8);
                let offset = number(burst.offset);
                let len = number(burst.bytes);
                quote!(Burst::new(#address, #offset, #len))
            });
            quote! {
                let bursts = const { &[#(#bursts),*] };
                send_settings(matrix, Place::#page, bursts)#wait?;
            }
        };
        bursts.chunk_by(|first, second| first.page == second.page).map(send).collect()
    }

    fn write_step(&self, id: RegisterId, fields: &[(FieldId, Operand)]) -> TokenStream {
        let (_, wait) = self.side.keywords();
        let register = &self.chip.registers[id];
        let statements = fields.iter().map(|&(field, operand)| self.assignment(field, operand));
        if !register.is_array {
            let closure = closure(self.chip, id, statements.collect());
            return quote!(write(matrix, #closure)#wait?;);
        }
        let register = register_type(register);
        let write = self.for_each_copy(id, |copy| quote!(fill_array(matrix, #copy, r)#wait?;));
        quote! {
            let mut r = <#register as Default>::default();
            #(#statements)*
            #write
        }
    }

    /// The statement that gives one field of `r` its value.
    fn assignment(&self, at: FieldId, operand: Operand) -> TokenStream {
        let chip = self.chip;
        match operand {
            Operand::Code(code) => set_code(chip, at, code),
            Operand::Line => set_number(chip, at, quote!(line)),
            Operand::Fault => {
                let detection = self.matrix.detection.as_ref().expect("only a test has `$fault`");
                match detection.tests()[..] {
                    [open, short] if open.code != short.code => {
                        let open = field::constant(chip, chip.field(at), open.code);
                        let short = field::constant(chip, chip.field(at), short.code);
                        let code = quote!(match fault { Fault::Short => #short, _ => #open });
                        set_field(chip, at, code)
                    }
                    _ => set_code(chip, at, detection.tests()[0].code),
                }
            }
        }
    }
}
