// Reads text as a number or as bytes. Every box of a decoder has this one grammar.
"use strict";

/**
 * @typedef {{ error: string }} Refusal
 * @typedef {{ number: bigint, base: "decimal" | "binary" | "hex" }} TypedNumber
 *
 * @typedef {object} WireByte
 * @property {number | null} byte It is null for `??`.
 * @property {boolean} isFromChip Whether it follows a `<`.
 */

const grammar = (() => {
  const HELP = "Type decimal (53), hex (0x35, 35h), binary (0b110101) or bytes ([35], F0 FF).";
  const WAIT = /^\d+(ms|us)$/;
  // An unmarked byte has both its digits, so that `1 000` and `2,5` are not bytes.
  const BYTE = /^(?<byte>[0-9a-f]{2}|0x[0-9a-f]{1,2}|[0-9a-f]{1,2}h|\?\?)(×(?<count>\d{1,5}))?$/i;

  /**
   * The transfers in a list of bytes such as `F0 FF` or `[24 00] 15ms [< 66 66 93]`.
   * @param {string} text
   * @returns {WireByte[][] | null} Null if the text is no such list.
   */
  function transfers(text) {
    const words = text.match(/[[\]{}<]|[^\s,[\]{}<]+/g) ?? [];
    const isDecimalWithComma = /^\s*\d+,\d+\s*$/.test(text);
    const isOneNumber = words.length === 1 && !words[0].includes("×");
    if (isOneNumber || isDecimalWithComma) return null;

    const found = [[]];
    let isFromChip = false;
    for (const word of words.filter((word) => !WAIT.test(word))) {
      if (word === "<") {
        isFromChip = true;
      } else if ("[]{}".includes(word)) {
        found.push([]);
        isFromChip = false;
      } else {
        const match = BYTE.exec(word);
        if (!match) return null;
        const { byte: digits, count = 1 } = match.groups;
        const byte = digits === "??" ? null : parseInt(digits, 16);
        for (let copy = 0; copy < Number(count); copy++) found.at(-1).push({ byte, isFromChip });
      }
    }
    const filled = found.filter((transfer) => transfer.length > 0);
    return filled.length > 0 ? filled : null;
  }

  /**
   * Digits alone are decimal, `0b` marks binary, and `0x`, `h` or a letter marks hex.
   * @param {string} text
   * @returns {TypedNumber | Refusal}
   */
  function number(text) {
    const typed = text.trim();
    if (!typed) return { error: HELP };
    const groups = typed.replaceAll("_", "").replace("−", "-").split(/\s+/);
    const word = groups.join("");

    if (/^0B[01]+$/.test(word)) {
      return { error: "That may be hex or binary. Start it with 0x, or with 0b in lower case." };
    }
    if (/^0b[01]+$/.test(word)) return { number: BigInt(word), base: "binary" };
    if (/^0b\d+$/i.test(word)) {
      return { error: `Binary has only 0 and 1. If “${typed}” is hex, start it with 0x.` };
    }
    if (/^[-+]?\d+$/.test(word)) {
      if (groups.length === 1) return { number: BigInt(word), base: "decimal" };
      return { error: "Remove the spaces, start with 0x or 0b, or give each byte two digits." };
    }
    // Short groups are rather bytes, of which one is half typed.
    const hasLongGroups = groups.slice(1).every((group) => group.length >= 4);
    const hex = /^(?:0x)?([0-9a-f]+)h?$/i.exec(word);
    if (hex && hasLongGroups) return { number: BigInt(`0x${hex[1]}`), base: "hex" };
    return { error: `“${typed}” is no whole number and no list of bytes. ${HELP}` };
  }

  return { transfers, number };
})();
