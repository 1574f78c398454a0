// The card of a register, as someone at the keyboard uses it.
import { texts } from "./browser.js";

/** @typedef {import("playwright-core").Locator} Locator */

/**
 * Replaces the text of a box, one key at a time. Very long text is pasted.
 * @param {Locator} box
 * @param {string} text
 * @returns {Promise<void>}
 */
export async function typeInto(box, text) {
  if (text.length > 60) return box.fill(text);
  await box.clear();
  await box.pressSequentially(text);
}

/**
 * @param {import("playwright-core").Page} page
 * @param {string} name The register's.
 */
export function decoder(page, name) {
  const root = page.locator(`#register-${name}`);
  const box = root.locator("input.value");
  /** @type {(label: string) => Locator} */
  const field = (label) => root.getByLabel(label, { exact: true });
  return {
    root,
    box,
    field,
    /** @type {(text: string) => Promise<void>} */
    type: (text) => typeInto(box, text),
    value: () => box.inputValue(),
    /** @type {(label: string) => Promise<string>} */
    choice: (label) => field(label).locator("option:checked").textContent(),
    /** @type {(route: string) => Promise<string>} */
    wire: (route) => root.locator(`[data-wire="${route}"]`).textContent(),
    rust: () => root.locator(".rust").textContent(),
    problem: () => root.locator(".problem:visible").textContent(),
    reading: () => root.locator(".reading:visible").textContent(),
    quantities: () => texts(root.locator(".control span")),
    findings: async () => (await texts(root.locator(".findings p"))).join("\n"),
  };
}
