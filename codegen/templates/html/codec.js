// Between text, register values and the codes of fields. Values and codes are BigInts.
"use strict";

const codec = {
  ones(width) {
    return (1n << BigInt(width)) - 1n;
  },

  hexDigits(value, width) {
    const digits = value.toString(16).toUpperCase();
    return digits.padStart(Math.ceil(width / 4), "0");
  },

  hex(value, width) {
    return "0x" + codec.hexDigits(value, width);
  },

  binary(value, width) {
    return value.toString(2).padStart(width, "0");
  },

  // Two hex digits for each byte, most significant first.
  bytes(value, width) {
    return codec.hexDigits(value, width).match(/../g);
  },

  extract(value, lsb, width) {
    return (value >> BigInt(lsb)) & codec.ones(width);
  },

  insert(value, lsb, width, code) {
    const mask = codec.ones(width) << BigInt(lsb);
    return (value & ~mask) | (code << BigInt(lsb));
  },

  // The code of one copy of a field, from its pieces.
  gather(value, pieces) {
    let code = 0n;
    for (const [lsb, width] of pieces) {
      code = (code << BigInt(width)) | codec.extract(value, lsb, width);
    }
    return code;
  },

  // The value with `code` in one copy of a field.
  scatter(value, pieces, code) {
    for (const [lsb, width] of pieces.toReversed()) {
      value = codec.insert(value, lsb, width, code & codec.ones(width));
      code >>= BigInt(width);
    }
    return value;
  },

  // The code of each copy of a field.
  codesOf(field, value) {
    return field.copies.map((pieces) => codec.gather(value, pieces));
  },

  // The value with `code` in every copy of a field.
  withCode(value, field, code) {
    for (const pieces of field.copies) value = codec.scatter(value, pieces, code);
    return value;
  },

  maskOf(field) {
    return codec.withCode(0n, field, codec.ones(field.width));
  },

  // Whether the bits of a field have its meaning in this value.
  exists(field, value) {
    return !field.when || field.when.codes.includes(codec.codesOf(field.when.field, value)[0]);
  },

  // What a write of the value sends: some fields are always written alike.
  asWritten(register, value) {
    for (const field of register.fields) {
      if (field.writeAs !== undefined) value = codec.withCode(value, field, BigInt(field.writeAs));
    }
    return value;
  },

  // The number in a decimal field, or null for a digit above 9 or a number out of range.
  decimal(field, code) {
    const digits = code.toString(16);
    if (!/^\d+$/.test(digits)) return null;
    const number = Number(digits);
    return number >= field.bcd.min && number <= field.bcd.max ? number : null;
  },

  // What the getter of a field's quantity returns.
  scaled(field, code) {
    const { multiplier, offset, divisor } = field.scale;
    const raw = field.kind === "signed" ? BigInt.asIntN(field.width, code) : code;
    const dividend = raw * BigInt(multiplier) + BigInt(offset);
    // The getter rounds down, and JavaScript towards zero.
    const quotient = dividend / BigInt(divisor);
    return dividend % BigInt(divisor) < 0n ? quotient - 1n : quotient;
  },

  // Such as `25.25 °C`.
  quantity(field, code) {
    const { shownExponent, shownUnit } = field.scale;
    const scaled = codec.scaled(field, code);
    if (shownExponent >= 0) return `${scaled * 10n ** BigInt(shownExponent)} ${shownUnit}`;
    const sign = scaled < 0n ? "-" : "";
    const digits = String(scaled < 0n ? -scaled : scaled).padStart(1 - shownExponent, "0");
    const fraction = digits.slice(shownExponent).replace(/0+$/, "");
    return `${sign}${digits.slice(0, shownExponent)}${fraction && "."}${fraction} ${shownUnit}`;
  },

  // The value of a field's enum that has this code, if there is one.
  namedValue(field, code) {
    return field.enum.values.find((value) => value.codes.includes(code));
  },

  // Gives { value, isByteList } or { error }.
  parseHex(text, width) {
    const words = text.replaceAll("_", "").match(/[^\s,[\]]+/g);
    if (!words) return { error: "Type a value in hex, such as 0x33 or 33h." };
    const parts = [];
    for (const word of words) {
      const match = /^(?:0x)?([0-9a-f]+)h?$/i.exec(word);
      if (!match) {
        return { error: `“${word}” is not hex. Use 0 to 9 and A to F, as in 0x33 or 33h.` };
      }
      parts.push(match[1]);
    }
    // In a list of bytes, `1 2` is 01 02.
    const isByteList = parts.length > 1 && parts.every((part) => part.length <= 2);
    const digits = isByteList ? parts.map((part) => part.padStart(2, "0")) : parts;
    const value = BigInt("0x" + digits.join(""));
    if (value <= codec.ones(width)) return { value, isByteList };

    let error = `Too wide: that needs ${value.toString(2).length} bits, and there are ${width}.`;
    const bits = /^(?:0b)?([01]+)$/i.exec(words.join(""))?.[1];
    if (bits?.length === width) {
      error += ` If that is binary, it is ${codec.hex(BigInt("0b" + bits), width)}.`;
    }
    return { error };
  },

  // A field's code from decimal, or from hex or binary that is marked as such.
  parseNumber(text, field) {
    if (field.kind === "bytes") return codec.parseHex(text, field.width);
    const plain = text
      .replace(/[\s_]/g, "")
      .replace("−", "-")
      .replace(/^([0-9a-f]+)h$/i, "0x$1");
    const isDecimal = /^[-+]?\d+$/.test(plain);
    if (!isDecimal && !/^(0x[0-9a-f]+|0b[01]+)$/i.test(plain)) {
      return { error: "Type a number, such as 51 or 0x33." };
    }
    if (field.kind === "bcd" && isDecimal) {
      const { min, max } = field.bcd;
      if (Number(plain) >= min && Number(plain) <= max) return { value: BigInt(`0x${+plain}`) };
      return { error: `Out of range: use ${min} to ${max}.` };
    }
    // Hex and binary give the bits themselves, so they have no sign.
    const hasSign = field.kind === "signed" && isDecimal;
    const least = hasSign ? -(1n << BigInt(field.width - 1)) : 0n;
    const most = least + codec.ones(field.width);
    const number = BigInt(plain);
    if (number < least || number > most) {
      return { error: `Out of range: use ${least} to ${most}.` };
    }
    return { value: number & codec.ones(field.width) };
  },

  formatNumber(code, field) {
    if (field.kind === "bytes") return codec.hex(code, field.width);
    if (field.kind === "bcd") {
      return String(codec.decimal(field, code) ?? codec.hex(code, field.width));
    }
    if (field.kind === "signed") return String(BigInt.asIntN(field.width, code));
    return String(code);
  },

  // What the first copy of a field means, as a name or a number.
  meaning(field, value) {
    const [code] = codec.codesOf(field, value);
    if (field.scale) return codec.quantity(field, code);
    if (!field.enum) return codec.formatNumber(code, field);
    return codec.namedValue(field, code)?.name ?? `code ${codec.binary(code, field.width)}`;
  },

  // Puts a value into transfers that the generator wrote. `??×4` stands for four bytes, and those
  // that `others` lists are not the value's.
  fillIn({ access, others = [] }, register, value) {
    const bytes = codec.bytes(value | BigInt(register.opcode ?? 0), register.width);
    if (register.littleEndian) bytes.reverse();
    const unknown = new Set(others);
    let position = 0;
    const nextByte = () => (unknown.has(position++) ? "??" : bytes.shift());
    const fill = (_, count) => Array.from({ length: Number(count ?? 1) }, nextByte).join(" ");
    return access.replace(/\?\?(?:×(\d+))?/g, fill);
  },
};
