// Between register values, the codes of fields and their text. Values and codes are BigInts.
"use strict";

/**
 * The main members of a field and a register. emit/html/decoder.rs writes all of them.
 *
 * @typedef {object} Field
 * @property {string} name
 * @property {"bool" | "unsigned" | "signed" | "bytes" | "bcd" | "enum"} kind
 * @property {number} width
 * @property {[lsb: number, width: number][][]} copies The pieces of each copy, the highest first.
 * @property {boolean} repeats
 * @property {{ name: string }} [enum]
 * @property {{ name: string, min: number, max: number }} [bcd]
 * @property {Scale} [scale]
 *
 * @typedef {object} Scale The getter returns `(number * multiplier + offset) / divisor`.
 * @property {string} multiplier
 * @property {string} offset
 * @property {string} divisor
 * @property {string} shownUnit
 * @property {number} shownExponent The result times ten to this power is in `shownUnit`.
 *
 * @typedef {object} Register
 * @property {string} library The crate's name in a `use`.
 * @property {number} width
 * @property {boolean} littleEndian
 * @property {string} initial The value that `write` starts from.
 * @property {number} [opcode] The opcode that the value is sent in.
 * @property {Field[]} fields
 */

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

  /** @type {(register: Register) => bigint} */
  maskOfFields(register) {
    return register.fields.reduce((mask, field) => mask | codec.maskOf(field), 0n);
  },

  /**
   * The value inside the opcode that it is sent in, if it has one.
   * @type {(register: Register, value: bigint) => bigint}
   */
  withOpcode(register, value) {
    return value | BigInt(register.opcode ?? 0);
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

  // The value of a field's enum that has this code, if there is one.
  namedValue(field, code) {
    return field.enum.values.find((value) => value.codes.includes(code));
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
    if (field.scale) return quantities.format(field, code);
    if (!field.enum) return codec.formatNumber(code, field);
    return codec.namedValue(field, code)?.name ?? `code ${codec.binary(code, field.width)}`;
  },
};
