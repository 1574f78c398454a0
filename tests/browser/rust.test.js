// The Rust on the cards compiles, sends the bytes beside it, and gives the results in its comments.
import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { madeUp, onPage, real } from "./browser.js";
import { compileAndRun } from "./program.js";

/**
 * What a card shows at one moment.
 * @typedef {object} Card
 * @property {string} id
 * @property {string[]} calls
 * @property {Record<string, string>} rows The bytes on each route, such as `i2c write`.
 * @property {string} [rust] The lines for the value of its decoder.
 * @property {boolean} breaksRule
 * @property {boolean} isFlawed Whether a box has refused its text.
 *
 * @typedef {import("./program.js").Snippet} Snippet
 * @typedef {Snippet & { title: string, bytes?: string, results?: string[] }} Case
 */

const CRATES = [
  ...["is31fl3728", "is31fl3746a", "is31fl3749", "is32fl3761"].map((name) => [name, real]),
  ...["ds3231-registers", "ht16k33-registers", "nrf24l01-registers"].map((name) => [name, madeUp]),
  ...["pca9685-registers", "eeprom", "gas", "gauge", "kinds", "smbus"].map((name) => [
    name,
    madeUp,
  ]),
];
const VALUES_FOR_EACH_REGISTER = 2;

/**
 * Runs in the page. Each decoder gets a value and its last element, and each card is then read.
 * @param {string} digits Hex digits from which the values are cut.
 * @returns {Card[]}
 */
function readCards(digits) {
  const enter = (box, text) => {
    box.value = text;
    for (const name of ["input", "change"]) box.dispatchEvent(new Event(name, { bubbles: true }));
  };
  return [...document.querySelectorAll(".card:has([data-wire])")].map((card, index) => {
    const box = card.querySelector("input.value");
    const bits = [...card.querySelectorAll(".digits button:enabled")];
    if (bits.length > 0) {
      for (const [at, bit] of bits.entries()) if (digits[index + at] >= "8") bit.click();
    } else if (box) {
      enter(box, `0x${digits.slice(index, index + box.value.length - 2)}`);
    }
    for (const picker of card.querySelectorAll("input.picker")) {
      enter(picker, "-1");
      enter(picker, /(\d+)\.$/.exec(card.querySelector(".problem").textContent)[1]);
    }
    const rust = card.querySelector(".rust")?.textContent;
    // If no setters give the value, a comment says which one they give. Its bytes are then due.
    const written = /This writes (\w+)/.exec(rust ?? "");
    if (written) enter(box, written[1]);
    const rows = [...card.querySelectorAll("[data-wire]")];
    return {
      id: card.id,
      calls: [...card.querySelectorAll(".usage .calls code")].map((code) => code.textContent),
      rows: Object.fromEntries(rows.map((row) => [row.dataset.wire, row.textContent])),
      rust,
      breaksRule: card.querySelector(".findings :is(.Forbidden, .Rule)") !== null,
      isFlawed: card.matches(".stale"),
    };
  });
}

/** @type {(row: string) => string} A row with its runs spelt out. */
const spelt = (row) =>
  row.replace(/(\S\S)×(\d+)/g, (_, byte, count) => Array(Number(count)).fill(byte).join(" "));

/** @type {(row: string) => string[]} The bytes that the chip sends, with zeros for unknown ones. */
const answersIn = (row) =>
  [
    ...spelt(row)
      .replaceAll("??", "00")
      .matchAll(/< ([^\]]*)/g),
  ].flatMap(([, it]) => it.split(" "));

/**
 * A result as the manual or `Debug` writes it, without the names of types and in decimal.
 * @type {(text: string) => string}
 */
function plainResult(text) {
  if (/an error|Err\(/.test(text)) return "an error";
  const repeated = (_, item, count) => `[${Array(Number(count)).fill(item).join(", ")}]`;
  return text
    .replace(/(\w+::)?\w+\(|\)|\w+::/g, "")
    .replace(/0x\w+/g, (hex) => String(BigInt(hex)))
    .replace(/\[([^;]*); (\d+)\]/, repeated);
}

/**
 * The lines under "This value", with a report of each result that a comment gives.
 * @type {(card: Card, bus: string) => Partial<Case>}
 */
function valueCase({ rust, rows, breaksRule }, bus) {
  const results = [];
  const lines = rust.replace(/^(r\.\w+\(\)); \/\/ (.*)$/gm, (_, call, result) => {
    results.push(plainResult(result));
    return `report(${call});`;
  });
  const row = rows[bus] ?? rows[`${bus} write`] ?? rows[`${bus} read`];
  // Only a chip knows the checksums of its answer to an input.
  const awaitsOutput = results.length === 0 && row.includes("< ??");
  if (breaksRule || awaitsOutput) return { lines, answers: null };
  return { lines, answers: answersIn(row), bytes: row, results };
}

/**
 * A call of the list "Rust". A command with nothing to fill in is also run.
 * @type {(call: string, card: Card, bus: string, crate: string) => Partial<Case>}
 */
function callCase(call, { id, rows }, bus, crate) {
  const type = id.replace("register-", "").replace(/(?:^|_)(.)/g, (_, it) => it.toUpperCase());
  const noValues = `[${crate.replaceAll("-", "_")}::registers::${type}::default(); 0])`;
  const filled = call
    .replace(/\|\w\| \.\.\./, "|_| {}")
    .replace(/\((i|page)\b/g, "(0")
    .replace(/\b(all_)?values\)$/, noValues)
    .replace(/\bbytes\)$/, "[])");
  const row = rows[bus];
  const runs = row !== undefined && filled === call && !row.includes("<");
  return { lines: `${filled}?;`, answers: runs ? [] : null, bytes: row, results: [] };
}

/** @type {Case[]} */
const cases = [];

for (const [crate, manual] of CRATES) {
  onPage(`the cards of ${crate} take any bits`, new URL(`${crate}.html`, manual), async (page) => {
    const folder = fileURLToPath(new URL(`../crates/${crate}`, madeUp));
    const buses = await page.$$eval('.card[id^="bus-"]', (cards) =>
      cards.map((card) => ({
        bus: card.id.replace("bus-", ""),
        constructor: card.querySelector(".calls code").textContent,
        address: card.id === "bus-i2c" ? card.querySelector(".addresses td").textContent : "",
      })),
    );
    for (let round = 0; round < VALUES_FOR_EACH_REGISTER; round++) {
      const hash = createHash("shake256", { outputLength: 1024 }).update(`${crate} ${round}`);
      for (const card of await page.evaluate(readCards, hash.digest("hex"))) {
        assert(!card.isFlawed, card.id);
        for (const { bus, ...device } of buses) {
          const common = { crate, folder, ...device, title: `${crate} ${card.id} on ${bus}` };
          if (card.rust) cases.push({ ...common, ...valueCase(card, bus) });
          const calls = round === 0 ? card.calls : [];
          for (const call of calls) cases.push({ ...common, ...callCase(call, card, bus, crate) });
        }
      }
    }
  });
}

test("the Rust of each card compiles, and sends and gives what the card says", (context) => {
  const outcomes = compileAndRun(cases);
  const ran = cases.filter(({ answers }) => answers);
  assert.deepEqual(new Set(ran.map(({ crate }) => crate)), new Set(CRATES.map(([name]) => name)));
  context.diagnostic(`${cases.length} snippets compiled, and ${ran.length} of them ran`);

  const faults = [];
  for (const [index, { title, lines, bytes, results }] of ran.entries()) {
    const { bytes: log, reports } = outcomes[index];
    // A command's card gives its last wait in words.
    const withoutLastWait = (row) => row.replace(/ \d+[mu]s$/, "");
    const sent = withoutLastWait(log.replaceAll("read", "<"));
    const shown = withoutLastWait(spelt(bytes));
    const fits = (char, at) => char === "?" || char === sent[at];
    if (sent.length !== shown.length || ![...shown].every(fits))
      faults.push({ title, lines, shown, sent });
    const given = reports.map(plainResult);
    if (String(given) !== String(results)) faults.push({ title, lines, results, given });
  }
  assert.deepEqual(faults, []);
});
