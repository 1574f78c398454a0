import assert from "node:assert/strict";
import { example, isInView, madeUp, onPage, texts } from "./browser.js";

async function search(page, query) {
  await page.fill("#search", query);
  return texts(page.locator("#results b"));
}

onPage("search finds by name, mnemonic, address and prose", "is31fl3746a.html", async (page) => {
  for (const [query, best] of [
    ["global_current", "global_current"],
    ["Global Current", "global_current"],
    ["osde", "config.detect"],
    ["config.detect", "config.detect"],
    ["0x52", "pull"],
    ["52h", "pull"],
    ["52", "pull"],
    ["8Fh", "reset"],
    ["FD", "I2C page register"],
    ["hz_453", "Frequency::Hz453"],
    ["drivers dispute", "id"],
  ]) {
    assert.equal((await search(page, query))[0], best, query);
  }
  assert.deepEqual((await search(page, "0x30")).sort(), ["pwm", "scaling"]);
  for (const query of ["zebra", "(.*", "0x7777"]) {
    assert.deepEqual(await search(page, query), []);
    assert.match(await page.textContent("#tally"), /^Nothing found/);
  }
});

onPage("search knows read addresses and the gaps in an array", "is31fl3749.html", async (page) => {
  assert.deepEqual(await search(page, "A2h"), ["features"]);
  assert.deepEqual(await search(page, "0x66"), ["pwm"]);
  assert.deepEqual(await search(page, "0x65"), []);
});

onPage("search leads to headings, and knows long words", "is31fl3746a.html", async (page) => {
  for (const [query, id] of [
    ["configuration", "register-config"],
    ["configuration register", "register-config"],
    ["errata", "notes-erratum"],
    ["assumptions", "notes-assumed"],
    ["warnings", "notes-warning"],
    ["dot map", "matrix-levels"],
    ["init", "matrix-init"],
    ["restore", "matrix-init"],
    ["chip addresses", "bus-i2c-addresses"],
    ["IS31FL3746A GCC", "register-global_current"],
    ["3746 config", "register-config"],
    ["IS31FL3746A", "overview"],
  ]) {
    await search(page, query);
    await page.keyboard.press("Enter");
    assert.equal(new URL(page.url()).hash, `#${id}`, query);
    assert(await isInView(page.locator(`#${id}`)), query);
  }
});

for (const address of ["is31fl3749.html", example("nrf24l01-registers"), example("gas")]) {
  const name = String(address).split("/").at(-1);
  onPage(`search finds each chapter of ${name} by its title`, address, async (page) => {
    for (const link of await page.locator("nav a:not(.sub)").all()) {
      const title = await link.textContent();
      await search(page, title);
      const best = await page.locator("#results a").first().getAttribute("href");
      const chapter = await link.getAttribute("href");
      assert.equal(best, chapter === "#matrix" ? "#matrix-overview" : chapter, title);
    }
  });
}

onPage("a remark on the whole chip is found where it stands", "is31fl3749.html", async (page) => {
  await search(page, "leads a row");
  await page.keyboard.press("Enter");
  assert.match(await page.textContent(":target"), /^Assumed IS31FL3749: Channel 23 leads a row/);
});

onPage("the index searches every chip", "index.html", async (page) => {
  await search(page, "SSD");
  const chips = (await texts(page.locator("#results .place"))).map((place) => place.split(" ")[0]);
  assert.deepEqual([...new Set(chips)].sort(), [
    "IS31FL3728",
    "IS31FL3746A",
    "IS31FL3746B",
    "IS31FL3749",
    "IS32FL3761",
  ]);
  await search(page, "IS31FL3746A GCC");
  const best = await page.locator("#results a").first().getAttribute("href");
  assert.equal(best, "is31fl3746a.html#register-global_current");
  await search(page, "3749 ssd");
  await page.locator("#results a").first().click();
  await page.waitForURL("**/is31fl3749.html#field-config-shutdown");
  assert(await isInView(page.locator(":target")));
});

onPage("the keyboard alone finds a field and changes it", "is31fl3746a.html", async (page) => {
  const { keyboard } = page;
  await keyboard.press("Tab");
  assert.equal(await page.textContent(":focus"), "Skip to the content");
  await keyboard.type("/scan_lines");
  await keyboard.press("Escape");
  assert(await page.isHidden("#results"));
  const selected = () => page.textContent("[aria-selected=true] b");
  await keyboard.press("ArrowDown");
  assert.equal(await selected(), "config.scan_lines");
  await keyboard.press("ArrowDown");
  assert.equal(await selected(), "ScanLines");
  await keyboard.press("ArrowUp");
  await keyboard.press("Enter");
  await page.waitForURL("**#field-config-scan_lines");
  assert(await page.isHidden("#results"));
  for (const key of ["Tab", "Tab", "ArrowDown"]) await keyboard.press(key);
  assert.equal(await page.inputValue("#register-config input.value"), "0x10");
});

onPage("a long list of results is cut, and says so", new URL("many.html", madeUp), async (page) => {
  assert.equal((await search(page, "value")).length, 50);
  assert.equal(await page.textContent("#tally"), "The best 50 of 500 results");
});
