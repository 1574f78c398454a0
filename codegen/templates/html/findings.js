// What is wrong or odd in a register's value. A finding is { kind, text }.
"use strict";

const findings = (() => {
  function ofCode(field, name, code) {
    const subject = `${name}: code ${codec.binary(code, field.width)}`;
    if (field.enum.forbidden.includes(code)) {
      return { kind: "Forbidden", text: `${subject} is ruled out by the datasheet.` };
    }
    const named = codec.namedValue(field, code);
    if (!named) {
      return { kind: "Unnamed", text: `${subject} has no name, so no setter writes it.` };
    }
    if (named.codes[0] === code) return null;
    const written = codec.binary(named.codes[0], field.width);
    const text = `${subject} means ${named.name}, which is written as ${written}.`;
    return { kind: "Alias", text };
  }

  function ofDecimal(field, code) {
    if (codec.decimal(field, code) !== null) return null;
    const { min, max } = field.bcd;
    const bits = codec.hex(code, field.width);
    return { kind: "Unnamed", text: `${field.name}: ${bits} is no number from ${min} to ${max}.` };
  }

  function ofFixedBits(register, value) {
    const written = codec.asWritten(register, value);
    if (written === value) return null;
    const bits = codec.hex(codec.withOpcode(register, written), register.width);
    return { kind: "Fixed", text: `Some bits are always written alike, so a write sends ${bits}.` };
  }

  function ofUnusedBits(register, initial, value) {
    const unusual = (value ^ initial) & ~codec.maskOfFields(register);
    if (unusual === 0n) return null;
    const bits = codec.hex(unusual, register.width);
    const text = `Bits ${bits} are in no field, and differ from their usual value.`;
    return { kind: "Unused", text };
  }

  function ofRule(rule, register, value) {
    const otherFields = [];
    for (const condition of rule.conditions) {
      if (condition.register !== register.name) {
        otherFields.push(`${condition.register}.${condition.field}`);
        continue;
      }
      const field = register.fields.find(({ name }) => name === condition.field);
      const [code] = codec.codesOf(field, value);
      if (!condition.codes.includes(String(code))) return null;
    }
    const name = rule.bus ? `the rule ${rule.name} on ${rule.bus}` : `the rule ${rule.name}`;
    if (otherFields.length === 0) {
      return { kind: "Forbidden", text: `This breaks ${name}. ${rule.doc}`.trim() };
    }
    const text = `This may break ${name}, depending on ${otherFields.join(" and ")}. ${rule.doc}`;
    return { kind: "Rule", text: text.trim() };
  }

  function of(register, { initial, value }) {
    const found = [];
    const fields = register.fields.filter((field) => codec.exists(field, value));
    for (const field of fields.filter((field) => field.bcd)) {
      found.push(ofDecimal(field, codec.codesOf(field, value)[0]));
    }
    for (const field of fields.filter((field) => field.enum)) {
      for (const [copy, code] of codec.codesOf(field, value).entries()) {
        const name = field.repeats ? `${field.name}[${copy}]` : field.name;
        found.push(ofCode(field, name, code));
      }
    }
    found.push(ofFixedBits(register, value));
    found.push(ofUnusedBits(register, initial, value));
    for (const rule of register.rules) found.push(ofRule(rule, register, value));
    return found.filter((finding) => finding !== null);
  }

  return { of };
})();
