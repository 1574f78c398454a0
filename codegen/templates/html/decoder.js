// Makes each register of the page a decoder, from what its markup says.
"use strict";

(() => {
  const all = (root, selector) => [...root.querySelectorAll(selector)];
  const target = (link) => document.getElementById(link.hash.slice(1));
  const codes = (row) =>
    row
      .querySelector("code")
      .textContent.split(", ")
      .map((code) => BigInt("0b" + code));

  function readTable(link) {
    const values = all(target(link), "li[id]").map((row) => ({
      row,
      name: row.querySelector("b").textContent,
      codes: codes(row),
    }));
    return { name: link.textContent, values, forbidden: all(target(link), ".forbidden").flatMap(codes) };
  }

  function readField(node) {
    const [kind, ...numbers] = node.dataset.layout.split(" ");
    const [lsb, width, count, stride = 0] = numbers.map(Number);
    return {
      node,
      kind,
      width,
      id: node.id,
      name: node.querySelector(".title a").textContent,
      getter: node.querySelector(".calls code").textContent,
      setter: node.dataset.setter,
      repeats: count !== undefined,
      lsbs: Array.from({ length: count ?? 1 }, (_, copy) => lsb + copy * stride),
      table: kind === "enum" ? readTable(node.querySelector(".type a")) : null,
    };
  }

  function readRule(link) {
    const node = target(link);
    const doc = node.querySelector(".doc")?.firstChild;
    return { ...JSON.parse(node.dataset.rule), name: node.id.slice("rule-".length), doc: doc?.nodeValue ?? "" };
  }

  function readRegister(node) {
    const data = node.dataset;
    const runs = data.runs.split(",").map((run) => run.split(" ").map((word) => (word === "-" ? null : Number(word))));
    return {
      runs,
      name: node.id.slice("register-".length),
      width: Number(data.width),
      initial: BigInt(data.initial),
      start: BigInt(data.reset ?? data.initial),
      littleEndian: "littleEndian" in data,
      readAddress: data.readAddress && Number(data.readAddress),
      fields: all(node, ".fields > li").map(readField),
      rules: all(node, '.related a[href^="#rule-"]').map(readRule),
    };
  }

  function placeOf(register, copy, index) {
    for (const [page, address, count, stride] of register.runs) {
      if (index < count) return { page: page === null ? null : page + copy, address: address + index * stride };
      index -= count;
    }
  }

  function enhance(node) {
    const register = readRegister(node);
    const chosen = { value: register.start, copy: 0, index: 0 };
    const problem = element("p", { className: "remark Forbidden problem", role: "alert", hidden: true });
    const findings = element("div", { className: "findings", role: "status" });
    const rust = element("code", {});
    // The bar stays on the screen while the findings may not, so it has a sign of them.
    const bar = element("div", { className: "decoder" });
    const sign = element("span", { ariaHidden: "true" });
    const diagram = node.querySelector(".bytes, .tiles");
    diagram.before(bar);
    diagram.after(findings);

    function change(next, typedIn, extra = []) {
      chosen.value = next(chosen.value);
      problem.hidden = true;
      node.classList.remove("stale");
      for (const show of shows) show(chosen.value, typedIn);
      const found = [...codec.findings(register, chosen.value), ...extra];
      findings.replaceChildren(
        ...found.map(([kind, text]) =>
          element("p", { className: `remark ${kind}` }, element("b", {}, kind), " ", text),
        ),
      );
      const [kind = ""] = found.find(([kind]) => kind === "Forbidden") ?? found[0] ?? [];
      Object.assign(sign, { className: `badge ${kind}`, textContent: kind, hidden: !kind });
      showUsage();
    }

    // The message goes beside the input, which may be a screen away from the top of the register.
    function fail(error, input) {
      input.closest(".decoder, .control").after(problem);
      problem.replaceChildren(error);
      problem.hidden = false;
      node.classList.add("stale");
    }

    function showUsage() {
      const place = placeOf(register, chosen.copy, chosen.index);
      const rows = all(node, "[data-wire]");
      for (const row of rows) {
        const [key, verb] = row.dataset.wire.split(" ");
        const bus = JSON.parse(document.getElementById(`bus-${key}`).dataset.bus);
        const { selection, bytes } = codec.wire(bus, verb, register, place, chosen.value);
        row.firstChild.replaceChildren(...(selection ? [element("i", {}, selection), " "] : []), bytes);
      }
      const handle = node.dataset.handle
        .replace(/\.at\(i\)\?$/, `.at(${chosen.index})?`)
        .replace("(page)", `(${chosen.copy})`);
      const writable = rows.some((row) => row.dataset.wire.endsWith("write"));
      rust.textContent = (writable ? codec.rustWrite : codec.rustRead)(register, handle, chosen.value);
    }

    function input(label, className, parse, format, set) {
      const control = controls.text({ className }, parse, format, { set, fail });
      bar.append(element("label", { className }, label, control.node));
      return control.show;
    }

    function picker(label, key, count) {
      const error = `${label}: use 0 to ${count - 1}.`;
      const parse = (text) => (/^\s*\d+\s*$/.test(text) && Number(text) < count ? { value: Number(text) } : { error });
      return input(
        label,
        key,
        parse,
        () => chosen[key],
        (number, typedIn) => {
          chosen[key] = number;
          change((value) => value, typedIn);
        },
      );
    }

    const order = [
      "Order",
      "The value is read most significant byte first. On the wire, this register's bytes are the other way round.",
    ];
    const shows = [
      input(
        "Value",
        "hex",
        (text) => codec.parseHex(text, register.width),
        (value) => codec.hex(value, register.width),
        (value, typedIn, { bytewise }) =>
          change(() => value, typedIn, bytewise && register.littleEndian ? [order] : []),
      ),
      node.dataset.pageCopies && picker("Page copy", "copy", Number(node.dataset.pageCopies)),
      "array" in node.dataset &&
        picker(
          "Element",
          "index",
          register.runs.reduce((sum, run) => sum + run[2], 0),
        ),
      register.fields.map((field) => controls.forField(field, { change, fail })),
      controls.forSummary(diagram, register.fields),
      all(node, ".bytes .cell, .tiles .cell").map((cell) =>
        controls.forCell(cell, Boolean(cell.closest(".tiles")), { change }),
      ),
    ]
      .flat(2)
      .filter(Boolean);
    const restart = element("button", { type: "button" }, node.dataset.reset ? "Power-on" : "Clear");
    restart.addEventListener("click", () => change(() => register.start));
    bar.append(sign, restart);
    node.querySelector(".usage").append(element("dt", {}, "This value"), element("dd", { className: "rust" }, rust));
    change((value) => value);
  }

  // On a large chip a register gets its decoder only when it comes near the screen.
  const registers = all(document, ".register");
  if (registers.length <= 200) {
    registers.forEach(enhance);
    return;
  }
  const observer = new IntersectionObserver(
    (entries) => {
      for (const { target } of entries.filter((entry) => entry.isIntersecting)) {
        observer.unobserve(target);
        if (!target.querySelector(".decoder")) enhance(target);
      }
    },
    { rootMargin: "100%" },
  );
  registers.forEach((node) => observer.observe(node));
})();
