import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { isInView, madeUp, onPage, real, texts } from "./browser.js";

const phone = { viewport: { width: 360, height: 740 } };
const width = (page) => page.evaluate(() => document.documentElement.scrollWidth);

for (const folder of [real, madeUp]) {
  for (const name of readdirSync(folder).filter((name) => name.endsWith(".html"))) {
    onPage(
      `${name} fits a phone, and its links lead somewhere`,
      new URL(name, folder),
      async (page) => {
        await page.fill("#search", "e");
        assert.equal(await width(page), 360);
        const lost = await page.$$eval('a[href^="#"]', (links) =>
          links.map((link) => link.hash).filter((hash) => !document.getElementById(hash.slice(1))),
        );
        assert.deepEqual(lost, []);
      },
      phone,
    );
  }
}

for (const id of [
  "register-features",
  "field-faults-short",
  "value-oscillator-mhz_24",
  "command-update",
]) {
  onPage(
    `a link leads to ${id}`,
    `is31fl3749.html#${id}`,
    async (page) => {
      assert(await isInView(page.locator(`#${id}`)));
    },
    phone,
  );
}

onPage("light and dark follow the system", "index.html", async (page) => {
  const red = (property) =>
    page.evaluate(
      (property) => Number(/\d+/.exec(getComputedStyle(document.body)[property])),
      property,
    );
  assert((await red("backgroundColor")) > (await red("color")));
  await page.emulateMedia({ colorScheme: "dark" });
  assert((await red("backgroundColor")) < (await red("color")));
});

onPage(
  "a page can be read without scripts",
  "is31fl3746a.html",
  async (page) => {
    const config = await page.innerText("#register-config");
    for (const text of [
      "page 1, 0x50",
      "OSDE",
      "01, 11 Open",
      "device.config().modify(",
      "[FE C5] [FD 01] [50 ??]",
    ]) {
      assert(config.includes(text), text);
    }
    assert.equal(await page.textContent("#command-reset [data-wire]"), "[FE C5] [FD 01] [8F AE]");
    assert.deepEqual(await texts(page.locator(".addresses tbody tr:nth-child(7) td")), [
      "0x66",
      "0xCC",
      "0xCD",
      "Scl",
      "Sda",
    ]);
    assert.equal(await page.locator("input:visible").count(), 0);
  },
  { javaScriptEnabled: false },
);

onPage("the dot map gives each dot's page, address and bits", "is32fl3761.html", async (page) => {
  const dots = (x) => texts(page.locator("#matrix-levels tbody tr").nth(x).locator("td"));
  assert.deepEqual((await dots(0)).slice(0, 3), [
    "p0\u00A001 03[3:0]",
    "p0\u00A002 03[7:4]",
    "p0\u00A004 06[3:0]",
  ]);
  assert.equal((await dots(14))[0], "p1\u00A001 03[3:0]");
  assert.equal((await dots(32))[11], "p2\u00A059 5A[7:4]");
});

onPage("a field that straddles bytes is drawn in both", "is31fl3749.html", async (page) => {
  const parts = page.locator("#register-config .cell", { hasText: "blue_current" });
  assert.deepEqual(await texts(parts.locator("small")), ["32", "31 25"]);
  assert.deepEqual(await texts(parts.locator("a")), ["blue_current (7)", "blue_current (6:0)"]);
});

const doc = `</script><img src=x onerror="window.ran = 1"> &amp; {{ 1 + 1 }} {% raw %} <!-- 'a' "b" \\n \${c}`;

for (const name of ["index.html", "markup-1.html"]) {
  onPage(`markup stays text in ${name}`, new URL(name, madeUp), async (page) => {
    assert((await page.innerText("main")).includes(doc));
    await page.fill("#search", "<img");
    assert(
      (await texts(page.locator("#results .mnemonic"))).includes(
        `"><img src=x onerror="window.ran = 1">`,
      ),
    );
    assert((await texts(page.locator("#results p"))).includes(doc));
    if (name !== "index.html") {
      await page.fill("input.hex", "1");
      assert(
        (await page.textContent(".findings")).endsWith(`"'><img src=x onerror="window.ran = 1">`),
      );
      await page.fill("input.hex", "<img>");
      assert.match(await page.textContent(".problem"), /“<img>” is not hex/);
    }
    assert.equal(await page.locator("img, svg, script:not([src])").count(), 0);
    assert.equal(await page.evaluate(() => window.ran), undefined);
  });
}
