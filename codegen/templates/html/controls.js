// The inputs of a decoder.
//
// An input is { node, show }, and reports edits through its handlers `set` and `fail`. The
// functions that start with `add` put inputs on the page, and give a list of functions that each
// show a new value of the register.
"use strict";

const controls = (() => {
  // With fewer fields, all of them fit on the screen and need no summary.
  const LEAST_FIELDS_FOR_SUMMARY = 4;
  // A longer number gets a line of its own.
  const MOST_BITS_BESIDE_NAME = 32;

  function textInput(properties, { parse, format, set, fail }) {
    const node = element("input", {
      type: "text",
      autocomplete: "off",
      autocapitalize: "off",
      spellcheck: false,
      ...properties,
    });
    node.addEventListener("input", () => {
      const parsed = parse(node.value);
      node.ariaInvalid = String("error" in parsed);
      if ("error" in parsed) fail(parsed.error, node);
      else set(parsed.value, node, parsed.reading);
    });
    function show(value, typedIn) {
      // The input that is being typed in keeps its spelling and its caret.
      if (typedIn === node) return;
      node.value = format(value);
      node.ariaInvalid = "false";
    }
    return { node, show };
  }

  function checkbox(ariaLabel, { set }) {
    const node = element("input", { type: "checkbox", ariaLabel });
    node.addEventListener("change", () => set(BigInt(node.checked)));
    function show(code) {
      node.checked = code === 1n;
    }
    return { node, show };
  }

  function dropDown(ariaLabel, field, { set }) {
    const options = field.enum.values.map(({ name, codes }) => new Option(name, codes[0]));
    const node = element("select", { ariaLabel }, ...options);
    const unnamed = element("option", { disabled: true, value: "" });
    node.addEventListener("change", () => set(BigInt(node.value)));
    function show(code) {
      const named = codec.namedValue(field, code);
      node.ariaInvalid = String(!named);
      if (named) {
        unnamed.remove();
        node.value = named.codes[0];
        return;
      }
      const reason = field.enum.forbidden.includes(code) ? "forbidden" : "no name";
      unnamed.text = `${codec.binary(code, field.width)}: ${reason}`;
      node.append(unnamed);
      node.value = "";
    }
    return { node, show };
  }

  function inputFor(register, field, ariaLabel, handlers) {
    if (field.kind === "bool") return checkbox(ariaLabel, handlers);
    if (field.kind === "enum") return dropDown(ariaLabel, field, handlers);
    const parse = (text) => typed.inField(text, field, register);
    const format = (code) => codec.formatNumber(code, field);
    return textInput({ ariaLabel }, { parse, format, ...handlers });
  }

  // Marks the chosen value, if the table of values stands under this field.
  function highlightValue(field, fieldNode, code) {
    for (const value of field.enum.values) {
      const row = document.getElementById(value.id);
      if (fieldNode.contains(row)) row.classList.toggle("chosen", value.codes.includes(code));
    }
  }

  // An input for each copy of a field.
  function addField(field, decoder) {
    const fieldNode = document.getElementById(field.id);
    const isNumber = ["signed", "unsigned", "bcd"].includes(field.kind);
    const isWide = field.repeats || (!field.enum && field.width > MOST_BITS_BESIDE_NAME);
    const box = element("div", { className: "control" });
    box.classList.toggle("copies", field.repeats);
    box.classList.toggle("wide", isWide);
    fieldNode.querySelector(".title").after(box);

    const shows = [];
    if (field.when) {
      shows.push((value) => fieldNode.classList.toggle("absent", !codec.exists(field, value)));
    }
    for (const [copy, pieces] of field.copies.entries()) {
      const name = field.repeats ? `${field.name}[${copy}]` : field.name;
      const input = inputFor(decoder.register, field, name, {
        set(code, typedIn, reading) {
          let value = decoder.value;
          // Like its setter, the input of a field makes it exist.
          if (!codec.exists(field, value)) {
            value = codec.withCode(value, field.when.field, field.when.writtenCode);
          }
          decoder.setValue(codec.scatter(value, pieces, code), typedIn, reading);
        },
        fail: (error, node) => decoder.fail(`${name}: ${error}`, node),
      });
      const caption = element("span", { ariaHidden: "true" }, field.repeats ? String(copy) : "");
      box.append(element("label", {}, caption, input.node));
      shows.push((value, typedIn) => {
        const code = codec.gather(value, pieces);
        input.show(code, typedIn);
        if (field.scale) caption.textContent = quantities.format(field, code);
        if (isWide || field.scale) return;
        const format = isNumber ? codec.hex : codec.binary;
        caption.textContent = format(code, field.width);
        if (field.enum) highlightValue(field, fieldNode, code);
      });
    }
    return shows;
  }

  function addDigitBox(cell) {
    const box = element("div", { className: "digits" });
    cell.append(box);
    return { box, lsb: Number(cell.dataset.lsb), width: Number(cell.dataset.width) };
  }

  // The value of a tile in the diagram of a wide register.
  function addTileValue(cell) {
    const { box, lsb, width } = addDigitBox(cell);
    function show(value) {
      box.textContent = codec.hex(codec.extract(value, lsb, width), width);
    }
    return [show];
  }

  // A button for each bit of a cell. Tab passes them by, since the fields have their own inputs.
  function addBitButtons(cell, decoder) {
    const { box, lsb, width } = addDigitBox(cell);
    const { register } = decoder;
    const opcodeBits = register.opcode === undefined ? 0n : ~codec.maskOfFields(register);
    const shows = [];
    for (let bit = lsb + width - 1; bit >= lsb; bit--) {
      const button = element("button", { type: "button", tabIndex: -1, title: `Flip bit ${bit}` });
      button.addEventListener("click", () => decoder.setValue(decoder.value ^ (1n << BigInt(bit))));
      if (codec.extract(opcodeBits, bit, 1) === 1n) {
        button.disabled = true;
        button.title = "Part of the opcode";
      }
      box.append(button);
      shows.push((value) => {
        const digit = codec.extract(codec.withOpcode(register, value), bit, 1);
        button.textContent = digit;
        button.className = `b${digit}`;
      });
    }
    return shows;
  }

  // Every field's meaning in a few lines under the diagram.
  function addSummary(diagram, fields) {
    const singles = fields.filter((field) => !field.repeats && field.kind !== "bytes");
    if (singles.length < LEAST_FIELDS_FOR_SUMMARY) return [];
    const box = element("div", { className: "summary" });
    diagram.after(box);
    const shows = [];
    for (const field of singles) {
      const meaning = element("b", {});
      const properties = { href: `#${field.id}`, tabIndex: -1, className: `c${field.colour}` };
      const link = element("a", properties, field.name, " ", meaning);
      box.append(link);
      shows.push((value) => {
        link.hidden = !codec.exists(field, value);
        meaning.textContent = codec.meaning(field, value);
      });
    }
    return shows;
  }

  return { textInput, addField, addTileValue, addBitButtons, addSummary };
})();
