// How the boxes of a decoder read what is typed into them.
import assert from "node:assert/strict";
import { example, isInView, onPage, texts } from "./browser.js";
import { decoder, typeInto } from "./card.js";

onPage("a register and its field read a number alike", "is31fl3746a.html", async (page) => {
  const current = decoder(page, "global_current");
  for (const box of [current.box, current.field("level")]) {
    for (const [text, byte, reading] of [
      ["53", "35", "decimal: 53"],
      ["128", "80", "decimal: 128"],
      ["010", "0A", "decimal: 10"],
      ["0b101", "05", "binary: 5"],
      ["0b0011 0011", "33", "binary: 51"],
      ["0x53", "53", "hex: 83"],
      ["53h", "53", "hex: 83"],
      ["5a", "5A", "hex: 90"],
      ["0B", "0B", "hex: 11"],
      ["[53]", "53", "bytes in the order of the wire: 83"],
    ]) {
      await typeInto(box, text);
      assert.equal(await current.wire("i2c write"), `[FE C5] [FD 01] [51 ${byte}]`, text);
      assert.equal(await current.reading(), `Read as ${reading} (0x${byte}).`);
    }
  }
});

onPage("what could be misread is refused", example("gauge"), async (page) => {
  const total = decoder(page, "total");
  for (const box of [total.box, total.field("value")]) {
    const numbers = ["1 000", "1,000", "12,50", "1.5", "0b102", "0B10"];
    for (const text of [...numbers, "F0 F", "0011 0011", "12 V"]) {
      await typeInto(box, text);
      assert.equal(await box.getAttribute("aria-invalid"), "true", text);
      assert(await total.root.locator(".reading").isHidden(), text);
    }
  }
});

onPage("an element's number has the same grammar", "is32fl3761.html", async (page) => {
  const pwm = decoder(page, "pwm");
  await typeInto(pwm.root.getByLabel("Element"), "0x55");
  assert.match(await pwm.rust(), /\.at\(85\)/);
});

for (const [width, height] of [
  [360, 740],
  [1280, 720],
]) {
  onPage(
    `a bad value is named beside its box and dims the fields, ${width} wide`,
    "is31fl3749.html#field-features-sync",
    async (page) => {
      const features = decoder(page, "features");
      const problem = features.root.locator(".problem");
      const opacity = (box) => box.evaluate((it) => getComputedStyle(it.parentElement).opacity);
      await features.box.evaluate((box) => box.focus({ preventScroll: true }));
      await page.keyboard.press("End");
      await page.keyboard.type("z");
      assert(await isInView(page.locator("#field-features-sync")), "the page has moved");
      assert(await isInView(problem));
      const [box, message] = [await features.box.boundingBox(), await problem.boundingBox()];
      assert(message.y >= box.y + box.height && message.y < box.y + 2 * box.height);
      assert((await opacity(features.field("sync"))) < 0.5);
      assert.equal(await opacity(features.box), "1");
      await page.keyboard.press("Backspace");
      assert.equal(await opacity(features.field("sync")), "1");

      const pwm = decoder(page, "pwm");
      await typeInto(pwm.field("level[0]"), "65536");
      assert(await isInView(pwm.root.locator(".problem")));
      assert(await isInView(pwm.field("level[0]")));
      assert((await opacity(pwm.box)) < 0.5);
    },
    { viewport: { width, height } },
  );
}

onPage("a value inside an opcode", example("ht16k33-registers"), async (page) => {
  const display = decoder(page, "display");
  for (const text of ["0x81", "[81]", "1"]) {
    await display.type(text);
    assert.equal(await display.wire("i2c write"), "[81]");
    assert.equal(await display.rust(), "device.display().write(|r| r.set_on(true))?;");
    assert.equal(await display.findings(), "");
    assert.match(await display.reading(), /The opcode 0x80 and the value 0x01 are 0x81\.$/);
    assert.equal((await texts(display.root.locator(".digits"))).join(""), "10000001");
  }
  assert.equal(await display.root.locator(".digits button:enabled").count(), 3);
  for (const text of ["0xE1", "0x41"]) {
    await display.type(text);
    assert.match(await display.problem(), /^That is another opcode\. This is 0x80/);
  }
});

onPage("bytes are in the order of the wire", example("adxl345-registers"), async (page) => {
  const x = decoder(page, "x");
  const lists = ["F0 FF", "0xF0, 0xFF", "[f0 ff]", "[32 < F0 FF]", "32 F0 FF", "[F2 < F0 FF]"];
  for (const text of [...lists, "0xFFF0", "-16"]) {
    await x.type(text);
    assert.equal(await x.field("value").inputValue(), "-16", text);
    assert.match(await x.reading(), /: -16 \(0xFFF0\)\.$/);
  }
  await x.type("10 00");
  assert.equal(await x.field("value").inputValue(), "16");
  await typeInto(x.field("value"), "F0 FF");
  assert.equal(await x.value(), "0xFFF0");
  // Too few bytes, and the transfer of `y`.
  for (const text of ["[F0]", "[32 < F0]", "[34 < F0 FF]", "F0 ??"]) {
    await x.type(text);
    assert.match(await x.problem(), /^Give the value's 2 bytes/, text);
  }
});

onPage("bytes with a checksum after each word", example("sht3x-commands"), async (page) => {
  const output = decoder(page, "measure_output");
  for (const text of ["66 66 93 80 00 A2", "66 66 80 00", "[24 00] 15ms [< 66 66 93 80 00 A2]"]) {
    await output.type(text);
    // 0x8000 is half a step above 50 %: 100 × 32768 / 65535.
    assert.deepEqual(await output.quantities(), ["25 °C", "50.000763 %"], text);
  }
  await output.type("66 66 93 80 00 A3");
  assert.equal(await output.problem(), "Byte 6, A3, is a checksum that should be A2.");
  // The example in Sensirion's datasheet.
  await output.type("0xBEEFBEEF");
  assert.equal(await output.wire("i2c"), "[24 00] 15ms [< BE EF 92 BE EF 92]");
});

// The MLX90614's datasheet has this read as its example of packet error checking.
onPage("bytes with a checksum of the whole transfer", example("smbus"), async (page) => {
  const object = decoder(page, "object");
  for (const text of ["D2 3A 30", "[07 < D2 3A 30]", "D2 3A"]) {
    await object.type(text);
    assert.match(await object.reading(), /\(0x3AD2\)/);
    assert.equal(await object.wire("i2c read"), "[07 < D2 3A 30]");
  }
  await object.type("D2 3A 31");
  assert.equal(await object.problem(), "Byte 3, 31, is a checksum that should be 30.");
});

onPage("a pasted transfer may have its page and dummy bytes", example("kinds"), async (page) => {
  const control = decoder(page, "control");
  for (const text of ["[81 < FF 43]", "[81 < ?? 43]", "< FF 43", "[01 43]"]) {
    await control.type(text);
    assert.equal(await control.field("rate").inputValue(), "3", text);
    assert.match(await control.reading(), /0x43/);
  }
  await page.goto(example("paged").href);
  const mode = decoder(page, "mode");
  await mode.type("[02 7F 01] [02 10 5A]");
  assert.equal(await mode.field("value").inputValue(), "90");
});

onPage("a quantity becomes the nearest code", example("ina226-registers"), async (page) => {
  // The steps are 1.25 mV and 2.5 µV. The datasheet's example has 11.98 V and 20 mV.
  for (const [name, text, value] of [
    ["supply", "12 V", "0x2580"],
    ["supply", "11.98V", "0x2570"],
    ["supply", "12000 mv", "0x2580"],
    ["supply", "12.0006 V", "0x2580"],
    ["supply", "12.0007 V", "0x2581"],
    ["shunt", "20 mV", "0x1F40"],
    ["shunt", "-80 mV", "0x8300"],
    ["shunt", "-4 uV", "0xFFFE"],
    ["shunt", "−3 µV", "0xFFFF"],
  ]) {
    const register = decoder(page, name);
    await typeInto(register.field("voltage"), text);
    assert.equal(await register.value(), value, text);
    assert.match(await register.reading(), /^Read as a quantity, with the nearest code/);
  }
  const supply = decoder(page, "supply");
  await supply.type("12 V");
  assert.equal(await supply.field("voltage").inputValue(), "9600");
  for (const [text, message] of [
    ["41 V", /Out of range: use 0 mV to 40958\.75 mV\.$/],
    ["-1 V", /Out of range/],
    ["12 A", /type a quantity, as in 1\.5 mV\.$/],
    ["1.5", /type a quantity/],
  ]) {
    await typeInto(supply.field("voltage"), text);
    assert.match(await supply.problem(), message);
  }
});

onPage("bytes that spell a quantity need brackets", example("ds3231-registers"), async (page) => {
  const temperature = decoder(page, "temperature");
  await temperature.type("19 cc");
  assert.match(await temperature.problem(), /may be bytes or a quantity\. Type \[19 cc\]/);
  // The top ten bits of 0x19CC are 103 quarters of a degree.
  for (const text of ["[19 cc]", "19 CC", "25.75 C"]) {
    await temperature.type(text);
    assert.deepEqual(await temperature.quantities(), ["25.75 °C"], text);
  }
});

onPage("a quantity with an offset", example("sht3x-commands"), async (page) => {
  const output = decoder(page, "measure_output");
  await typeInto(output.field("humidity"), "100%");
  for (const [text, value] of [
    ["25 °C", "0x6666FFFF"],
    ["-45 C", "0x0000FFFF"],
    ["130°C", "0xFFFFFFFF"],
  ]) {
    await typeInto(output.field("temperature"), text);
    assert.equal(await output.value(), value, text);
  }
  await typeInto(output.field("temperature"), "25C");
  assert.match(await output.problem(), /may be hex or a quantity/);
});

onPage("mega is not milli", example("units"), async (page) => {
  const shunt = decoder(page, "shunt");
  for (const text of ["1 MΩ", "1 Mohm"]) {
    await shunt.type(text);
    assert.match(await shunt.problem(), /^Out of range/, text);
  }
  const clock = decoder(page, "clock");
  for (const text of ["1 MHz", "1 mhz", "1 MHZ", "1000 KHz"]) {
    await typeInto(clock.field("rate"), text);
    assert.equal(await clock.value(), "0x64", text);
  }
});

onPage("a quantity with a comma is not two bytes", example("units"), async (page) => {
  const limit = decoder(page, "limit");
  for (const box of [limit.box, limit.field("current")]) {
    for (const text of ["12,5A", "1,500 mA"]) {
      await typeInto(box, text);
      assert.match(await limit.problem(), /with a decimal point/, text);
    }
  }
  await limit.type("12, 5A");
  assert.equal(await limit.wire("i2c write"), "[02 12 5A]");
});

onPage("either sign in the Value box gives the field's number", example("units"), async (page) => {
  const limit = decoder(page, "limit");
  for (const number of ["+16", "-16"]) {
    await limit.type(number);
    assert.equal(Number(await limit.field("current").inputValue()), Number(number));
  }
});
