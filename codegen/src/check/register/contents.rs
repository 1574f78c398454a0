//! What a register or a command's payload holds: its width, fields and power-on value.

use num_bigint::BigUint;

use crate::check::checker::Checker;
use crate::check::field::parent::Parent;
use crate::check::reported::{Checked, Reported};
use crate::description::{self, Named, Number, Numbers, OrList};
use crate::limits;
use crate::model::{
    Access, Bcd, ByteOrder, FieldKind, Header, Name, Notes, Register, Run, WriteRules,
};
use crate::source::Span;

/// The keys that registers and payloads share.
pub struct Contents<'a> {
    /// Where the item is named.
    pub span: Span,
    pub width: &'a Option<Number>,
    pub byte_order: Option<ByteOrder>,
    pub reset: &'a Option<Numbers>,
    pub fields: &'a Named<description::Field>,
    pub is_volatile: bool,
}

/// A single register at address 0, with no fields yet.
pub fn blank_register(name: Name, size: u32, access: Access) -> Register {
    Register {
        name,
        notes: Notes::default(),
        header: Header::Address,
        runs: vec![Run { page: None, address: 0, count: 1, stride: 1 }],
        is_array: false,
        read_address: None,
        mirror_address: None,
        writable_holes: Vec::new(),
        when: None,
        size,
        byte_order: ByteOrder::Big,
        access,
        read_clears: false,
        ignores_writes: false,
        partial_writes: false,
        write_rules: WriteRules::default(),
        is_action: false,
        sets_all: None,
        reset: None,
        element_resets: Vec::new(),
        initial: BigUint::ZERO,
        holds_value: false,
        is_setting: false,
        fields: Vec::new(),
    }
}

impl Checker<'_> {
    pub fn size_in_bytes(&mut self, width: &Option<Number>) -> Checked<u32> {
        Ok(self.optional(width, Self::register_width)?.unwrap_or(8) / 8)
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

    /// Gives the register its byte order, its fields and its power-on value.
    pub fn fill(&mut self, register: &mut Register, written: Contents<'_>) -> Checked<()> {
        let width_span = written.width.as_ref().map_or(written.span, |width| width.span);
        let parent = Parent {
            name: &register.name,
            width: register.width(),
            width_span,
            access: register.access,
            is_volatile: written.is_volatile,
        };
        let fields = self.fields(written.fields, &parent);
        let byte_order = self.byte_order(written.byte_order, register.width(), width_span);
        register.fields = fields.clone().unwrap_or_default();
        let resets = self.optional(written.reset, |this, resets| this.resets(resets, register));
        fields?;
        register.byte_order = byte_order?;
        let resets = resets?.unwrap_or_default();
        register.reset = resets.first().cloned();
        if resets.iter().any(|reset| *reset != resets[0]) {
            register.element_resets = resets;
        }
        register.initial = self.initial_value(register);
        Ok(())
    }

    fn byte_order(&mut self, own: Option<ByteOrder>, width: u32, span: Span) -> Checked<ByteOrder> {
        if width == 8 {
            return Ok(ByteOrder::Big);
        }
        if let Some(order) = own {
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

    fn resets(&mut self, written: &Numbers, register: &Register) -> Checked<Vec<BigUint>> {
        if let OrList::List(list) = &written.value
            && (!register.is_array || list.len() != register.count() as usize)
        {
            let message = "this list does not have one value for each element of an array";
            let hint = "give one number, or as many as the array's `count`";
            return self.refuse(written.span, message, hint);
        }
        self.each(&written.items(), |this, reset| this.reset_value(reset, register))
    }

    fn reset_value(&mut self, written: &Number, register: &Register) -> Checked<BigUint> {
        let width = register.width();
        let value = self.pattern(written, width, &format!("the {width}-bit register"))?;
        for field in register.fields.iter().filter(|field| register.has_field_in(field, &value)) {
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
        match &register.reset {
            Some(reset) => register.at_rest(reset),
            None => register.at_rest(&self.lowest_permitted_codes(register)),
        }
    }

    /// Zero, except in fields where zero has no name or is out of range, and so may not be safe.
    fn lowest_permitted_codes(&self, register: &Register) -> BigUint {
        let mut fields: Vec<_> = register.fields.iter().collect();
        // A field that selects others gets its code before they are looked at.
        fields.sort_by_key(|field| field.when.is_some());
        let mut value = BigUint::ZERO;
        for field in fields {
            if field.access.is_read_only() || !register.has_field_in(field, &value) {
                continue;
            }
            if let FieldKind::Bcd(range) = field.kind {
                value = field.insert(&value, Bcd::encode(range.min));
            } else if let Some(values) = self.chip.values_of(field)
                && values.value_of(0).is_none()
            {
                value = field.insert(&value, values.values[0].codes[0]);
            }
        }
        value
    }
}
