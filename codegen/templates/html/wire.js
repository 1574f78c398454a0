// Puts a register's value into its transfers, and finds it in bytes that were pasted.
"use strict";

/**
 * @typedef {object} Checksum A CRC-8 that takes the high bit first.
 * @property {number} polynomial
 * @property {number} initial
 * @property {number} finalXor
 * @property {number | null} wordBytes The bytes that it covers; null for the whole transfer.
 * @property {number[]} addresses Each I2C address that the chip can have.
 *
 * @typedef {object} Access One call on one bus, as the generator wrote it.
 * @property {string} selection
 * @property {string} access
 * @property {number[]} [others] The `??` that are no bytes of the value, counted from 0.
 * @property {number[]} [checksums] Those of `others` that are checksums.
 * @property {Checksum} [checksum]
 *
 * @typedef {WireByte & { role: "known" | "value" | "checksum" | "other" }} Slot
 * @typedef {Map<Slot, number | null>} Filling The bytes that are put into slots.
 */

const wire = (() => {
  /**
   * @param {Access} access
   * @returns {Slot[][]} The bytes of each transfer.
   */
  function slotsOf({ selection, access, others = [], checksums = [] }) {
    const roles = new Map(others.map((position) => [position, "other"]));
    for (const position of checksums) roles.set(position, "checksum");
    const transfers = grammar.transfers(`${selection} ${access}`);
    let position = 0;
    for (const slot of transfers.flat()) {
      slot.role = slot.byte === null ? (roles.get(position++) ?? "value") : "known";
    }
    return transfers;
  }

  /** @type {(slot: Slot) => boolean} */
  const isValue = (slot) => slot.role === "value";

  /** @type {(byte: number) => string} */
  const spell = (byte) => codec.hexDigits(byte, 8);

  /**
   * @param {Checksum} checksum
   * @param {number[]} bytes
   * @returns {number}
   */
  function crc({ polynomial, initial, finalXor }, bytes) {
    let remainder = initial;
    for (const byte of bytes) {
      remainder ^= byte;
      for (let bit = 0; bit < 8; bit++) {
        const divides = remainder >= 0x80;
        remainder = (remainder << 1) & 0xff;
        if (divides) remainder ^= polynomial;
      }
    }
    return remainder ^ finalXor;
  }

  /**
   * What a checksum may be. One that covers the I2C address has a value for each address.
   * @param {Slot} slot
   * @param {Slot[][]} transfers
   * @param {Filling} filling
   * @param {Checksum} checksum
   * @returns {number[]} Empty if a byte that it covers is unknown.
   */
  function rightChecksums(slot, transfers, filling, checksum) {
    const transfer = transfers.find((slots) => slots.includes(slot));
    const end = transfer.indexOf(slot);
    const covered = transfer.slice(checksum.wordBytes ? end - checksum.wordBytes : 0, end);
    const bytes = covered.map((other) => filling.get(other) ?? other.byte);
    if (bytes.includes(null)) return [];
    if (checksum.wordBytes || checksum.addresses.length === 0) return [crc(checksum, bytes)];
    return checksum.addresses.map((address) => {
      // Each change of direction starts with the address.
      const withAddresses = covered.flatMap(({ isFromChip }, at) => {
        const turns = isFromChip !== covered[at - 1]?.isFromChip;
        return turns ? [address * 2 + Number(isFromChip), bytes[at]] : [bytes[at]];
      });
      return crc(checksum, withAddresses);
    });
  }

  /**
   * The transfers after the selection of the page, with the value and its checksums in them.
   * @param {Access} access
   * @param {Register} register
   * @param {bigint} value
   * @returns {string}
   */
  function fillIn(access, register, value) {
    const bytes = codec.bytes(codec.withOpcode(register, value), register.width);
    if (register.littleEndian) bytes.reverse();
    const transfers = slotsOf(access);
    const open = transfers.flat().filter((slot) => slot.role !== "known");
    /** @type {Filling} */
    const filling = new Map(
      open.filter(isValue).map((slot, at) => [slot, parseInt(bytes[at], 16)]),
    );
    for (const slot of open.filter((slot) => slot.role === "checksum")) {
      const right = rightChecksums(slot, transfers, filling, access.checksum);
      if (right.length === 1) filling.set(slot, right[0]);
    }
    const words = open.map((slot) => (filling.has(slot) ? spell(filling.get(slot)) : "??"));
    const fill = (_, count = 1) => words.splice(0, Number(count)).join(" ");
    return access.access.replace(/\?\?(?:×(\d+))?/g, fill);
  }

  /**
   * The parts of an access that someone may copy: the value with its checksums, all that the chip
   * sends with it, and whole transfers.
   * @param {Slot[][]} transfers
   * @returns {Slot[][]}
   */
  function excerpts(transfers) {
    const first = transfers.findIndex((slots) => slots.some(isValue));
    const last = transfers.findLastIndex((slots) => slots.some(isValue));
    const around = transfers.slice(first, last + 1).flat();
    const { isFromChip } = around.find(isValue);
    const oneWay = around.filter((slot) => slot.isFromChip === isFromChip);
    const found = [oneWay.filter((slot) => isValue(slot) || slot.role === "checksum"), oneWay];
    for (let start = 0; start <= first; start++) {
      found.push(transfers.slice(start, last + 1).flat(), transfers.slice(start).flat());
    }
    return found;
  }

  /**
   * @param {WireByte[]} pasted
   * @param {Slot[]} slots
   * @returns {boolean}
   */
  function fits(pasted, slots) {
    if (pasted.length !== slots.length) return false;
    const hasDirections = pasted.some(({ isFromChip }) => isFromChip);
    return slots.every((slot, at) => {
      const { byte, isFromChip } = pasted[at];
      if (hasDirections && isFromChip !== slot.isFromChip) return false;
      return slot.role === "known" ? byte === slot.byte : byte !== null || !isValue(slot);
    });
  }

  /**
   * Reads pasted bytes as each excerpt of an access that they fit.
   * @param {WireByte[]} pasted
   * @param {Access} access
   * @returns {({ bytes: number[], isChecked: boolean } | Refusal)[]}
   */
  function readings(pasted, access) {
    const transfers = slotsOf(access);
    const fitting = excerpts(transfers).filter((slots) => fits(pasted, slots));
    return fitting.map((slots) => {
      /** @type {Filling} */
      const filling = new Map(slots.map((slot, at) => [slot, pasted[at].byte]));
      let isChecked = false;
      for (const [at, slot] of slots.entries()) {
        const { byte } = pasted[at];
        if (slot.role !== "checksum" || byte === null) continue;
        const right = rightChecksums(slot, transfers, filling, access.checksum);
        if (right.length === 0) continue;
        if (!right.includes(byte)) {
          const wanted = right.length === 1 ? `should be ${spell(right[0])}` : "fits no address";
          return { error: `Byte ${at + 1}, ${spell(byte)}, is a checksum that ${wanted}.` };
        }
        isChecked = true;
      }
      return { bytes: slots.filter(isValue).map((slot) => filling.get(slot)), isChecked };
    });
  }

  return { fillIn, readings };
})();
