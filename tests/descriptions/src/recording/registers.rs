//! The calls on registers and arrays.

use num_bigint::BigUint;
use regsmith::model::{Access, Register};

use super::Calls;
use super::samples::{self, change_all, change_one, closure};
use crate::literals::register_type;

impl Calls<'_> {
    pub(super) fn register(&mut self, register: &Register) {
        if register.when.is_some() && self.has_element_calls(register) {
            let (name, element) = self.element(register);
            if register.access.readable() {
                self.full(&format!("{name}.read"), &format!("run({element}.read())"));
            } else {
                let change = change_all(register);
                self.full(&format!("{name}.write"), &format!("run({element}.write({change}))"));
            }
        }
        self.enter_mode(register);
        if self.has_element_calls(register) {
            self.reads(register);
            self.writes(register);
            self.setters(register);
        }
        if register.is_array {
            self.bursts(register);
        }
        self.after = None;
    }

    /// Makes the next calls come after a write that selects a mode which has `register`.
    pub(super) fn enter_mode(&mut self, register: &Register) {
        let Some(when) = &register.when else { return };
        let chip = self.chip;
        let selector = &chip.registers[when.field.register];
        let code = chip.code_for(when);
        let set = samples::set(chip, selector, chip.field(when.field), [code; 2]);
        let body = format!("run({}.write({}))", self.handle(selector), closure(selector, &set));
        self.prepare_with(&format!("{} = {code:#X}", chip.field_path(when.field)), &body);
    }

    /// A chip with no addresses takes only a whole array.
    pub(super) fn has_element_calls(&self, register: &Register) -> bool {
        !(register.is_array && self.chip.is_addressless())
    }

    /// The register or array, in the last copy of its page.
    fn handle(&self, register: &Register) -> String {
        let name = register.name.device_method();
        match self.chip.page_copies(register) {
            1 => self.method(&name, ""),
            copies => self.method(&name, &(copies - 1).to_string()) + ".unwrap()",
        }
    }

    /// The name and the expression of the register, or of an array's last element.
    fn element(&self, register: &Register) -> (String, String) {
        let name = &register.name.snake;
        let handle = self.handle(register);
        if !register.is_array {
            return (name.clone(), handle);
        }
        let last = register.count() - 1;
        (format!("{name}[{last}]"), format!("{handle}.at({last}).unwrap()"))
    }

    fn reads(&mut self, register: &Register) {
        if !register.access.readable() {
            return;
        }
        let (name, element) = self.element(register);
        if self.setup.chain.is_some() {
            return self.full(&format!("{name}.read_each"), &format!("run({element}.read_each())"));
        }
        let read = format!("run({element}.read())");
        self.full(&format!("{name}.read"), &read);
        self.quantities(&format!("{name}.read"), &read, register);
        if echoes_differently(register) {
            let write = format!("run({element}.write_value(value))");
            let body = format!("{read}.unwrap().ok().and_then(|value| {write})");
            self.brief(&format!("{name}.read, write_value"), &body);
        }
    }

    /// The getters for physical quantities, on the value that `call` gives.
    pub(super) fn quantities(&mut self, name: &str, call: &str, register: &Register) {
        for scale in register.fields.iter().filter_map(|field| field.scale.as_ref()) {
            let getter = format!("{}::{}", register_type(register), scale.getter);
            let body = format!("{call}.map(|result| result.map(|r| {getter}(&r)))");
            self.brief(&format!("{name}.{}", scale.getter), &body);
        }
    }

    pub(super) fn writes(&mut self, register: &Register) {
        if !register.access.writable() {
            return;
        }
        let (name, element) = self.element(register);
        let change = change_all(register);
        self.full(&format!("{name}.write"), &format!("run({element}.write({change}))"));
        let one_field = change_one(self.chip, register);
        if register.modifiable() {
            let change = closure(register, &one_field);
            self.full(&format!("{name}.modify"), &format!("run({element}.modify({change}))"));
        }
        if self.setup.chain.is_some() {
            let change = format!("|chip, r| {}(r, chip == 0)", samples::function_name(register));
            self.full(
                &format!("{name}.write_each"),
                &format!("run({element}.write_each({change}))"),
            );
        }
        if self.setup.chain.is_some() && register.modifiable() {
            let change = format!("|chip, r| if chip == 0 {{ {one_field} }}");
            let body = format!("run({element}.modify_each({change}))");
            self.full(&format!("{name}.modify_each"), &body);
        }
    }

    /// A write of the default, and one with each setter alone.
    fn setters(&mut self, register: &Register) {
        if !register.access.writable() {
            return;
        }
        let (name, element) = self.element(register);
        let write = |set: &str| format!("run({element}.write({}))", closure(register, set));
        self.brief(&format!("{name}.write(default)"), &write(""));
        for (field, codes) in samples::settable(self.chip, register) {
            let mut label = field.setter().unwrap();
            if !field.access.is_flag() {
                label += &format!(" {:#X}", codes[0]);
            }
            let set = samples::set(self.chip, register, field, codes);
            self.brief(&format!("{name}.write({label})"), &write(&set));
        }
    }

    fn bursts(&mut self, register: &Register) {
        let name = &register.name.snake;
        let array = self.handle(register);
        let count = register.count();
        let middle = count / 2;
        self.brief(&format!("{name}.at({count})"), &format!("Some({array}.at({count}).map(drop))"));
        if register.access.writable() {
            let values = |len| format!("samples({len}, {})", samples::function_name(register));
            let write = |first, len| format!("run({array}.write_burst({first}, &{}))", values(len));
            self.full(&format!("{name}.write_burst(all)"), &write(0, count));
            self.brief(&format!("{name}.write_burst({middle}..)"), &write(middle, count - middle));
            self.brief(&format!("{name}.write_burst(too many)"), &write(1, count));
            self.brief(&format!("{name}.write_burst(none)"), &write(0, 0));
            self.full(&format!("{name}.fill"), &format!("run({array}.fill({}[0]))", values(1)));
        }
        if !register.access.readable() || self.setup.chain.is_some() {
            return;
        }
        let read = |first, len| {
            let values =
                format!("vec![<{} as Default>::default(); {len}]", register_type(register));
            let read = format!("run({array}.read_burst({first}, &mut values))");
            format!("{{ let mut values = {values}; {read}.map(|result| result.map(|()| values)) }}")
        };
        self.full(&format!("{name}.read_burst(all)"), &read(0, count));
        self.brief(&format!("{name}.read_burst({middle}..)"), &read(middle, count - middle));
        if echoes_differently(register) {
            let set = format!("let r = &mut values[0]; {}", change_one(self.chip, register));
            for (label, change) in [("", ""), (" set in [0],", set.as_str())] {
                let write = format!("{change} run({array}.write_burst(0, &values))");
                let read = read(0, count);
                let body = format!("({read}).unwrap().ok().and_then(|mut values| {{ {write} }})");
                self.brief(&format!("{name}.read_burst,{label} write_burst"), &body);
            }
        }
    }
}

/// Whether a write of what was read may send other bits.
pub fn echoes_differently(register: &Register) -> bool {
    let special = register.action_mask() | register.cleared_by_zero_mask() | register.fixed_mask();
    register.access == Access::ReadWrite && special != BigUint::ZERO
}
