// The search box. Each chip's `.search.js` calls `addToSearch` with its entries.
"use strict";

const addToSearch = (() => {
  const MOST_SHOWN = 50;
  // How well one word of the query fits an entry.
  const FIT = {
    markedAddress: 120,
    wholeName: 100,
    bareAddress: 80,
    startOfName: 60,
    partOfName: 40,
    shortenedName: 30,
    partOfPath: 20,
    prose: 10,
    kindOrChip: 5,
    none: 0,
  };
  // A name of fewer letters starts too many words by chance.
  const SHORTEST_ABBREVIATION = 4;
  const SHORTEST_CHIP_NAME = 4;
  // Decides between entries that fit equally well.
  const BONUS_BY_KIND = { chip: 4, section: 4, register: 3, command: 2, buffer: 2, field: 1 };

  const input = document.getElementById("search");
  const tally = document.getElementById("tally");
  const results = document.getElementById("results");
  const popup = results.parentElement;
  const isIndexPage = document.querySelector(".index") !== null;
  const entries = [];
  let active = 0;

  // `global_current`, `GlobalCurrent` and `global-current` are one name.
  function fold(text) {
    return text.toLowerCase().replace(/[-_\s]/g, "");
  }

  // The texts of an entry in the form in which they are compared, made at the first search.
  function searchable(entry) {
    if (entry.searchable) return entry.searchable;
    const ownName = entry.name.split(/\.|::/).at(-1);
    entry.searchable = {
      path: fold(entry.name),
      names: [ownName, entry.mnemonic, ...entry.aliases].map(fold),
      nameWords: ownName.toLowerCase().split(/[_\s]/),
      prose: entry.prose.join(" ").toLowerCase(),
      chip: fold(entry.chip),
    };
    return entry.searchable;
  }

  function covers(entry, address) {
    return entry.addresses.some(({ first, count, stride, size }) => {
      const offset = address - first;
      return offset >= 0 && offset < count * stride && offset % stride < size;
    });
  }

  function addressFit(entry, word) {
    const match = /^(?<prefix>0x)?(?<digits>[0-9a-f]+)(?<suffix>h)?$/.exec(word);
    if (!match || !covers(entry, parseInt(match.groups.digits, 16))) return FIT.none;
    return match.groups.prefix || match.groups.suffix ? FIT.markedAddress : FIT.bareAddress;
  }

  function nameFit(entry, word) {
    const { path, names, nameWords, chip } = searchable(entry);
    const folded = fold(word);
    if (!folded) return FIT.none;
    if (path === folded || names.includes(folded)) return FIT.wholeName;
    if (names.some((name) => name.startsWith(folded))) return FIT.startOfName;
    if (names.some((name) => name.includes(folded))) return FIT.partOfName;
    // Names are often cut short, as `config` is, and a query may be a plural.
    const shortens = (part) => part.length >= SHORTEST_ABBREVIATION && folded.startsWith(part);
    if (nameWords.some(shortens) && !chip.includes(folded)) return FIT.shortenedName;
    if (path.includes(folded)) return FIT.partOfPath;
    // On a chip's own page, a short word is not meant as a part of that chip's name.
    const namesChip = chip.includes(folded) && (isIndexPage || folded.length >= SHORTEST_CHIP_NAME);
    if (entry.kind === word || namesChip) return FIT.kindOrChip;
    return FIT.none;
  }

  function fit(entry, word) {
    const proseFit = searchable(entry).prose.includes(word) ? FIT.prose : FIT.none;
    return Math.max(addressFit(entry, word), nameFit(entry, word), proseFit);
  }

  // The entries that every word fits, the best first.
  function search(words) {
    const found = [];
    for (const entry of entries) {
      const fits = words.map((word) => fit(entry, word));
      if (fits.includes(FIT.none)) continue;
      let score = BONUS_BY_KIND[entry.kind] ?? 0;
      for (const part of fits) score += part;
      // Beside other words, the chip's name only says where to look.
      if (words.length > 1 && entry.kind === "chip") score = Math.min(...fits);
      if (words.length > 1) score += 2 * fit(entry, words.join(" "));
      found.push({ entry, score });
    }
    found.sort((one, other) => other.score - one.score);
    return found.map(({ entry }) => entry);
  }

  // The first paragraph, unless the entry was found by its prose: then the one with most words.
  function excerpt(entry, words) {
    if (!words.some((word) => fit(entry, word) === FIT.prose)) return entry.prose[0] ?? "";
    const hits = (text) => words.filter((word) => text.toLowerCase().includes(word)).length;
    return [...entry.prose].sort((one, other) => hits(other) - hits(one))[0];
  }

  function resultLink(entry, index, words) {
    const whereabouts = [];
    if (isIndexPage && entry.kind !== "chip") whereabouts.push(entry.chip);
    whereabouts.push(entry.kind);
    if (entry.location) whereabouts.push(entry.location);

    const href = `${isIndexPage ? entry.page : ""}#${entry.id}`;
    const link = element("a", { id: `result-${index}`, role: "option", tabIndex: -1, href });
    link.append(element("b", {}, entry.name), " ");
    if (entry.mnemonic) {
      link.append(element("span", { className: "mnemonic" }, entry.mnemonic), " ");
    }
    link.append(element("span", { className: "place" }, whereabouts.join(" · ")));
    link.append(element("p", {}, excerpt(entry, words)));
    return link;
  }

  function tallyText(count) {
    if (count === 0) return "Nothing found. Try a name, a mnemonic, or an address such as 50h.";
    if (count === 1) return "1 result";
    if (count > MOST_SHOWN) return `The best ${MOST_SHOWN} of ${count} results`;
    return `${count} results`;
  }

  // Selects a result. The list wraps round at both ends.
  function activate(index) {
    const links = [...results.children];
    active = links.length > 0 ? (index + links.length) % links.length : 0;
    for (const [at, link] of links.entries()) link.ariaSelected = String(at === active);
    links[active]?.scrollIntoView({ block: "nearest" });
    input.setAttribute("aria-activedescendant", links[active]?.id ?? "");
  }

  function setOpen(isOpen) {
    popup.hidden = !isOpen;
    input.ariaExpanded = String(isOpen);
  }

  function update() {
    const words = input.value.toLowerCase().match(/\S+/g) ?? [];
    const found = words.length > 0 ? search(words) : [];
    const shown = found.slice(0, MOST_SHOWN);
    results.replaceChildren(...shown.map((entry, index) => resultLink(entry, index, words)));
    tally.textContent = tallyText(found.length);
    setOpen(words.length > 0);
    activate(0);
  }

  function onKeyInBox(event) {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step && popup.hidden) update();
    else if (step) activate(active + step);
    else if (event.key === "Enter" && !popup.hidden) results.children[active]?.click();
    else if (event.key === "Escape" && !popup.hidden) setOpen(false);
    else return;
    event.preventDefault();
  }

  function onKeyAnywhere(event) {
    const isTyping = event.target.matches("input:not([type=checkbox])");
    const hasModifier = event.ctrlKey || event.metaKey || event.altKey;
    if (event.key !== "/" || isTyping || hasModifier) return;
    event.preventDefault();
    input.focus();
    input.select();
  }

  input.addEventListener("input", update);
  input.addEventListener("focus", update);
  input.addEventListener("blur", () => setOpen(false));
  input.addEventListener("keydown", onKeyInBox);
  document.addEventListener("keydown", onKeyAnywhere);
  // The focus stays in the box during a click, or the list would close under the pointer.
  popup.addEventListener("mousedown", (event) => event.preventDefault());
  results.addEventListener("click", () => input.blur());
  // The box is hidden in the markup, because it does nothing without this script.
  input.parentElement.hidden = false;

  return (chip, page, rows) => {
    for (const [kind, id, name, mnemonic, location, addresses, prose, aliases] of rows) {
      entries.push({ chip, page, kind, id, name, mnemonic, location, addresses, prose, aliases });
    }
  };
})();
