//! Commands that reset the chip through a field of a register.

use super::write_rules::write_rule_keys;
use crate::check::checker::Checker;
use crate::check::reported::Checked;
use crate::description::{self, At};
use crate::model::{FieldAccess, FieldId, Header, ResetField};

impl Checker<'_> {
    pub fn reset_field(
        &mut self,
        path: &At<String>,
        written: &description::Command,
    ) -> Checked<ResetField> {
        if !written.resets {
            let hint = "add `resets = true`; a field that starts any other action has \
                        `access = \"w\"` and needs no command";
            return self.refuse(path.span, "only a command that resets can have a `field`", hint);
        }
        let id = self.find_single_field(path)?;
        let code = self.optional(&written.value, |this, value| this.code_of(id, value))?;
        let code = code.unwrap_or(1);
        if let Some(cause) = self.obstacle_to_reset(id, code) {
            let message = format!("`{}` cannot reset the chip: {cause}", self.chip.field_path(id));
            let hint = "the command writes its `value` to the field, and every other write sends 0";
            return self.refuse(path.span, message, hint);
        }
        let register = &mut self.chip.registers[id.register];
        register.fields[id.field].write_as = Some(0);
        register.fields[id.field].volatile = true;
        register.initial = register.at_rest(&register.initial);
        let value = register.fields[id.field].insert(&register.fixed_bits(), code);
        Ok(ResetField { field: id, code, data: register.wire_bytes(&value) })
    }

    fn obstacle_to_reset(&self, id: FieldId, code: u64) -> Option<&'static str> {
        let register = &self.chip.registers[id.register];
        let field = self.chip.field(id);
        let mut selectors = register.fields.iter().filter_map(|field| field.when.as_ref());
        let mut registers = self.written_registers().into_iter();
        let has_rules = registers.any(|it| {
            let keys = write_rule_keys(it.written);
            it.id == id.register && keys.iter().any(|key| key.span.is_some())
        });
        let is_cut = register.header == Header::Address
            && !self.chip.burst_writes
            && self.chip.addresses_per_element(register) > 1;
        if code == 0 {
            Some("its `value` is 0")
        } else if !matches!(field.access, FieldAccess::ReadWrite | FieldAccess::Write) {
            Some("it is read-only or a flag")
        } else if field.write_as.is_some() {
            Some("it has `write_as`, or another command")
        } else if self.chip.mode_field() == Some(id) || selectors.any(|it| it.field == id.field) {
            Some("a `when` depends on it")
        } else if has_rules || is_cut || register.header == Header::ValueInOpcode {
            Some("its register is not written in one plain transfer")
        } else {
            None
        }
    }
}
