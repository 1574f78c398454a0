//! Where the steps of a procedure are printed, and how they reach the driver's state from there.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use crate::emit::rust::syntax::tokens::{Side, hex, ident, number, shadow_constant};
use crate::model::Plane;
use crate::plan::{Bits, Flag, Plan, Routine, Test};

/// The function that the steps are in.
#[derive(Clone, Copy, PartialEq)]
pub enum Within {
    /// One of `guards.rs`, with a parameter `link`.
    Guard,
    /// A method of `Device`.
    Device,
    /// A method of a handle, whose member `link` is a reference.
    Handle,
    /// One of `sequences.rs`, with a parameter `matrix`.
    Sequence,
    /// A method of `Matrix`.
    Matrix,
}

#[derive(Clone, Copy)]
pub struct Printer<'a> {
    pub plan: &'a Plan<'a>,
    pub side: Side,
    pub within: Within,
    /// The function fails with an `Error`, and not just with the bus's error.
    pub can_refuse: bool,
}

/// Whether a routine's function fails with an `Error`. The others spare the flash for that.
pub fn can_refuse(routine: Routine) -> bool {
    matches!(routine, Routine::TurnOnBursts | Routine::Flush)
}

impl<'a> Printer<'a> {
    pub fn new(plan: &'a Plan<'a>, side: Side, within: Within) -> Self {
        Self { plan, side, within, can_refuse: true }
    }

    pub fn for_routine(self, routine: Routine) -> Self {
        Self { can_refuse: can_refuse(routine), ..self }
    }

    /// The type of the function's error.
    pub fn error(&self) -> TokenStream {
        if self.can_refuse { quote!(Error<B::Error>) } else { quote!(B::Error) }
    }

    /// What follows a call that can fail only on the bus.
    pub fn check(&self) -> TokenStream {
        let (_, wait) = self.side.keywords();
        if self.can_refuse { quote!(#wait.map_err(Error::Bus)?) } else { quote!(#wait?) }
    }

    pub fn matrix(&self) -> TokenStream {
        if self.within == Within::Matrix { quote!(self) } else { quote!(matrix) }
    }

    pub fn link(&self) -> TokenStream {
        let matrix = self.matrix();
        match self.within {
            Within::Guard => quote!(link),
            Within::Device | Within::Handle => quote!(self.link),
            Within::Sequence | Within::Matrix => quote!(#matrix.device.link),
        }
    }

    /// The link as an argument.
    pub fn borrowed_link(&self) -> TokenStream {
        let link = self.link();
        if matches!(self.within, Within::Guard | Within::Handle) {
            link
        } else {
            quote!(&mut #link)
        }
    }

    pub fn routine_name(&self, routine: Routine) -> Ident {
        match routine {
            Routine::Closing(id) => {
                format_ident!("finish_{}", self.plan.chip.registers[id].name.snake)
            }
            Routine::Resume => ident("resume"),
            Routine::TurnOnBursts => ident("turn_on_bursts"),
            Routine::Reset => ident("reset"),
            Routine::Load => ident("load"),
            Routine::CatchUp => ident("catch_up"),
            Routine::Latch => ident("latch"),
            Routine::Apply(plane) => format_ident!("apply_{}", plane_field(plane)),
            Routine::Flush => ident("flush"),
        }
    }

    pub fn call(&self, routine: Routine) -> TokenStream {
        let name = self.routine_name(routine);
        let matrix = self.matrix();
        let call = if self.plan.device.routines.contains_key(&routine) {
            let module = (self.within != Within::Guard).then(|| quote!(super::guards::));
            let link = self.borrowed_link();
            quote!(#module #name(#link))
        } else if routine == Routine::Flush {
            quote!(Self::flush(self))
        } else {
            let module = (self.within == Within::Matrix).then(|| quote!(sequences::));
            let delay = (routine == Routine::Reset).then(|| quote!(, delay));
            quote!(#module #name(#matrix #delay))
        };
        let check = Self { can_refuse: self.can_refuse && !can_refuse(routine), ..*self }.check();
        quote!(#call #check;)
    }

    /// The offset in the shadow of the byte that has `bits`.
    pub fn offset(&self, bits: Bits) -> TokenStream {
        let start = shadow_constant(&self.plan.chip.registers[bits.register]);
        let byte = number(bits.byte);
        if bits.byte == 0 { quote!(shadow::#start) } else { quote!(shadow::#start + #byte) }
    }

    /// The place of a flag, which is borrowed mutably if it `is_set`.
    pub fn flag(&self, flag: Flag, is_set: bool) -> TokenStream {
        let name = flag_name(self.plan, flag);
        let (link, matrix) = (self.link(), self.matrix());
        match flag {
            Flag::Unfinished(_) if is_set => quote!(#link.state.memory_mut().#name),
            Flag::Unfinished(_) => quote!(#link.state.memory().#name),
            _ => quote!(#matrix.#name),
        }
    }

    pub fn test(&self, test: &Test) -> TokenStream {
        let (link, matrix) = (self.link(), self.matrix());
        let known = |method: &str, bits: Bits, more: TokenStream| {
            let (method, offset, mask) = (ident(method), self.offset(bits), byte(bits.mask));
            quote!(#link.state.known().#method(#offset, #mask #more))
        };
        match test {
            Test::Always(value) => quote!(#value),
            Test::Not(test) => match **test {
                Test::Wanted(bits) => self.compare_wanted(bits, quote!(!=)),
                _ => {
                    let operand = self.operand(test);
                    quote!(!#operand)
                }
            },
            Test::All(tests) => {
                let operands = tests.iter().map(|test| self.operand(test));
                quote!(#(#operands)&&*)
            }
            Test::Any(tests) => {
                let operands = tests.iter().map(|test| self.operand(test));
                quote!(#(#operands)||*)
            }
            Test::SomeChip(test) => {
                let test = self.test(test);
                quote!(#link.state.some_chip_wants(|wanted| #test))
            }
            Test::Wanted(bits) => self.compare_wanted(*bits, quote!(==)),
            Test::Holds(bits) => {
                let value = byte(bits.value);
                known("holds", *bits, quote!(, #value))
            }
            Test::IsKnown(bits) => known("knows", *bits, quote!()),
            Test::Disturbed(bits) => known("is_disturbed", *bits, quote!()),
            Test::IsCopyLost(id) => {
                let offset = shadow_constant(&self.plan.chip.registers[*id]);
                quote!(#link.state.is_copy_lost(shadow::#offset))
            }
            Test::Flag(flag) => self.flag(*flag, false),
            Test::Stale => quote!(#link.is_stale()),
            Test::KeepsSettings => quote!(#link.state.keeps_settings()),
            Test::IsBurst => quote!(is_burst),
            Test::HasDirtyLevels => quote!(#matrix.levels.is_dirty()),
            Test::HasNewPicture => quote!(#matrix.levels.picture.is_dirty()),
        }
    }

    fn operand(&self, test: &Test) -> TokenStream {
        let code = self.test(test);
        if matches!(test, Test::All(_) | Test::Any(_)) { quote!((#code)) } else { code }
    }

    fn compare_wanted(&self, bits: Bits, operator: TokenStream) -> TokenStream {
        let (offset, mask, value) = (self.offset(bits), byte(bits.mask), byte(bits.value));
        let mask = (bits.mask != u8::MAX).then(|| quote!(& #mask));
        quote!(wanted[#offset] #mask #operator #value)
    }
}

pub fn byte(value: u8) -> proc_macro2::Literal {
    hex(value, 8)
}

/// The member of `Memory` or of `Matrix` that holds a flag.
pub fn flag_name(plan: &Plan, flag: Flag) -> Ident {
    match flag {
        Flag::Unfinished(id) => {
            format_ident!("{}_is_unfinished", plan.chip.registers[id].name.snake)
        }
        Flag::LatchDue => ident("latch_is_due"),
        Flag::LatchHeld => ident("latch_is_held"),
        Flag::LatchMissed => ident("latch_was_missed"),
    }
}

/// The member of `Matrix` that holds a plane.
pub fn plane_field(plane: Plane) -> Ident {
    match plane {
        Plane::Levels => ident("levels"),
        Plane::Scaling => ident("scaling"),
        Plane::Enables => ident("enables"),
    }
}
