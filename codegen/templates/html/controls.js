// The inputs of a decoder. Each reports edits through `set`, and gives back a function that shows a value.
"use strict";

const controls = (() => {
  // `show` leaves the input that is being typed in alone, so that its spelling and caret stay.
  function text(properties, parse, format, { set, fail }) {
    const input = element("input", {
      type: "text",
      autocomplete: "off",
      autocapitalize: "off",
      spellcheck: false,
      ...properties,
    });
    input.addEventListener("input", () => {
      const parsed = parse(input.value);
      input.ariaInvalid = String("error" in parsed);
      if ("error" in parsed) fail(parsed.error, input);
      else set(parsed.value, input, parsed);
    });
    const show = (value, typedIn) => {
      if (typedIn === input) return;
      input.value = format(value);
      input.ariaInvalid = "false";
    };
    return { node: input, show };
  }

  function flag(ariaLabel, { set }) {
    const input = element("input", { type: "checkbox", ariaLabel });
    input.addEventListener("change", () => set(BigInt(input.checked)));
    return { node: input, show: (code) => (input.checked = code === 1n) };
  }

  function choice(ariaLabel, field, { set }) {
    const options = field.table.values.map(({ name, codes }) => new Option(name, codes[0]));
    const select = element("select", { ariaLabel }, ...options);
    const other = element("option", { disabled: true, value: "" });
    select.addEventListener("change", () => set(BigInt(select.value)));
    const show = (code) => {
      const named = codec.valueOf(field, code);
      other.text = `${codec.binary(code, field.width)}: ${field.table.forbidden.includes(code) ? "forbidden" : "no name"}`;
      if (named) other.remove();
      else select.append(other);
      select.value = named ? named.codes[0] : "";
      select.ariaInvalid = String(!named);
    };
    return { node: select, show };
  }

  function copy(field, ariaLabel, handlers) {
    if (field.kind === "bool") return flag(ariaLabel, handlers);
    if (field.kind === "enum") return choice(ariaLabel, field, handlers);
    const [parse, format] = [codec.parseNumber, codec.formatNumber].map((convert) => (it) => convert(it, field));
    return text({ ariaLabel }, parse, format, handlers);
  }

  // An input for each copy of a field. `change` takes a function from the register's value to its next.
  function forField(field, { change, fail }) {
    const wide = field.repeats || (field.kind !== "enum" && field.width > 32);
    const box = element("div", { className: `control ${field.repeats ? "copies" : ""} ${wide ? "wide" : ""}` });
    const shows = field.lsbs.map((lsb, index) => {
      const name = field.repeats ? `${field.name}[${index}]` : field.name;
      const { node, show } = copy(field, name, {
        set: (code, typedIn) => change((value) => codec.insert(value, lsb, field.width, code), typedIn),
        fail: (error, input) => fail(`${name}: ${error}`, input),
      });
      const beside = element("span", { ariaHidden: "true" }, field.repeats ? String(index) : "");
      box.append(element("label", {}, beside, node));
      return (value, typedIn) => {
        const code = codec.extract(value, lsb, field.width);
        show(code, typedIn);
        if (field.repeats || wide) return;
        beside.textContent = /signed/.test(field.kind) ? codec.hex(code, field.width) : codec.binary(code, field.width);
        for (const { codes, row } of field.table?.values ?? []) {
          if (field.node.contains(row)) row.classList.toggle("chosen", codes.includes(code));
        }
      };
    });
    field.node.querySelector(".title").after(box);
    return shows;
  }

  // The bits under a cell of the diagram. The keyboard has the fields' own inputs, so Tab passes these by.
  function forCell(cell, tiled, { change }) {
    const ends = [...cell.querySelectorAll("small i")].map((end) => Number(end.textContent));
    const [lsb, width] = [ends.at(-1), ends[0] - ends.at(-1) + 1];
    const box = element("div", { className: "digits" });
    cell.append(box);
    if (tiled) return [(value) => (box.textContent = codec.hex(codec.extract(value, lsb, width), width))];
    return Array.from({ length: width }, (_, index) => {
      const bit = ends[0] - index;
      const button = element("button", { type: "button", tabIndex: -1, title: `Flip bit ${bit}` });
      button.addEventListener("click", () => change((value) => value ^ (1n << BigInt(bit))));
      box.append(button);
      return (value) => (button.className = "b" + (button.textContent = codec.extract(value, bit, 1)));
    });
  }

  // Every field's meaning in a few lines, for a register whose list of fields is longer than a screen.
  function forSummary(diagram, fields) {
    const singles = fields.filter((field) => !field.repeats && field.kind !== "bytes");
    if (singles.length < 4) return [];
    const box = element("div", { className: "summary" });
    diagram.after(box);
    return singles.map((field) => {
      const meaning = element("b", {});
      const className = field.node.querySelector(".bits").classList[1];
      box.append(element("a", { href: `#${field.id}`, tabIndex: -1, className }, field.name, " ", meaning));
      return (value) => (meaning.textContent = codec.meaning(field, value));
    });
  }

  return { text, forField, forCell, forSummary };
})();
