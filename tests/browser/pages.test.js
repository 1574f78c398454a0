import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { isInView, madeUp, onPage, real, texts } from "./browser.js";

const phone = { viewport: { width: 360, height: 740 } };
const width = (page) => page.evaluate(() => document.documentElement.scrollWidth);

/** @type {(page: import("playwright-core").Page) => Promise<string[]>} */
const remarksThatLeadElsewhere = (page) =>
  page.$$eval('[id^="notes-"] .remark a', (links) =>
    links
      .map((link) => [link.hash.slice(1), link.nextSibling.textContent.replace(": ", "")])
      .filter(([id, text]) => !document.getElementById(id).textContent.includes(text))
      .map(([, text]) => text),
  );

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
        assert.deepEqual(await remarksThatLeadElsewhere(page), []);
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
      "page 1 (function), 0x50",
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
    "p0\u00A001 03[3:0] i=0",
    "p0\u00A002 03[7:4] i=0",
    "p0\u00A004 06[3:0] i=1",
  ]);
  assert.equal((await dots(14))[0], "p1\u00A001 03[3:0] i=84");
  assert.equal((await dots(32))[11], "p2\u00A059 5A[7:4] i=197");
  assert.match(await page.textContent("#matrix-levels .aside"), /device\.pwm\(\)\.at\(i\)/);
});

for (const [size, options] of Object.entries({ narrow: phone, wide: {} })) {
  onPage(
    `the headings of a dot map stay on a ${size} screen`,
    "is32fl3761.html",
    async (page) => {
      const lastRow = page.locator("#matrix-levels tbody tr").last();
      await lastRow.locator("td").last().scrollIntoViewIfNeeded();
      await page.evaluate(() => new Promise(requestAnimationFrame));
      assert(!(await isInView(page.locator("#matrix-levels tbody tr").first())));
      const lastColumn = page.locator("#matrix-levels thead th").last();
      for (const heading of [lastColumn, lastRow.locator("th")]) {
        const isOnTop = await heading.evaluate((node) => {
          const { x, y, width, height } = node.getBoundingClientRect();
          return document.elementFromPoint(x + width / 2, y + height / 2) === node;
        });
        assert(isOnTop, await heading.textContent());
      }
    },
    options,
  );
}

onPage("a card names its pages and links to them", "is31fl3746a.html", async (page) => {
  for (const card of ["#register-config", "#command-reset"]) {
    await page.locator(`${card} h3`).getByRole("link", { name: "page 1 (function)" }).click();
    assert.equal(await page.textContent(":target h3 > a"), "Page 1: function");
  }
});

onPage("a card says what is assumed of its bytes", "is31fl3749.html", async (page) => {
  const assumed = (id) => page.textContent(`#${id} .assumed`);
  assert.match(await assumed("register-pwm"), /most significant bit first.*Channel 23 leads a row/);
  assert.match(await assumed("register-config"), /most significant bit first/);
  assert.doesNotMatch(await assumed("register-config"), /Channel 23/);
  await page.click("#command-reset .assumed a");
  assert.match(await page.textContent(":target"), /The last bit of a command byte/);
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
      await page.fill("input.value", "1");
      assert(
        (await page.textContent(".findings")).endsWith(`"'><img src=x onerror="window.ran = 1">`),
      );
      await page.fill("input.value", "<img>");
      assert.match(await page.textContent(".problem"), /“<img>” is no whole number/);
    }
    assert.equal(await page.locator("img, svg, script:not([src])").count(), 0);
    assert.equal(await page.evaluate(() => window.ran), undefined);
  });
}
