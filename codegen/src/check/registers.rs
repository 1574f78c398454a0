//! `[registers]`: width, access and power-on value.

use num_bigint::BigUint;

use super::Checker;
use super::addresses::Claim;
use super::fields::Holder;
use super::names::Scope;
use super::notes::notes;
use crate::description::{self, At, Number};
use crate::limits;
use crate::model::{ByteOrder, Field, FieldAccess, Register};
use crate::source::Span;

impl Checker<'_> {
    pub(super) fn registers(&mut self) {
        let written = &self.description.registers;
        if let Some((name, _)) = written.get(limits::REGISTERS) {
            let message =
                format!("there are more registers than the limit of {}", limits::REGISTERS);
            self.incomplete = true;
            return self.report(
                name.span,
                message,
                "describe identical registers as one array with a `count`",
            );
        }
        let mut types = Scope::new("register type");
        let mut covered = 0;
        for (key, register) in written.iter() {
            let claimed = self.claims.len();
            let checked = self.one_register(key, register, &mut types);
            covered += self.claims.get(claimed).map_or(0, Claim::size);
            if covered > limits::ADDRESSES {
                let message = format!(
                    "the registers cover more addresses than the limit of {}",
                    limits::ADDRESSES
                );
                self.incomplete = true;
                self.report(
                    key.span,
                    message,
                    "describe identical pages as one page with a `count`",
                );
                break;
            }
            self.chip.registers.extend(checked);
        }
        let order = |register: &Register| {
            (register.runs[0].page, register.runs[0].address, register.name.clone())
        };
        self.chip.registers.sort_by_cached_key(order);
        let names = self.chip.registers.iter().map(|register| register.name.snake.clone());
        self.register_ids = names.zip(0..).collect();
    }

    fn one_register(
        &mut self,
        key: &At<String>,
        written: &description::Register,
        types: &mut Scope,
    ) -> Option<Register> {
        let (name, size) = (self.name(key), self.size(&written.width));
        let (name, size) = (name?, size?);
        let named = types.claim(name.type_name(), key.span, self.diagnostics).and_then(|()| {
            self.device_methods.claim(name.device_method(), key.span, self.diagnostics)
        });
        let access = written.access.as_ref().map(|access| access.value).unwrap_or_default();
        let width_span = written.width.as_ref().map_or(key.span, |width| width.span);
        let holder = Holder { name: &name, width: size * 8, width_span, access };
        let fields = named.and_then(|()| self.fields(&written.fields, &holder));
        let byte_order = self.byte_order(written, size, width_span);
        let reset = self.optional(&written.reset, |this, reset| {
            let value = this.pattern(
                reset,
                reset.span,
                size * 8,
                &format!("the {}-bit register", size * 8),
            )?;
            this.holds_no_forbidden_code(
                &value,
                fields.as_deref().unwrap_or_default(),
                reset.span,
            )?;
            Some(value)
        });
        if written.read_clears && !access.readable() {
            self.report(
                key.span,
                "a write-only register cannot be cleared by a read",
                "remove `read_clears`",
            );
        }

        let is_array = written.count.is_some() || written.runs.is_some();
        let read_address = self.optional(&written.read_address, |this, address| {
            if is_array || !access.readable() || !access.writable() {
                let hint = "it is for a single register that is both read and written; use `address` alone";
                return this.refuse(address.span, "`read_address` cannot be used here", hint);
            }
            this.address(address)
        });
        let runs = self.runs(key, written, self.chip.addressing.span(size))?;
        let mut register = Register {
            name,
            notes: notes(written),
            runs,
            is_array,
            read_address: read_address?,
            size,
            byte_order: byte_order.unwrap_or(ByteOrder::Big),
            access,
            read_clears: written.read_clears,
            reset: None,
            initial: BigUint::ZERO,
            shadowed: false,
            fields: Vec::new(),
        };
        // Claimed even if the rest is wrong, so that an overlap shows in the same run.
        let place = written.address.as_ref().map_or(key.span, |address| address.span);
        self.claims.extend(Claim::register(&register, self.chip.addressing, place));

        (register.fields, register.reset) = (fields?, reset?);
        register.initial = self.initial(&register);
        register.shadowed = self.chip.exists_once(&register)
            && access.writable()
            && !register.modifies_by_reading();
        byte_order.and(Some(register))
    }

    fn size(&mut self, width: &Option<Number>) -> Option<u32> {
        let bits = self.amount_or(width, "width", 8..=limits::REGISTER_BITS, 8)?;
        match width {
            Some(width) if bits % 8 != 0 => {
                let hint = format!(
                    "write {}, and give the field the bits that it uses",
                    bits.next_multiple_of(8)
                );
                self.refuse(width.span, "a register is a whole number of bytes", hint)
            }
            _ => Some(bits / 8),
        }
    }

    fn byte_order(
        &mut self,
        written: &description::Register,
        size: u32,
        span: Span,
    ) -> Option<ByteOrder> {
        let device = self.description.device.as_ref();
        match written.byte_order.or(device.and_then(|device| device.byte_order)) {
            _ if size == 1 => Some(ByteOrder::Big),
            None if device.is_some() => {
                let hint = "add `byte_order = \"big\"` or \"little\", here or under `[device]`";
                self.refuse(span, "a register of several bytes needs a byte order", hint)
            }
            order => order,
        }
    }

    fn holds_no_forbidden_code(
        &mut self,
        value: &BigUint,
        fields: &[Field],
        span: Span,
    ) -> Option<()> {
        for field in fields {
            let forbidden = self.chip.values_of(field).map_or(&[][..], |values| &values.forbidden);
            let is_forbidden = |lsb| {
                let code = field.extract(&(value >> (lsb - field.lsb)));
                forbidden.iter().any(|&bad| code == bad.into())
            };
            if field.lsbs().any(is_forbidden) {
                let message =
                    format!("the reset value gives `{}` a forbidden code", field.name.snake);
                return self.refuse(span, message, "correct `reset` or `forbidden`");
            }
        }
        Some(())
    }

    fn initial(&self, register: &Register) -> BigUint {
        let mut value = register.reset.clone().unwrap_or_default();
        for field in register.fields.iter().filter(|field| field.access != FieldAccess::Read) {
            // With no reset value to go by, zero is only safe if it has a name.
            let unnamed_zero =
                self.chip.values_of(field).filter(|values| values.value_of(0).is_none());
            if let (None, Some(values)) = (&register.reset, unnamed_zero) {
                value = field.insert(&value, values.values[0].codes[0]);
            }
        }
        &value ^ (&value & register.action_mask())
    }
}
