// The search box. Each chip's `.search.js` adds its entries.
"use strict";

// Children that are strings become text, never markup.
function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

const addToSearch = (() => {
  const MOST_SHOWN = 50;
  const KINDS = ["chip", "register", "command", "field"];
  const [input, tally, results] = ["search", "tally", "results"].map((id) => document.getElementById(id));
  const [box, popup] = [input.parentElement, results.parentElement];
  const onIndex = Boolean(document.querySelector(".index"));
  const entries = [];
  let active = 0;

  // `global_current`, `GlobalCurrent` and `global-current` are one name.
  const fold = (text) => text.toLowerCase().replace(/[-_\s]/g, "");

  function covers({ addresses }, address) {
    return addresses.some(([first, count, stride, span]) => {
      const offset = address - first;
      return offset >= 0 && offset < count * stride && offset % stride < span;
    });
  }

  // How well one word fits: 0 is not at all.
  function fit(entry, word) {
    const { name, last, mnemonic, prose, chip } = (entry.folded ??= {
      name: fold(entry.name),
      last: fold(entry.name.split(/\.|::/).at(-1)),
      mnemonic: fold(entry.mnemonic),
      prose: entry.prose.join(" ").toLowerCase(),
      chip: fold(entry.chip),
    });
    const [folded, number] = [fold(word), /^(0x)?([0-9a-f]+)(h)?$/.exec(word)];
    const atAddress = number && covers(entry, parseInt(number[2], 16));
    if (atAddress && (number[1] || number[3])) return 120;
    if (folded && [name, last, mnemonic].includes(folded)) return 100;
    if (atAddress) return 80;
    if (folded && (last.startsWith(folded) || mnemonic.startsWith(folded))) return 60;
    if (folded && (last.includes(folded) || mnemonic.includes(folded))) return 40;
    if (folded && name.includes(folded)) return 20;
    if (prose.includes(word)) return 10;
    return entry.kind === word || (onIndex && folded && chip.includes(folded)) ? 5 : 0;
  }

  function search(words) {
    const found = [];
    for (const entry of entries) {
      const fits = words.map((word) => fit(entry, word));
      if (fits.includes(0)) continue;
      const whole = words.length > 1 ? fit(entry, words.join(" ")) : 0;
      const kind = KINDS.includes(entry.kind) ? 4 - KINDS.indexOf(entry.kind) : 0;
      found.push({ entry, score: fits.reduce((sum, part) => sum + part) + 2 * whole + kind });
    }
    return found.sort((one, other) => other.score - one.score).map(({ entry }) => entry);
  }

  function option(entry, index, words) {
    const hits = (text) => words.filter((word) => text.toLowerCase().includes(word)).length;
    const named = words.every((word) => fit(entry, word) !== 10);
    const prose = named ? entry.prose[0] : [...entry.prose].sort((one, other) => hits(other) - hits(one))[0];
    const where = [onIndex && entry.kind !== "chip" && entry.chip, entry.kind, entry.place].filter(Boolean).join(" · ");
    return element(
      "a",
      { id: `result-${index}`, role: "option", tabIndex: -1, href: `${onIndex ? entry.page : ""}#${entry.id}` },
      element("b", {}, entry.name),
      " ",
      entry.mnemonic && element("span", { className: "mnemonic" }, entry.mnemonic),
      " ",
      element("span", { className: "place" }, where),
      element("p", {}, prose ?? ""),
    );
  }

  function activate(index) {
    const options = [...results.children];
    active = (index + options.length) % (options.length || 1);
    options.forEach((option, at) => (option.ariaSelected = String(at === active)));
    options[active]?.scrollIntoView({ block: "nearest" });
    input.setAttribute("aria-activedescendant", options[active]?.id ?? "");
  }

  function open(wanted) {
    popup.hidden = !wanted;
    input.ariaExpanded = String(wanted);
  }

  function update() {
    const words = input.value.toLowerCase().split(/\s+/).filter(Boolean);
    const found = words.length > 0 ? search(words) : [];
    results.replaceChildren(...found.slice(0, MOST_SHOWN).map((entry, index) => option(entry, index, words)));
    const many =
      found.length > MOST_SHOWN ? `The best ${MOST_SHOWN} of ${found.length} results` : `${found.length} results`;
    tally.textContent =
      ["Nothing found. Try a name, a mnemonic, or an address such as 50h.", "1 result"][found.length] ?? many;
    open(words.length > 0);
    activate(0);
  }

  input.addEventListener("input", update);
  input.addEventListener("focus", update);
  input.addEventListener("keydown", (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step && popup.hidden) update();
    else if (step) activate(active + step);
    else if (event.key === "Enter" && !popup.hidden) results.children[active]?.click();
    else if (event.key === "Escape" && !popup.hidden) open(false);
    else return;
    event.preventDefault();
  });
  // The focus stays in the box during a click, or the list would close under the pointer.
  popup.addEventListener("mousedown", (event) => event.preventDefault());
  results.addEventListener("click", () => input.blur());
  input.addEventListener("blur", () => open(false));
  document.addEventListener("keydown", (event) => {
    const typing = event.target.matches("input:not([type=checkbox])");
    if (event.key !== "/" || typing || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    input.focus();
    input.select();
  });
  box.hidden = false;

  return (chip, page, rows) => {
    for (const [kind, id, name, mnemonic, place, addresses, prose] of rows) {
      entries.push({ chip, page, kind, id, name, mnemonic, place, addresses, prose });
    }
  };
})();
