// Makes each register of the page a decoder. The chip's `.registers.js` calls `addDecoders`.
"use strict";

const addDecoders = (() => {
  // On a larger chip a register gets its decoder only when it comes near the screen.
  const MOST_DECODERS_AT_ONCE = 200;

  class Decoder {
    pageCopy = 0;
    index = 0;
    // Functions that each show a new value in one place.
    shows = [];
    problem = element("p", { className: "remark Forbidden problem", role: "alert", hidden: true });
    reading = element("p", { className: "reading", role: "status", hidden: true });
    findings = element("div", { className: "findings", role: "status" });
    bar = element("div", { className: "decoder" });
    // The bar stays on the screen while the findings may not, so it has a badge for them.
    badge = element("span", { ariaHidden: "true" });
    rust = element("code", {});

    constructor(register, node) {
      this.register = register;
      this.node = node;
      const diagram = node.querySelector(".diagrams");
      diagram.before(this.bar);
      diagram.after(this.findings);
      this.fillBar();

      for (const field of register.fields) this.shows.push(...controls.addField(field, this));
      this.shows.push(...controls.addSummary(diagram, register.fields));
      for (const cell of node.querySelectorAll(".bytes .cell")) {
        this.shows.push(...controls.addBitButtons(cell, this));
      }
      for (const cell of node.querySelectorAll(".tiles .cell")) {
        this.shows.push(...controls.addTileValue(cell));
      }
      const usage = node.querySelector(".usage");
      usage.append(element("dt", {}, "This value"));
      usage.append(element("dd", { className: "rust" }, this.rust));
      this.setValue(this.start);
      this.settle();
      for (const event of ["focusin", "change"]) node.addEventListener(event, () => this.settle());
    }

    /**
     * Remembers what to go back to if the text that is typed next turns out bad.
     * @returns {void}
     */
    settle() {
      this.settled = { value: this.value, pageCopy: this.pageCopy, index: this.index };
    }

    // The elements of an array may differ in their power-on values.
    get startValues() {
      return this.register.starts?.[this.index] ?? this.register;
    }

    // Where `write` starts.
    get initial() {
      return BigInt(this.startValues.initial);
    }

    get start() {
      return BigInt(this.startValues.reset ?? this.startValues.initial);
    }

    fillBar() {
      const register = this.register;
      this.addInput("Value", "value", {
        parse: (text) => typed.inRegister(text, register, [...this.accesses.values()]),
        format: (value) => codec.hex(value, register.width),
        set: (value, typedIn, reading) => this.setValue(value, typedIn, reading),
      });
      if (register.pageCopies > 1) this.addPicker("Page copy", "pageCopy", register.pageCopies);
      if (register.isArray) this.addPicker("Element", "index", register.elements);
      const restart = element("button", { type: "button" }, register.reset ? "Power-on" : "Clear");
      restart.addEventListener("click", () => this.setValue(this.start));
      this.bar.append(this.badge, restart);
    }

    addInput(label, className, handlers) {
      const fail = (error, node) => this.fail(error, node);
      const input = controls.textInput({ className }, { ...handlers, fail });
      this.bar.append(element("label", { className }, label, input.node));
      this.shows.push(input.show);
    }

    // An input for a property of this decoder that counts from 0.
    addPicker(label, property, count) {
      this.addInput(label, "picker", {
        parse(text) {
          const parsed = typed.index(text, count);
          return "error" in parsed ? { error: `${label}: ${parsed.error}` } : parsed;
        },
        format: () => this[property],
        set: (number, typedIn, reading) => {
          this[property] = Number(number);
          this.setValue(this.value, typedIn, reading);
        },
      });
    }

    // `typedIn` is the input that the value came from, if it was typed.
    setValue(value, typedIn, reading) {
      this.value = value;
      this.problem.hidden = true;
      this.reading.hidden = true;
      this.node.classList.remove("stale");
      for (const show of this.shows) show(value, typedIn);
      this.showFindings(findings.of(this.register, this));
      this.showTransfers();
      this.rust.textContent = rust.access(this.register, this);
      if (reading) this.say(this.reading, reading, typedIn);
    }

    fail(error, input) {
      // On the way to `256`, the box has held 2 and 25, which nobody meant.
      Object.assign(this, this.settled);
      this.setValue(this.value, input);
      this.node.classList.add("stale");
      this.say(this.problem, error, input);
      this.problem.scrollIntoView({ block: "nearest" });
    }

    /**
     * Shows a message beside an input, which may be a screen away from the top of the register.
     * @type {(message: HTMLElement, text: string, input: HTMLInputElement) => void}
     */
    say(message, text, input) {
      message.textContent = text;
      message.hidden = false;
      if (this.bar.contains(input)) this.bar.append(message);
      else input.closest(".control").after(message);
    }

    showFindings(found) {
      this.findings.replaceChildren();
      for (const { kind, text } of found) {
        const label = element("b", {}, kind);
        this.findings.append(element("p", { className: `remark ${kind}` }, label, " ", text));
      }
      const gravest = found.find(({ kind }) => kind === "Forbidden") ?? found[0];
      const kind = gravest?.kind ?? "";
      this.badge.className = `badge ${kind}`;
      this.badge.textContent = kind;
      this.badge.hidden = !gravest;
    }

    /**
     * The access of the chosen element on each route that lists it.
     * @returns {Map<string, Access>}
     */
    get accesses() {
      const position = this.pageCopy * this.register.elements + this.index;
      const accesses = new Map();
      for (const [route, list] of Object.entries(this.register.transfers)) {
        const [bus] = route.split(" ");
        const checksum = this.register.checksums[bus];
        if (position < list.length) accesses.set(route, { ...list[position], checksum });
      }
      return accesses;
    }

    showTransfers() {
      const accesses = this.accesses;
      for (const [route, list] of Object.entries(this.register.transfers)) {
        const code = this.node.querySelector(`[data-wire="${route}"] code`);
        const access = accesses.get(route);
        if (!access) {
          code.replaceChildren(`The manual has the bytes of the first ${list.length} elements.`);
          continue;
        }
        const isRead = route.endsWith("read");
        const value = isRead ? this.value : codec.asWritten(this.register, this.value);
        code.replaceChildren(wire.fillIn(access, this.register, value));
        if (access.selection) code.prepend(element("i", {}, access.selection), " ");
      }
    }
  }

  // JSON has codes and values as text, and refers to enums and fields by their index.
  function parseEnum(item) {
    const values = item.values.map((value) => ({ ...value, codes: value.codes.map(BigInt) }));
    return { name: item.name, values, forbidden: item.forbidden.map(BigInt) };
  }

  function parseRegister(register, enums, { library, checksums, rules }) {
    const isAboutIt = (rule) => rule.conditions.some((it) => it.register === register.name);
    const fields = register.fields.map((field) => ({ ...field, enum: enums[field.enumIndex] }));
    for (const field of fields.filter((field) => field.when)) {
      const { field: index, codes, writtenCode } = field.when;
      field.when = {
        field: fields[index],
        codes: codes.map(BigInt),
        writtenCode: BigInt(writtenCode),
      };
    }
    return { ...register, library, checksums, fields, rules: rules.filter(isAboutIt) };
  }

  return (chip) => {
    const enums = chip.enums.map(parseEnum);
    const waiting = new Map();
    for (const register of chip.registers) {
      waiting.set(document.getElementById(register.id), register);
    }
    function addDecoder(node) {
      if (!waiting.has(node)) return;
      new Decoder(parseRegister(waiting.get(node), enums, chip), node);
      waiting.delete(node);
    }

    if (waiting.size <= MOST_DECODERS_AT_ONCE) {
      for (const node of waiting.keys()) addDecoder(node);
      return;
    }
    function onApproach(entries) {
      for (const { isIntersecting, target } of entries) {
        if (!isIntersecting) continue;
        observer.unobserve(target);
        addDecoder(target);
      }
    }
    const observer = new IntersectionObserver(onApproach, { rootMargin: "100%" });
    for (const node of waiting.keys()) observer.observe(node);
  };
})();
