// The Rust that writes or reads a register's value.
"use strict";

const rust = (() => {
  const BUILT_IN_WIDTHS = [8, 16, 32, 64, 128];

  function literal(field, code) {
    if (field.kind === "bool") return String(code === 1n);
    if (field.kind === "enum") return `${field.enum.name}::${codec.namedValue(field, code).name}`;
    if (field.kind === "bcd") return `${field.bcd.name}::new(${codec.decimal(field, code)})?`;
    if (field.kind === "bytes") {
      const bytes = codec.bytes(code, field.width).map((byte) => "0x" + byte);
      return `[${bytes.join(", ")}]`;
    }
    const isSigned = field.kind === "signed";
    const number = isSigned ? codec.formatNumber(code, field) : codec.hex(code, field.width);
    if (BUILT_IN_WIDTHS.includes(field.width)) return number;
    return `${integerType(field)}::new(${number})`;
  }

  /** @type {(field: Field) => string} */
  function integerType(field) {
    return `${field.kind === "signed" ? "i" : "u"}${field.width}`;
  }

  /**
   * The path in the crate of the type that a literal of the field names, if it names one.
   * @type {(field: Field) => string | null}
   */
  function typePath(field) {
    if (field.kind === "enum") return `values::${field.enum.name}`;
    if (field.kind === "bcd") return field.bcd.name;
    const isInteger = field.kind === "signed" || field.kind === "unsigned";
    if (!isInteger || BUILT_IN_WIDTHS.includes(field.width)) return null;
    return `arbitrary_int::${integerType(field)}`;
  }

  // The value of a field, which is an array if the field repeats.
  function fieldValue(field, codes) {
    const literals = codes.map((code) => literal(field, code));
    if (!field.repeats) return literals[0];
    if (new Set(literals).size === 1) return `[${literals[0]}; ${codes.length}]`;
    return `[${literals.join(", ")}]`;
  }

  function isNamed(field, codes) {
    if (field.bcd) return codec.decimal(field, codes[0]) !== null;
    return !field.enum || codes.every((code) => codec.namedValue(field, code));
  }

  function closure(setters) {
    if (setters.length === 0) return "|_| {}";
    if (setters.length === 1) return `|r| ${setters[0]}`;
    const lines = setters.map((setter) => `    ${setter};\n`);
    return `|r| {\n${lines.join("")}}`;
  }

  function leastCode(field) {
    if (field.bcd) return BigInt(`0x${field.bcd.min}`);
    return field.enum ? field.enum.values[0].codes[0] : 0n;
  }

  // What the setter of a field with a `when` does to the other bits. It makes the field exist, and
  // leaves no bits behind that had another meaning.
  function select(register, field, value) {
    const { field: selector, codes, writtenCode } = field.when;
    const siblings = register.fields.filter((other) => other.when?.field === selector);
    if (!codec.exists(field, value)) {
      const before = value;
      value = codec.withCode(value, selector, writtenCode);
      for (const other of siblings) {
        const appears = !codec.exists(other, before) && codec.exists(other, value);
        if (appears && other.setter) value = codec.withCode(value, other, leastCode(other));
      }
    }
    let excluded = 0n;
    let used = 0n;
    for (const other of register.fields) {
      const isExcluded =
        siblings.includes(other) && !other.when.codes.some((code) => codes.includes(code));
      if (isExcluded) excluded |= codec.maskOf(other);
      else used |= codec.maskOf(other);
    }
    return value & ~(excluded & ~used);
  }

  // `write` starts from `initial`, so the call sets only the fields that differ from that.
  function write(register, call, initial, value) {
    let written = initial;
    const imports = new Set();
    const numbers = [];
    const setters = [];
    // A field with a `when` comes after the one that selects it.
    const fields = register.fields.toSorted((one, other) => !!one.when - !!other.when);
    for (const field of fields) {
      const codes = codec.codesOf(field, value);
      if (!field.setter || !codec.exists(field, value) || !isNamed(field, codes)) continue;
      const selected = field.when ? select(register, field, written) : written;
      const isUnchanged = String(codes) === String(codec.codesOf(field, written));
      const keepsOtherBits = ((selected ^ written) & (written ^ value)) === 0n;
      if (isUnchanged && keepsOtherBits) continue;

      let argument = field.setterTakesValue ? fieldValue(field, codes) : "";
      const path = field.setterTakesValue && typePath(field);
      if (path) imports.add(`use ${register.library}::${path};\n`);
      if (field.bcd) {
        // A closure cannot pass the error on.
        const name = `new_${field.name}`;
        numbers.push(`let ${name} = ${argument};\n`);
        argument = name;
      }
      setters.push(`r.${field.setter}(${argument})`);
      written = selected;
      for (const [copy, code] of codes.entries()) {
        // Of several codes with one name, a setter writes the first.
        const sent = field.enum ? codec.namedValue(field, code).codes[0] : code;
        written = codec.scatter(written, field.copies[copy], sent);
      }
    }
    const lines = `${[...imports].sort().join("")}${numbers.join("")}${call(closure(setters))}?;`;
    if (written === codec.asWritten(register, value)) return lines;
    const bits = codec.hex(codec.withOpcode(register, written), register.width);
    return `// The setters cannot give these bits. This writes ${bits}.\n${lines}`;
  }

  function result(field, value) {
    const codes = codec.codesOf(field, value);
    if (!codec.exists(field, value)) return "None";
    if (field.bcd) return codec.decimal(field, codes[0]) ?? "an error: no such number";
    return isNamed(field, codes) ? fieldValue(field, codes) : "an error: the code has no name";
  }

  function read(register, call, value) {
    const lines = [`let r = ${call}?;`];
    for (const field of register.fields) {
      lines.push(`r.${field.getter}(); // ${result(field, value)}`);
      if (field.scale && codec.exists(field, value)) {
        const [code] = codec.codesOf(field, value);
        lines.push(`r.${field.scale.getter}(); // ${quantities.scaled(field, code)}`);
      }
    }
    return lines.join("\n");
  }

  // A write of the value if the register allows that, and otherwise a read that gives it.
  function access(register, { pageCopy, index, initial, value }) {
    if (register.commandCall) {
      const call = (input) => register.commandCall.replace("|r| ...", () => input);
      if (register.writable) return write(register, call, initial, value);
      return read(register, call(closure([])), value);
    }
    if (register.goesWhole) return "// Every transfer has the whole array: see the calls above.";
    let handle = `device.${register.method}`;
    handle += register.pageCopies > 1 ? `(${pageCopy})?` : "()";
    if (register.isArray) handle += `.at(${index})?`;
    if (!register.writable) return read(register, `${handle}.read()`, value);
    return write(register, (setters) => `${handle}.write(${setters})`, initial, value);
  }

  return { access };
})();
