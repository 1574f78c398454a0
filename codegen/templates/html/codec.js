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

  // The code of each copy of a field.
  codesOf(field, value) {
    return field.lsbs.map((lsb) => codec.extract(value, lsb, field.width));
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
    if (field.kind === "signed") return String(BigInt.asIntN(field.width, code));
    return String(code);
  },

  // What the first copy of a field means, as a name or a number.
  meaning(field, value) {
    const [code] = codec.codesOf(field, value);
    if (!field.enum) return codec.formatNumber(code, field);
    return codec.namedValue(field, code)?.name ?? `code ${codec.binary(code, field.width)}`;
  },

  // Puts a value into transfers that the generator wrote. `??×4` stands for four of its bytes.
  fillIn(transfers, register, value) {
    const bytes = codec.bytes(value, register.width);
    if (register.littleEndian) bytes.reverse();
    const takeNext = (_, count) => bytes.splice(0, Number(count ?? 1)).join(" ");
    return transfers.replace(/\?\?(?:×(\d+))?/g, takeNext);
  },
};
