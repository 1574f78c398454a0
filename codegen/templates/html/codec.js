// Between text, register values, wire bytes and Rust. Nothing here touches the page.
"use strict";

const codec = (() => {
  const ones = (width) => (1n << BigInt(width)) - 1n;
  const digits = (value, width) =>
    value
      .toString(16)
      .toUpperCase()
      .padStart(Math.ceil(width / 4), "0");
  const hex = (value, width) => "0x" + digits(value, width);
  const binary = (value, width) => value.toString(2).padStart(width, "0");
  const extract = (value, lsb, width) => (value >> BigInt(lsb)) & ones(width);
  const insert = (value, lsb, width, code) => (value & ~(ones(width) << BigInt(lsb))) | (code << BigInt(lsb));

  // Gives { value, bytewise } or { error }.
  function parseHex(text, width) {
    const words = text
      .replaceAll("_", "")
      .split(/[\s,[\]]+/)
      .filter(Boolean);
    if (words.length === 0) return { error: "Type a value in hex, such as 0x33 or 33h." };
    const parts = words.map((word) => /^(?:0x)?([0-9a-f]+)h?$/i.exec(word)?.[1]);
    if (parts.includes(undefined)) {
      return { error: `“${words[parts.indexOf(undefined)]}” is not hex. Use 0 to 9 and A to F, as in 0x33 or 33h.` };
    }
    // In a list of bytes, `1 2` is 01 02.
    const bytewise = parts.length > 1 && parts.every((part) => part.length <= 2);
    const value = BigInt("0x" + parts.map((part) => (bytewise ? part.padStart(2, "0") : part)).join(""));
    if (value <= ones(width)) return { value, bytewise };
    const bits = /^(?:0b)?([01]+)$/i.exec(words.join(""))?.[1];
    const hint = bits?.length === width ? ` If that is binary, it is ${hex(BigInt("0b" + bits), width)}.` : "";
    return { error: `Too wide: that needs ${value.toString(2).length} bits, and there are ${width}.${hint}` };
  }

  // A field's code from decimal, or from hex or binary that is marked as such.
  function parseNumber(text, { kind, width }) {
    if (kind === "bytes") return parseHex(text, width);
    const plain = text
      .replace(/[\s_]/g, "")
      .replace("−", "-")
      .replace(/^([0-9a-f]+)h$/i, "0x$1");
    const decimal = /^[-+]?\d+$/.test(plain);
    if (!decimal && !/^(0x[0-9a-f]+|0b[01]+)$/i.test(plain)) return { error: "Type a number, such as 51 or 0x33." };
    // Hex and binary give the bits themselves, so they have no sign.
    const least = kind === "signed" && decimal ? -(1n << BigInt(width - 1)) : 0n;
    const [number, most] = [BigInt(plain), least + ones(width)];
    if (number < least || number > most) return { error: `Out of range: use ${least} to ${most}.` };
    return { value: number & ones(width) };
  }

  function formatNumber(code, { kind, width }) {
    if (kind === "bytes") return hex(code, width);
    return String(kind === "signed" ? BigInt.asIntN(width, code) : code);
  }

  const bigEndianBytes = (value, width) => digits(value, width).match(/../g);

  // The transfers of a write or a read of `value` at `place`, and those that select its page.
  function wire(bus, verb, register, { page, address }, value) {
    const header = ({ command, flag }, page, address) => [
      ...(command === null ? [] : [digits(command | ((page ?? bus.unpagedPage) << bus.pageLsb), 8)]),
      ...bigEndianBytes(address | flag, bus.addressBytes * 8),
    ];
    const transfer = (bytes) => `[${bytes.join(" ")}]`;
    const controls = bus.pageRegister === null || page === null ? [] : [bus.unlock, [bus.pageRegister, page]];
    const selection = controls
      .filter(Boolean)
      .map(([at, byte]) => transfer([...header(bus.write, null, at), digits(byte, 8)]));
    const data = bigEndianBytes(value, register.width);
    if (register.littleEndian) data.reverse();
    const first = verb === "read" ? (register.readAddress ?? address) : address;
    const transfers = (bus[verb].bytewise ? data.map((byte) => [byte]) : [data]).map((bytes, offset) => {
      const head = header(bus[verb], page, first + offset);
      return verb === "read" ? `${transfer(head)} → ${bytes.join(" ")}` : transfer([...head, ...bytes]);
    });
    return { selection: selection.join(" "), bytes: transfers.join(verb === "read" ? ", " : " ") };
  }

  const codesOf = (field, value) => field.lsbs.map((lsb) => extract(value, lsb, field.width));
  const valueOf = (field, code) => field.table.values.find((value) => value.codes.includes(code));

  function literal(field, code) {
    const { kind, width, table } = field;
    if (kind === "bool") return String(code === 1n);
    if (kind === "enum") return `${table.name}::${valueOf(field, code).name}`;
    if (kind === "bytes")
      return `[${bigEndianBytes(code, width)
        .map((byte) => "0x" + byte)
        .join(", ")}]`;
    const number = kind === "signed" ? formatNumber(code, field) : hex(code, width);
    return [8, 16, 32, 64, 128].includes(width) ? number : `${kind === "signed" ? "i" : "u"}${width}::new(${number})`;
  }

  function argument(field, codes) {
    const literals = codes.map((code) => literal(field, code));
    if (!field.repeats) return literals[0];
    return new Set(literals).size === 1 ? `[${literals[0]}; ${codes.length}]` : `[${literals.join(", ")}]`;
  }

  const isNamed = (field, codes) => !field.table || codes.every((code) => valueOf(field, code));

  // The call that writes `value`. It starts from the initial value, so it sets only what differs.
  function rustWrite(register, handle, value) {
    let written = register.initial;
    const setters = [];
    for (const field of register.fields) {
      const codes = codesOf(field, value);
      const same = String(codes) === String(codesOf(field, written));
      if (same || !field.setter || !isNamed(field, codes)) continue;
      setters.push(`r.${field.setter}(${field.setter.startsWith("clear_") ? "" : argument(field, codes)})`);
      codes.forEach((code, copy) => {
        written = insert(written, field.lsbs[copy], field.width, field.table ? valueOf(field, code).codes[0] : code);
      });
    }
    const block = `|r| {\n${setters.map((setter) => `    ${setter};\n`).join("")}}`;
    const closure = ["|_| {}", `|r| ${setters[0]}`][setters.length] ?? block;
    const caveat =
      written === value ? "" : `// The setters cannot give these bits. This writes ${hex(written, register.width)}.\n`;
    return `${caveat}${handle}.write(${closure})?;`;
  }

  function rustRead(register, handle, value) {
    const getters = register.fields.map((field) => {
      const codes = codesOf(field, value);
      return `\n${field.getter}; // ${isNamed(field, codes) ? argument(field, codes) : "an error: the code has no name"}`;
    });
    return `let r = ${handle}.read()?;${getters.join("")}`;
  }

  function meaning(field, value) {
    const [code] = codesOf(field, value);
    return field.table
      ? (valueOf(field, code)?.name ?? `code ${binary(code, field.width)}`)
      : formatNumber(code, field);
  }

  // Each thing that is wrong or odd in `value`, as [gravity, text].
  function findings(register, value) {
    const found = [];
    let unused = value ^ register.initial;
    for (const field of register.fields) {
      codesOf(field, value).forEach((code, copy) => {
        unused = insert(unused, field.lsbs[copy], field.width, 0n);
        if (!field.table) return;
        const named = valueOf(field, code);
        const subject = `${field.name}${field.repeats ? `[${copy}]` : ""}: code ${binary(code, field.width)}`;
        if (field.table.forbidden.includes(code))
          found.push(["Forbidden", `${subject} is ruled out by the datasheet.`]);
        else if (!named) found.push(["Unnamed", `${subject} has no name, so no setter writes it.`]);
        else if (named.codes[0] !== code) {
          found.push([
            "Alias",
            `${subject} means ${named.name}, which is written as ${binary(named.codes[0], field.width)}.`,
          ]);
        }
      });
    }
    if (unused)
      found.push(["Unused", `Bits ${hex(unused, register.width)} are in no field, and differ from their usual value.`]);
    for (const { name, doc, bus, conditions } of register.rules) {
      const holds = ({ id, codes }) => {
        const field = register.fields.find((field) => field.id === id);
        return field && codesOf(field, value).some((code) => codes.includes(String(code)));
      };
      const own = ({ id }) => id.startsWith(`field-${register.name}-`);
      if (!conditions.filter(own).every(holds)) continue;
      const others = conditions.filter((condition) => !own(condition)).map(({ path }) => path);
      const rule = `the rule ${name}${bus ? ` on ${bus}` : ""}`;
      const [kind, text] =
        others.length > 0
          ? ["Rule", `This may break ${rule}, depending on ${others.join(" and ")}.`]
          : ["Forbidden", `This breaks ${rule}.`];
      found.push([kind, `${text} ${doc}`.trim()]);
    }
    return found;
  }

  return {
    hex,
    binary,
    extract,
    insert,
    parseHex,
    parseNumber,
    formatNumber,
    valueOf,
    meaning,
    wire,
    rustWrite,
    rustRead,
    findings,
  };
})();
