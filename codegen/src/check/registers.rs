//! `[registers]`: width, access and power-on value.

use num_bigint::BigUint;

use super::checker::Checker;
use super::claim::Claim;
use super::fields::Parent;
use super::notes::notes;
use super::reported::{Checked, Reported};
use super::scope::Scope;
use crate::description::{self, At, Number};
use crate::limits;
use crate::model::{Access, ByteOrder, Field, FieldAccess, Name, Register};
use crate::source::Span;

impl Checker<'_> {
    pub(super) fn registers(&mut self) {
        if let Some((key, _)) = self.description.registers.get(limits::REGISTERS) {
            let limit = limits::REGISTERS;
            let message = format!("there are more registers than the limit of {limit}");
            let hint = "describe identical registers as one array with a `count`";
            self.error(key.span, message, hint);
            self.incomplete = true;
            return;
        }
        let mut types = Scope::new("register type");
        let mut covered = 0;
        for (key, written) in self.description.registers.iter() {
            let first_claim = self.claims.len();
            let register = self.register(key, written, &mut types);
            covered += self.claims.get(first_claim).map_or(0, Claim::address_count);
            if covered > limits::ADDRESSES {
                let limit = limits::ADDRESSES;
                let message =
                    format!("the registers cover more addresses than the limit of {limit}");
                self.error(
                    key.span,
                    message,
                    "describe identical pages as one page with a `count`",
                );
                self.incomplete = true;
                break;
            }
            if let Ok(register) = register {
                self.chip.registers.push(register);
            }
        }
        self.chip.registers.sort_by_cached_key(|register| {
            let first = register.runs[0];
            (first.page, first.address, register.name.clone())
        });
        for (id, register) in self.chip.registers.iter().enumerate() {
            self.register_ids.insert(register.name.snake.clone(), id);
        }
    }

    fn register(
        &mut self,
        key: &At<String>,
        written: &description::Register,
        types: &mut Scope,
    ) -> Checked<Register> {
        let name = self.name(key);
        let width = self.optional(&written.width, Self::register_width);
        let name = name?;
        let width = width?.unwrap_or(8);
        let width_span = written.width.as_ref().map_or(key.span, |width| width.span);
        let access = written.access.as_ref().map(|access| access.value).unwrap_or_default();
        let is_array = written.count.is_some() || written.runs.is_some();

        let parent = Parent { name: &name, width, width_span, access };
        // The enums of a register whose name is taken would only repeat that error.
        let named = self.claim_register_name(&name, key.span, types);
        let fields = named.and_then(|()| self.fields(&written.fields, &parent));
        let byte_order = self.byte_order(written, width, width_span);
        let reset = self.optional(&written.reset, |this, reset| {
            this.reset_value(reset, width, fields.as_deref().unwrap_or_default())
        });
        let read_address = self.optional(&written.read_address, |this, address| {
            this.read_address(address, is_array, access)
        });
        let runs = self.runs(key, written, self.chip.addressing.span(width / 8));
        if written.read_clears && !access.readable() {
            let message = "a write-only register cannot be cleared by a read";
            self.error(key.span, message, "correct `access`, or remove `read_clears`");
        }

        let mut register = Register {
            name,
            notes: notes(written),
            runs: runs?,
            is_array,
            read_address: read_address?,
            size: width / 8,
            access,
            read_clears: written.read_clears,
            byte_order: ByteOrder::Big,
            reset: None,
            initial: BigUint::ZERO,
            shadowed: false,
            fields: Vec::new(),
        };
        // The addresses are claimed even if the rest is wrong, so an overlap shows in the same run.
        let address_span = written.address.as_ref().map_or(key.span, |address| address.span);
        self.claims.extend(Claim::register(&register, self.chip.addressing, address_span));

        register.byte_order = byte_order?;
        register.fields = fields?;
        register.reset = reset?;
        register.initial = self.initial_value(&register);
        let needs_copy = access.writable() && !register.modifies_by_reading();
        register.shadowed = needs_copy && self.chip.exists_once(&register);
        Ok(register)
    }

    fn claim_register_name(&mut self, name: &Name, span: Span, types: &mut Scope) -> Checked<()> {
        types.claim(name.type_name(), span, self.errors)?;
        self.device_methods.claim(name.device_method(), span, self.errors)
    }

    fn register_width(&mut self, written: &Number) -> Checked<u32> {
        let bits = self.amount(written, "width", 1..=limits::REGISTER_BITS)?;
        if bits % 8 != 0 {
            let hint = "`width` counts the bits that are transferred, so two bytes are 16; the \
                        `bits` of a field say which of them are used";
            return self.refuse(written.span, "a register is a whole number of bytes", hint);
        }
        Ok(bits)
    }

    fn byte_order(
        &mut self,
        written: &description::Register,
        width: u32,
        span: Span,
    ) -> Checked<ByteOrder> {
        if width == 8 {
            return Ok(ByteOrder::Big);
        }
        if let Some(order) = written.byte_order {
            return Ok(order);
        }
        let device = self.description.device.as_ref().ok_or(Reported)?;
        if let Some(order) = device.byte_order {
            return Ok(order);
        }
        let hint = "here or under `[device]`, add `byte_order = \"big\"` if the most significant \
                    byte is sent first, or \"little\" if the least is";
        self.refuse(span, "a register of several bytes needs a byte order", hint)
    }

    fn read_address(&mut self, address: &Number, is_array: bool, access: Access) -> Checked<u16> {
        if is_array {
            let hint = "describe two arrays: a write-only one, and a read-only one at this address";
            return self.refuse(address.span, "an array cannot have a `read_address`", hint);
        }
        if access != Access::ReadWrite {
            let message = format!("a {} register has only one address", access.label());
            let hint = "put the one that the chip takes in `address`, or correct `access`";
            return self.refuse(address.span, message, hint);
        }
        self.address(address)
    }

    fn reset_value(&mut self, written: &Number, width: u32, fields: &[Field]) -> Checked<BigUint> {
        let value = self.pattern(written, width, &format!("the {width}-bit register"))?;
        for field in fields {
            let Some(values) = self.chip.values_of(field) else { continue };
            if field.codes_in(&value).iter().any(|code| values.forbidden.contains(code)) {
                let name = &field.name.snake;
                let message = format!("the reset value gives `{name}` a forbidden code");
                return self.refuse(written.span, message, "correct `reset` or `forbidden`");
            }
        }
        Ok(value)
    }

    /// The value that `write` starts from.
    fn initial_value(&self, register: &Register) -> BigUint {
        let value = match &register.reset {
            Some(reset) => reset.clone(),
            None => self.lowest_named_codes(register),
        };
        let action_bits = &value & register.action_mask();
        value ^ action_bits
    }

    /// Zero, except in fields where zero has no name and so is not known to be safe.
    fn lowest_named_codes(&self, register: &Register) -> BigUint {
        let mut value = BigUint::ZERO;
        for field in &register.fields {
            if field.access != FieldAccess::Read
                && let Some(values) = self.chip.values_of(field)
                && values.value_of(0).is_none()
            {
                value = field.insert(&value, values.values[0].codes[0]);
            }
        }
        value
    }
}
