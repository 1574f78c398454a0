import assert from "node:assert/strict";
import { example, isInView, madeUp, onPage, texts } from "./browser.js";
import { decoder, typeInto } from "./card.js";

onPage(
  "hex becomes fields, bytes and Rust, however it is spelt",
  "is31fl3746a.html",
  async (page) => {
    const pull = decoder(page, "pull");
    for (const text of ["0xB5", "B5h", "b5", " 0X00b5 ", "181", "[B5]", "0xb_5"]) {
      await pull.type("0");
      await pull.type(text);
      assert.equal(await pull.wire("i2c write"), "[FE C5] [FD 01] [52 B5]", text);
    }
    assert.equal(await pull.choice("phase"), "Deg180");
    assert.equal(await pull.choice("sink_pull_up"), "Ohm2000Always");
    assert.equal(await pull.wire("i2c read"), "[FE C5] [FD 01] [52 < B5]");
    assert.equal(
      await pull.rust(),
      "use is31fl3746a::values::Phase;\n" +
        "use is31fl3746a::values::Resistor;\n" +
        "device.pull().write(|r| {\n" +
        "    r.set_phase(Phase::Deg180);\n" +
        "    r.set_sink_pull_up(Resistor::Ohm2000Always);\n" +
        "})?;",
    );
    assert.equal((await texts(pull.root.locator(".digits"))).join(""), "10110101");
  },
);

onPage("fields and bits become hex", "is31fl3746b.html", async (page) => {
  const config = decoder(page, "config");
  await config.field("running").check();
  await config.field("scan_lines").selectOption("Two");
  assert.equal(await config.value(), "0x21");
  await config.root.getByTitle("Flip bit 2").click();
  assert.equal(await config.choice("detect"), "Short");
  assert.equal(await config.wire("spi write"), "[41 50 25]");
  assert.equal(await config.wire("spi read"), "[C1 50 < 25]");
  await config.root.getByRole("button", { name: "Power-on" }).click();
  assert.equal(await config.rust(), "device.config().write(|_| {})?;");
});

onPage("bad input is named and changes nothing", "is31fl3746a.html", async (page) => {
  const current = decoder(page, "global_current");
  await current.type("0x40");
  await page.keyboard.press("Enter");
  for (const [text, message] of [
    ["0x1FF", /^Too wide: that needs 9 bits, and there are 8\.$/],
    ["00110011", /If it is binary, start it with 0b/],
    ["3g", /“3g” is no whole number/],
    ["-1", /no sign/],
    ["", /^Type decimal/],
  ]) {
    await current.type(text);
    assert.match(await current.problem(), message);
    assert.equal(await current.field("level").inputValue(), "64");
  }
  await typeInto(current.field("level"), "256");
  assert.equal(await current.value(), "0x40");
  assert.equal(await current.problem(), "level: Out of range: use 0 to 255.");
  await current.field("level").fill("80h");
  assert.equal(await current.value(), "0x80");
  assert(await current.root.locator(".problem").isHidden());
});

onPage("a 48-bit register, both ways, with its rules", "is31fl3749.html", async (page) => {
  const config = decoder(page, "config");
  const features = decoder(page, "features");
  assert.equal(await config.wire("spi write"), "[20 00 3B FF FF FE 02]");
  assert.match(await config.findings(), /breaks the rule deep_pwm_needs_fast_clock\. The 16-bit/);
  await config.type("00 01 02 80 FE 0B");
  const currents = ["blue", "green", "red"].map((colour) =>
    config.field(`${colour}_current`).inputValue(),
  );
  assert.deepEqual(await Promise.all(currents), ["129", "64", "127"]);
  assert.equal(await config.choice("oscillator"), "Mhz32");
  assert.equal(await config.findings(), "");
  assert((await texts(config.root.locator(".summary a"))).includes("pwm_mode Bits8Plus8"));
  await config.field("blue_current").fill("1");
  await config.field("random_scan").check();
  assert.equal(await config.value(), "0x00400280FE0B");
  assert.equal(await config.wire("vsb read"), "[A0] [< 00 40 02 80 FE 0B]");
  await features.type("0000 000C 0080");
  assert.match(
    await features.findings(),
    /deghost_time: code 11 is ruled out[^]*spi_reads_on_miso on SPI/,
  );
});

onPage("a 384-bit array element, both ways", "is31fl3749.html", async (page) => {
  const pwm = decoder(page, "pwm");
  await pwm.type(`ABCD${"0000".repeat(22)}0001`);
  assert.equal(await pwm.field("level[23]").inputValue(), "43981");
  assert.equal(await pwm.field("level[0]").inputValue(), "1");
  await pwm.field("level[22]").fill("0x1234");
  await pwm.root.getByLabel("Element").fill("3");
  assert.equal(await pwm.value(), `0xABCD1234${"0000".repeat(21)}0001`);
  assert.equal(await pwm.wire("spi write"), `[66 AB CD 12 34 ${"00 00 ".repeat(21)}00 01]`);
  const levels = `0x0001, ${"0x0000, ".repeat(21)}0x1234, 0xABCD`;
  assert.equal(await pwm.rust(), `device.pwm().at(3)?.write(|r| r.set_level([${levels}]))?;`);
  await pwm.type("0x1" + "0".repeat(96));
  assert.match(await pwm.problem(), /needs 385 bits/);
  await pwm.root.getByLabel("Element").fill("4");
  assert.equal(await pwm.problem(), "Element: use 0 to 3.");
});

onPage("an array across pages", "is32fl3761.html", async (page) => {
  const pwm = decoder(page, "pwm");
  await pwm.type("0x123456");
  await pwm.root.getByLabel("Element").fill("85");
  assert.equal(await pwm.wire("i2c write"), "[FF C5] [FE 01] [04 12 34 56]");
  assert.equal(await pwm.wire("spi write"), "[31 04 12 34 56]");
  assert.match(await pwm.rust(), /r\.set_first_low\(u4::new\(0x6\)\);/);
});

onPage("a rule over two registers names the other one", "is32fl3761.html", async (page) => {
  const config = decoder(page, "config");
  await config.field("pwm_mode").selectOption("Bits12");
  assert.match(
    await config.findings(),
    /may break the rule \w+, depending on pwm_frequency\.oscillator/,
  );
  await config.field("pwm_mode").selectOption("Bits8");
  assert.equal(await config.findings(), "");
});

const gauge = new URL("gauge.html", madeUp);

onPage("signed, little-endian, and written a byte at a time", gauge, async (page) => {
  const trim = decoder(page, "trim");
  await trim.type("03C0");
  assert.equal(await trim.field("offset").inputValue(), "-1");
  await trim.field("offset").fill("-8");
  assert.equal(await trim.wire("i2c write"), "[01 20 00] [01 21 02]");
  assert.equal(await trim.wire("spi read"), "[81 20 < 00 02]");
  assert.equal(
    await trim.rust(),
    "use gauge::arbitrary_int::i4;\ndevice.trim().write(|r| r.set_offset(i4::new(-8)))?;",
  );
  await trim.field("offset").fill("8");
  assert.equal(await trim.problem(), "offset: Out of range: use -8 to 7.");
});

onPage("codes and bits that no setter writes are flagged", gauge, async (page) => {
  const trim = decoder(page, "trim");
  for (const [text, choice, finding, written] of [
    ["7", "111: forbidden", /^Forbidden range: code 111/, "0x0000"],
    ["2", "010: no name", /^Unnamed range: code 010/, "0x0000"],
    ["5", "High", /^Alias range: code 101 means High, which is written as 001/, "0x0001"],
    ["0x8000", "Low", /^Unused Bits 0x8000/, "0x0000"],
  ]) {
    await trim.type(text);
    assert.equal(await trim.choice("range"), choice);
    assert.match(await trim.findings(), finding);
    assert((await trim.rust()).includes(`This writes ${written}.`), text);
  }
});

onPage("flags, repeated pages, holes, and the widest values", gauge, async (page) => {
  const status = decoder(page, "status");
  const taps = decoder(page, "taps");
  const total = decoder(page, "total");
  const key = decoder(page, "key");
  await status.type("0x84");
  assert.match(
    await status.rust(),
    /r\.clear_overrun\(\);\n +r\.set_pin\(\[StatusPin::Input, StatusPin::Output\]\);/,
  );
  await taps.root.getByLabel("Page copy").fill("2");
  await taps.root.getByLabel("Element").fill("3");
  assert.equal(await taps.wire("i2c write"), "[7F 00 06] [00 14 00]");
  assert.match(await taps.rust(), /^device\.taps\(2\)\?\.at\(3\)\?\.write/);
  await total.field("value").fill("18446744073709551615");
  assert.equal(await total.value(), "0xFFFFFFFFFFFFFFFF");
  await key.type(`0x80${"00".repeat(510)}01`);
  const zeros = (count) => " 00".repeat(count);
  const reads = [`[10 00 < 01${zeros(252)}]`, `[10 FD <${zeros(253)}]`, `[11 FA <${zeros(5)} 80]`];
  assert.equal(await key.wire("i2c read"), reads.join(" "));
  assert.equal(
    await key.rust(),
    `let r = device.key().read()?;\nr.value(); // [0x80, ${"0x00, ".repeat(510)}0x01]`,
  );
});

onPage(
  "a command byte leaves the page to the page register",
  new URL("paged.html", madeUp),
  async (page) => {
    const mode = decoder(page, "mode");
    await mode.type("5A");
    assert.equal(await mode.wire("spi write"), "[02 7F 01] [02 10 5A]");
    assert.equal(await mode.wire("spi read"), "[02 7F 01] [03 10 < 5A]");
  },
);

onPage(
  "on a large chip a decoder comes with its register",
  new URL("many.html#register-r400", madeUp),
  async (page) => {
    const register = decoder(page, "r400");
    await register.root.locator(".decoder").waitFor();
    assert(await isInView(register.root));
    await register.type("5A");
    assert.equal(await register.wire("spi write"), "[01 90 5A]");
    assert.equal(await page.locator("#register-r200 .decoder").count(), 0);
  },
);

onPage("decimal fields with a selector", example("ds3231-registers"), async (page) => {
  const hours = decoder(page, "hours");
  assert.deepEqual(await texts(hours.root.locator(".diagrams .aside")), [
    "While twelve_hour is true:",
    "While twelve_hour is false:",
  ]);
  await hours.field("hour_of_24").fill("23");
  assert.equal(await hours.wire("i2c write"), "[02 23]");
  assert.equal(
    await hours.rust(),
    "use ds3231_registers::Bcd;\n" +
      "let new_hour_of_24 = Bcd::new(23)?;\n" +
      "device.hours().write(|r| r.set_hour_of_24(new_hour_of_24))?;",
  );
  await hours.field("hour_of_24").fill("24");
  assert.equal(await hours.problem(), "hour_of_24: Out of range: use 0 to 23.");

  await hours.type("0x71");
  assert.equal(await hours.field("hour_of_12").inputValue(), "11");
  assert.equal(await hours.findings(), "");
  assert.deepEqual(await texts(hours.root.locator(".absent .title a")), ["hour_of_24"]);
  assert.equal(
    await hours.rust(),
    "use ds3231_registers::Bcd;\n" +
      "let new_hour_of_12 = Bcd::new(11)?;\n" +
      "device.hours().write(|r| {\n" +
      "    r.set_twelve_hour(true);\n" +
      "    r.set_pm(true);\n" +
      "    r.set_hour_of_12(new_hour_of_12);\n" +
      "})?;",
  );
  await hours.type("1A");
  assert.match(await hours.findings(), /hour_of_24: 0x1A is no number from 0 to 23/);
  assert.match(await hours.rust(), /^\/\/ The setters cannot give these bits/);
});

onPage("a flag that a zero clears, and a unit", example("ds3231-registers"), async (page) => {
  const status = decoder(page, "status");
  await status.type("8A");
  assert.equal(await status.rust(), "device.status().write(|r| r.clear_alarm1())?;");
  const temperature = decoder(page, "temperature");
  for (const [text, quantity] of [
    ["0x1940", "25.25 °C"],
    ["FFC0", "-0.25 °C"],
    ["0x1900", "25 °C"],
  ]) {
    await temperature.type(text);
    assert.equal(await temperature.root.locator(".control span").textContent(), quantity);
  }
});

onPage("an output with checksums", example("sht3x-commands"), async (page) => {
  const output = decoder(page, "measure_output");
  await output.type("6666 FFFF");
  assert.equal(await output.wire("i2c"), "[24 00] 15ms [< 66 66 93 FF FF AC]");
  assert.deepEqual(await texts(output.root.locator(".control span")), ["25 °C", "100 %"]);
  assert.match(await output.rust(), /^let r = device\.measure\(&mut delay\)\?;\n/);
  await page.fill("#search", "checksum polynomial");
  assert.match(await page.textContent("#results"), /^I2C/);
});

onPage("a write with a condition", example("pca9685-registers"), async (page) => {
  const prescale = decoder(page, "prescale");
  await prescale.type("0x79");
  assert.equal(await prescale.wire("i2c write"), "[00 < 11] [FE 79]");
});

onPage("pieces, fixed bits, dummy bytes and opcodes", example("kinds"), async (page) => {
  const control = decoder(page, "control");
  await control.field("rate").fill("9");
  assert.equal(await control.value(), "0x81");
  assert.equal(await control.wire("spi write"), "[01 C1]");
  assert.equal(await control.wire("spi read"), "[81 < ?? 81]");
  assert.match(await control.findings(), /a write sends 0xC1/);
  assert.equal(
    await control.rust(),
    "use kinds::arbitrary_int::u4;\ndevice.control().write(|r| r.set_rate(u4::new(0x9)))?;",
  );
  const pieces = await texts(control.root.locator(".cell a", { hasText: "rate" }));
  assert.deepEqual(pieces, ["rate (3)", "rate (2:0)"]);

  const dimming = decoder(page, "dimming");
  await dimming.field("level").fill("5");
  assert.equal(await dimming.wire("spi write"), "[65]");

  const gain = decoder(page, "gain");
  await gain.root.getByLabel("Element").fill("1");
  assert.equal(await gain.rust(), "device.gain().at(1)?.write(|r| r.set_value(0x00))?;");
  await gain.root.getByRole("button", { name: "Power-on" }).click();
  assert.equal(await gain.wire("spi write"), "[05 04]");
  assert.equal(await gain.rust(), "device.gain().at(1)?.write(|_| {})?;");
});
