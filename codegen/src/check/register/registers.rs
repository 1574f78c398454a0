//! `[registers]`: where each is, and what the bus may do with it.

use super::claim::Claim;
use super::contents::{Contents, blank_register};
use crate::check::bus::opcodes::OpcodeKeys;
use crate::check::checker::Checker;
use crate::check::keys::{Key, is_on, key, span_if_on, switch};
use crate::check::notes::notes;
use crate::check::procedure::write_rules::write_rule_keys;
use crate::check::reported::Checked;
use crate::description::{self, At, Number};
use crate::limits;
use crate::model::{Access, Header, Register, Run};
use crate::source::Span;

impl Checker<'_> {
    pub fn registers(&mut self) {
        if let Some((key, _)) = self.description.registers.get(limits::REGISTERS) {
            let limit = limits::REGISTERS;
            let message = format!("there are more registers than the limit of {limit}");
            let hint = "describe identical registers as one array with a `count`";
            self.error(key.span, message, hint);
            self.incomplete = true;
            return;
        }
        let mut covered = 0;
        for (key, written) in self.description.registers.iter() {
            let first_claim = self.claims.len();
            let register = self.register(key, written);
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
            (register.header.is_opcode(), first.page, first.address, register.name.clone())
        });
        for (id, register) in self.chip.registers.iter().enumerate() {
            self.register_ids.insert(register.name.snake.clone(), id);
        }
    }

    fn register(&mut self, key: &At<String>, written: &description::Register) -> Checked<Register> {
        let name = self.name(key);
        let size = self.size_in_bytes(&written.width);
        let access = written.access.as_ref().map(|access| access.value).unwrap_or_default();
        let mut register = blank_register(name?, size?, access);
        register.notes = notes(written);
        register.is_array = written.count.is_some() || written.runs.is_some();
        register.read_clears = written.read_clears;
        register.ignores_writes = is_on(&written.ignores_writes);
        register.partial_writes = is_on(&written.partial_writes);
        register.is_action =
            written.sets_all.is_some() || written.kept.as_ref().is_some_and(|kept| !kept.value);

        // The addresses are claimed even if the rest is wrong, so an overlap shows in the same run.
        let placed = self.place(&mut register, key, written);
        if placed.is_ok() {
            let given = written.address.as_ref().or(written.opcode.as_ref());
            let span = given.map_or(key.span, |address| address.span);
            let extent = self.chip.addresses_per_element(&register);
            self.claims.extend(Claim::register(&register, extent, written.when.is_some(), span));
        }
        let suits_access = self.keys_suit_access(&register, key.span, written);
        // The enums of a register whose name is taken would only repeat that error.
        self.register_types.claim(register.name.type_name(), key.span, self.errors)?;
        self.device_methods.claim(register.name.device_method(), key.span, self.errors)?;
        let contents = Contents {
            span: key.span,
            width: &written.width,
            byte_order: written.byte_order,
            // Without the array's length, a list of values cannot be judged.
            reset: if placed.is_ok() || !register.is_array { &written.reset } else { &None },
            fields: &written.fields,
            is_volatile: written.volatile || written.read_clears,
        };
        self.fill(&mut register, contents)?;
        placed?;
        suits_access?;
        if let Some(span) = span_if_on(&written.value_in_opcode) {
            self.value_fits_in_opcode(&register, span)?;
        }
        register.holds_value =
            access.writable() && !register.is_action && self.chip.exists_once(&register);
        Ok(register)
    }

    /// Gives the register its header and its addresses.
    fn place(
        &mut self,
        register: &mut Register,
        name: &At<String>,
        written: &description::Register,
    ) -> Checked<()> {
        if self.is_addressless {
            return self.place_without_address(register, name.span, written);
        }
        let keys = OpcodeKeys {
            opcode: &written.opcode,
            read_opcode: &written.read_opcode,
            opcode_width: &written.opcode_width,
            access: register.access,
        };
        let mut address_keys = address_keys(written);
        address_keys.push(key("count", &written.count));
        if let Some(opcode) = self.opcode(keys, &address_keys)? {
            let is_in_opcode = is_on(&written.value_in_opcode);
            register.header = if is_in_opcode { Header::ValueInOpcode } else { opcode.header };
            register.runs = vec![Run { page: None, address: opcode.code, count: 1, stride: 1 }];
            register.read_address = opcode.read_code;
            if is_in_opcode && opcode.header != (Header::Opcode { bytes: 1 }) {
                let keys = [switch("value_in_opcode", &written.value_in_opcode)];
                let hint = "if the whole transfer is one byte, add `opcode_width = 8`";
                return self.refuse_keys(&keys, "with an opcode of 16 bits", hint);
            }
            return Ok(());
        }
        self.refuse_without(&[switch("value_in_opcode", &written.value_in_opcode)], "opcode")?;

        let read_address = self.optional(&written.read_address, |this, address| {
            this.read_address(address, register.is_array, register.access)
        });
        let mirror_address = self.optional(&written.mirror_address, Self::address);
        let layout = self.layout(name, written, self.chip.addressing.span(register.size))?;
        register.runs = layout.runs;
        register.read_address = read_address?;
        register.mirror_address = mirror_address?;
        if register.is_array {
            let keys = [key("mirror_address", &written.mirror_address)];
            self.refuse_keys(&keys, "on an array", "only a single register can have a mirror")?;
        }
        if let Some(span) = span_if_on(&written.writable_holes) {
            if layout.holes.is_empty() || !register.access.writable() || !self.chip.burst_writes {
                let hint = "this is for a writable array with `holes`, on a chip that steps to the \
                            next address in a write";
                return self.refuse(span, "no burst can write these holes", hint);
            }
            register.writable_holes = layout.holes;
        }
        Ok(())
    }

    fn place_without_address(
        &mut self,
        register: &mut Register,
        span: Span,
        written: &description::Register,
    ) -> Checked<()> {
        let mut keys = address_keys(written);
        keys.extend([
            key("opcode", &written.opcode),
            key("read_opcode", &written.read_opcode),
            key("opcode_width", &written.opcode_width),
            switch("value_in_opcode", &written.value_in_opcode),
        ]);
        self.refuse_without_addresses(&keys)?;
        let count = self.optional(&written.count, Self::array_length)?.unwrap_or(1);
        if count * register.size > limits::PLANE_BYTES {
            let message = format!("this is over the limit of {} bytes", limits::PLANE_BYTES);
            return self.refuse(span, message, "with no addresses, all of it is one transfer");
        }
        let stride = self.chip.addressing.span(register.size);
        register.header = Header::None;
        register.runs = vec![Run { page: None, address: 0, count, stride }];
        Ok(())
    }

    pub fn read_address(
        &mut self,
        address: &Number,
        is_array: bool,
        access: Access,
    ) -> Checked<u16> {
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

    fn keys_suit_access(
        &mut self,
        register: &Register,
        span: Span,
        written: &description::Register,
    ) -> Checked<()> {
        let access = register.access;
        if written.read_clears && !access.readable() {
            let message = "a write-only register cannot be cleared by a read";
            self.error(span, message, "correct `access`, or remove `read_clears`");
        }
        let mut unsuited = Vec::new();
        if access.writable() {
            unsuited.push(switch("ignores_writes", &written.ignores_writes));
        } else {
            unsuited.push(key("kept", &written.kept));
            unsuited.push(switch("partial_writes", &written.partial_writes));
            unsuited.extend(write_rule_keys(written));
        }
        if access.readable() {
            unsuited.push(key("sets_all", &written.sets_all));
            unsuited.push(switch("value_in_opcode", &written.value_in_opcode));
        }
        let place = format!("on a {} register", access.label());
        self.refuse_keys(&unsuited, &place, "correct `access`, or remove this key")?;
        if let Some(span) = span_if_on(&written.kept)
            && (register.is_action || !self.chip.exists_once(register))
        {
            let hint = "the driver keeps a copy only of a register that exists once, and has no \
                        `sets_all`";
            return self.refuse(span, "this register cannot be kept", hint);
        }
        Ok(())
    }
}

/// The keys that only a register with an address takes.
fn address_keys(written: &description::Register) -> Vec<Key> {
    vec![
        key("address", &written.address),
        key("read_address", &written.read_address),
        key("mirror_address", &written.mirror_address),
        key("page", &written.page),
        key("runs", &written.runs),
        key("stride", &written.stride),
        key("write_row", &written.write_row),
        switch("writable_holes", &written.writable_holes),
        Key { name: "holes", span: written.holes.first().map(|hole| hole.span) },
    ]
}
