// One Chromium for a test file.
// A test fails if its page logs an error or asks for anything but a file.
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

export const real = new URL("../../generated/manual/", import.meta.url);
export const madeUp = pathToFileURL(join(process.env.MADE_UP, "manual/"));

/** @type {(crate: string) => URL} The page of a chip that `run` has generated. */
export const example = (crate) => new URL(`${crate}.html`, madeUp);

const candidates = ["chromium", "chromium-browser", "google-chrome"].flatMap((name) =>
  process.env.PATH.split(delimiter).map((folder) => join(folder, name)),
);
const executablePath = process.env.CHROMIUM ?? candidates.find(existsSync);
assert(executablePath, "install Chromium, or give its path in CHROMIUM");
const browser = await chromium.launch({
  executablePath,
  args: ["--disable-gpu", "--disable-quic"],
});
after(() => browser.close());

// `address` is a page of the real manual, or a URL.
export function onPage(title, address, body, options = {}) {
  test(title, async () => {
    const page = await browser.newPage({ offline: true, ...options });
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => faults.push(message.text()));
    page.on("request", (request) => {
      if (!request.url().startsWith("file:")) faults.push(request.url());
    });
    try {
      await page.goto(new URL(address, real).href);
      await body(page);
      assert.deepEqual(faults, []);
    } finally {
      await page.close();
    }
  });
}

export const texts = (locator) => locator.allTextContents();

// Whether the top of an element is on the screen, and not under the header.
export const isInView = (locator) =>
  locator.evaluate((node) => {
    const { top } = node.getBoundingClientRect();
    return top >= document.querySelector("header").offsetHeight && top < innerHeight;
  });
