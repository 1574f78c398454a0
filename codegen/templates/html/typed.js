// What the text in a box of a decoder means for its register or field.
"use strict";

/** @typedef {{ value: bigint, reading: string }} Accepted `reading` says how the text was read. */

const typed = (() => {
  // A longer number is not repeated in the reading.
  const MOST_BITS_REPEATED = 64;
  // Such as `19 cc`, which is also 19 centi-degrees. `12 dB` and `12 Ah` are not written like bytes.
  const TWO_BYTES = /^\s*\d\d\s+([a-f]{2}|[A-F]{2})\s*$/;
  const WIRE_ORDER = "bytes in the order of the wire";

  /**
   * @param {string} how Such as `hex`.
   * @param {bigint} value
   * @param {Pick<Field, "kind" | "width"> & Partial<Field>} field
   * @returns {Accepted}
   */
  function accept(how, value, field) {
    if (field.width > MOST_BITS_REPEATED) return { value, reading: `Read as ${how}.` };
    const number = `${codec.formatNumber(value, field)} (${codec.hex(value, field.width)})`;
    const quantity = field.scale ? `, which is ${quantities.format(field, value)}` : "";
    return { value, reading: `Read as ${how}: ${number}${quantity}.` };
  }

  /**
   * @param {number[]} bytes In the order of the wire.
   * @param {Register} register
   * @returns {bigint}
   */
  function join(bytes, register) {
    const highFirst = register.littleEndian ? bytes.toReversed() : bytes;
    return highFirst.reduce((value, byte) => (value << 8n) | BigInt(byte), 0n);
  }

  /**
   * The bytes, if they are just the data of something that is `width` bits wide.
   * @param {WireByte[]} pasted
   * @param {number} width
   * @returns {number[] | null}
   */
  function plainData(pasted, width) {
    const isData = ({ byte, isFromChip }) => byte !== null && isFromChip === pasted[0].isFromChip;
    const fits = pasted.length * 8 === width && pasted.every(isData);
    return fits ? pasted.map(({ byte }) => byte) : null;
  }

  /** @type {(number: bigint, width: number) => Refusal} */
  function tooWide(number, width) {
    const needed = number.toString(2).length;
    return { error: `Too wide: that needs ${needed} bits, and there are ${width}.` };
  }

  /**
   * @param {Field} field
   * @returns {{ least: bigint, most: bigint }}
   */
  function rangeOf(field) {
    const least = field.kind === "signed" ? -(1n << BigInt(field.width - 1)) : 0n;
    return { least, most: least + codec.ones(field.width) };
  }

  /**
   * @param {TypedNumber} typedNumber
   * @param {Field} field
   * @returns {Accepted | Refusal}
   */
  function numberInField({ number, base }, field) {
    // Hex and binary give the bits themselves, whatever those encode.
    if (base !== "decimal" || (field.kind === "bytes" && number >= 0n)) {
      if (number > codec.ones(field.width)) return tooWide(number, field.width);
      return accept(base, number, field);
    }
    const { least, most } = field.bcd
      ? { least: field.bcd.min, most: field.bcd.max }
      : rangeOf(field);
    if (number < least || number > most) return { error: `Out of range: use ${least} to ${most}.` };
    const code = field.bcd ? BigInt(`0x${number}`) : BigInt.asUintN(field.width, number);
    return accept(base, code, field);
  }

  /**
   * @param {string} text
   * @param {Field} field
   * @returns {Accepted | Refusal | null} Null if the text is no quantity in the field's unit.
   */
  function quantityInField(text, field) {
    if (!field.scale) return null;
    // As in `12,5A`, which would pass for two bytes.
    if (/\d,\d/.test(text) && quantities.parse(text.replace(",", "."), field)) {
      return { error: "Write a quantity with a decimal point, and with no comma." };
    }
    const amount = quantities.parse(text, field);
    if (!amount) return null;
    if (!/\s/.test(text.trim()) && !("error" in grammar.number(text))) {
      const error = "That may be hex or a quantity. Start with 0x, or put a space before the unit.";
      return { error };
    }
    if (TWO_BYTES.test(text)) {
      return { error: `That may be bytes or a quantity. Type [${text.trim()}], or a decimal point.` };
    }
    const number = quantities.nearest(field, amount);
    const { least, most } = rangeOf(field);
    const codeOf = (number) => BigInt.asUintN(field.width, number);
    if (number < least || number > most) {
      const ends = [least, most].map((end) => quantities.format(field, codeOf(end)));
      return { error: `Out of range: use ${ends.join(" to ")}.` };
    }
    return accept("a quantity, with the nearest code", codeOf(number), field);
  }

  /**
   * @param {WireByte[]} pasted
   * @param {Field} field
   * @param {Register} register
   * @returns {Accepted | Refusal}
   */
  function bytesInField(pasted, field, register) {
    const isWholeBytes = field.copies.every(([[lsb], ...others]) => lsb % 8 === 0 && !others[0]);
    const bytes = isWholeBytes && plainData(pasted, field.width);
    if (bytes) return accept(WIRE_ORDER, join(bytes, register), field);
    return { error: "These are not the bytes of this field. Those of the register go in Value." };
  }

  /**
   * The code of a field.
   * @param {string} text
   * @param {Field} field
   * @param {Register} register
   * @returns {Accepted | Refusal}
   */
  function inField(text, field, register) {
    const quantity = quantityInField(text, field);
    if (quantity) return quantity;
    const pasted = grammar.transfers(text);
    if (pasted) return bytesInField(pasted.flat(), field, register);
    const parsed = grammar.number(text);
    if (!("error" in parsed)) return numberInField(parsed, field);
    if (!field.scale) return parsed;
    return { error: `${parsed.error} Or type a quantity, as in 1.5 ${field.scale.shownUnit}.` };
  }

  /**
   * @param {WireByte[]} pasted
   * @param {Register} register
   * @param {Access[]} accesses
   * @returns {{ number: bigint, how: string } | Refusal}
   */
  function bytesInRegister(pasted, register, accesses) {
    const plain = plainData(pasted, register.width);
    if (plain) return { number: join(plain, register), how: WIRE_ORDER };

    const readings = accesses.flatMap((access) => wire.readings(pasted, access));
    const good = readings.filter((reading) => !("error" in reading));
    if (new Set(good.map(({ bytes }) => String(bytes))).size === 1) {
      const how = good[0].isChecked ? "with the right checksum" : "with the value among them";
      return { number: join(good[0].bytes, register), how: `${WIRE_ORDER}, ${how}` };
    }
    if (good.length === 0 && readings.length > 0) return readings[0];
    const size = register.width === 8 ? "1 byte" : `${register.width / 8} bytes`;
    const checksums = accesses.some((it) => it.checksums) ? ", with or without checksums" : "";
    return { error: `Give the value's ${size}${checksums}, or a transfer as it is shown below.` };
  }

  /**
   * @param {string} text
   * @param {Register} register
   * @returns {{ number: bigint, how: string } | Refusal}
   */
  function numberInRegister(text, register) {
    const parsed = grammar.number(text);
    if ("error" in parsed) return parsed;
    const { number, base } = parsed;
    if (number < 0n) return { error: "The bits of a register have no sign. Use a signed field." };
    if (number <= codec.ones(register.width)) return { number, how: base };
    const { error } = tooWide(number, register.width);
    const mayBeBinary = base === "decimal" && /^[01]+$/.test(String(number));
    return { error: mayBeBinary ? `${error} If it is binary, start it with 0b.` : error };
  }

  /**
   * A value that is sent inside an opcode may be given with the opcode or without it.
   * @param {bigint} number
   * @param {string} how
   * @param {Register} register
   * @returns {Accepted | Refusal}
   */
  function withoutOpcode(number, how, register) {
    const mask = codec.maskOfFields(register);
    const value = number & mask;
    const sent = codec.withOpcode(register, value);
    const [opcode, fields] = [register.opcode, mask].map((bits) => codec.hex(bits, 8));
    if (number !== value && number !== sent) {
      return { error: `That is another opcode. This is ${opcode}, with fields in bits ${fields}.` };
    }
    const { reading } = accept(how, number, { kind: "unsigned", width: 8 });
    const [inside, byte] = [value, sent].map((bits) => codec.hex(bits, 8));
    return {
      value,
      reading: `${reading} The opcode ${opcode} and the value ${inside} are ${byte}.`,
    };
  }

  /**
   * The value of a register. If it has just one field, that also takes a sign or a unit here.
   * @param {string} text
   * @param {Register} register
   * @param {Access[]} accesses Those that the register's card shows.
   * @returns {Accepted | Refusal}
   */
  function inRegister(text, register, accesses) {
    const [field] = register.fields;
    const isOneNumber = register.fields.length === 1 && !field.repeats;
    const hasSign = field.kind === "signed" && /^\s*[-−+]/.test(text);
    const hasUnit = quantityInField(text, field) !== null;
    if (isOneNumber && (hasSign || hasUnit)) {
      const parsed = inField(text, field, register);
      if ("error" in parsed) return parsed;
      return { ...parsed, value: codec.withCode(BigInt(register.initial), field, parsed.value) };
    }

    const pasted = grammar.transfers(text);
    const parsed = pasted
      ? bytesInRegister(pasted.flat(), register, accesses)
      : numberInRegister(text, register);
    if ("error" in parsed) return parsed;
    if (register.opcode !== undefined) return withoutOpcode(parsed.number, parsed.how, register);
    const isSigned = field.kind === "signed" && field.width === register.width;
    const kind = isSigned ? "signed" : "unsigned";
    return accept(parsed.how, parsed.number, { kind, width: register.width });
  }

  /**
   * The number of one of `count` things.
   * @param {string} text
   * @param {number} count
   * @returns {Accepted | Refusal}
   */
  function index(text, count) {
    const parsed = grammar.number(text);
    if ("error" in parsed || parsed.number < 0n || parsed.number >= count) {
      return { error: `use 0 to ${count - 1}.` };
    }
    return accept(parsed.base, parsed.number, { kind: "unsigned", width: 8 });
  }

  return { inField, inRegister, index };
})();
