// The Rust that writes or reads a register's value.
"use strict";

const rust = (() => {
  const BUILT_IN_WIDTHS = [8, 16, 32, 64, 128];

  function literal(field, code) {
    if (field.kind === "bool") return String(code === 1n);
    if (field.kind === "enum") return `${field.enum.name}::${codec.namedValue(field, code).name}`;
    if (field.kind === "bytes") {
      const bytes = codec.bytes(code, field.width).map((byte) => "0x" + byte);
      return `[${bytes.join(", ")}]`;
    }
    const isSigned = field.kind === "signed";
    const number = isSigned ? codec.formatNumber(code, field) : codec.hex(code, field.width);
    if (BUILT_IN_WIDTHS.includes(field.width)) return number;
    return `${isSigned ? "i" : "u"}${field.width}::new(${number})`;
  }

  // The value of a field, which is an array if the field repeats.
  function fieldValue(field, codes) {
    const literals = codes.map((code) => literal(field, code));
    if (!field.repeats) return literals[0];
    if (new Set(literals).size === 1) return `[${literals[0]}; ${codes.length}]`;
    return `[${literals.join(", ")}]`;
  }

  function isNamed(field, codes) {
    return !field.enum || codes.every((code) => codec.namedValue(field, code));
  }

  function closure(setters) {
    if (setters.length === 0) return "|_| {}";
    if (setters.length === 1) return `|r| ${setters[0]}`;
    const lines = setters.map((setter) => `    ${setter};\n`);
    return `|r| {\n${lines.join("")}}`;
  }

  // `write` starts from the initial value, so the call sets only the fields that differ from that.
  function write(register, handle, value) {
    let written = register.initial;
    const setters = [];
    for (const field of register.fields) {
      const codes = codec.codesOf(field, value);
      const isUnchanged = String(codes) === String(codec.codesOf(field, written));
      if (isUnchanged || !field.setter || !isNamed(field, codes)) continue;
      const argument = field.setterTakesValue ? fieldValue(field, codes) : "";
      setters.push(`r.${field.setter}(${argument})`);
      for (const [copy, code] of codes.entries()) {
        // Of several codes with one name, a setter writes the first.
        const sent = field.enum ? codec.namedValue(field, code).codes[0] : code;
        written = codec.insert(written, field.lsbs[copy], field.width, sent);
      }
    }
    const call = `${handle}.write(${closure(setters)})?;`;
    if (written === value) return call;
    const bits = codec.hex(written, register.width);
    return `// The setters cannot give these bits. This writes ${bits}.\n${call}`;
  }

  function read(register, handle, value) {
    const lines = [`let r = ${handle}.read()?;`];
    for (const field of register.fields) {
      const codes = codec.codesOf(field, value);
      const isKnown = isNamed(field, codes);
      const result = isKnown ? fieldValue(field, codes) : "an error: the code has no name";
      lines.push(`r.${field.getter}(); // ${result}`);
    }
    return lines.join("\n");
  }

  // A write of the value if the register allows that, and otherwise a read that gives it.
  function access(register, { pageCopy, index, value }) {
    let handle = `device.${register.method}`;
    handle += register.pageCopies > 1 ? `(${pageCopy})?` : "()";
    if (register.isArray) handle += `.at(${index})?`;
    return register.writable ? write(register, handle, value) : read(register, handle, value);
  }

  return { access };
})();
