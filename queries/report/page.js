// Lists and their details. Users' text only ever becomes text nodes, in `textOf`.
"use strict";

const PAGE_ROWS = 25;
const UNSAFE = /[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]/g;
const RIGHT_TO_LEFT = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]/;
const collator = new Intl.Collator(undefined, { numeric: true });
const whole = new Intl.NumberFormat("en", { maximumFractionDigits: 0 });
const listings = new Map();
const panel = document.getElementById("detail");
let openedFrom = null;

function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  for (const child of children) made.append(child);
  return made;
}

function textOf(text) {
  const spelled = text.replace(UNSAFE, (mark) => {
    const code = mark.charCodeAt(0).toString(16);
    return code.length > 2 ? `\\u${code}` : `\\x${code.padStart(2, "0")}`;
  });
  const made = element("bdi", "", spelled);
  // Without a language, browsers may choose Japanese forms of the characters.
  if (/\p{sc=Han}/u.test(text) && !/[\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}]/u.test(text)) {
    made.lang = "zh";
  }
  return made;
}

// By most of its words, since a sentence may well begin with a foreign name.
function directionOf(text) {
  const letters = text.split(/\s+/).map((word) => word.match(/\p{L}/u)).filter(Boolean);
  const leftward = letters.filter(([letter]) => RIGHT_TO_LEFT.test(letter)).length;
  return 2 * leftward > letters.length ? "rtl" : "ltr";
}

function plain(cell) {
  if (!Array.isArray(cell)) return cell === null ? "" : String(cell);
  return cell.map((part) => (Array.isArray(part) ? part[0] : part)).join("");
}

function rowAt(link) {
  const cut = link.indexOf("/");
  const listing = listings.get(link.slice(0, cut));
  const row = listing?.byKey.get(link.slice(cut + 1));
  return row && { listing, row };
}

function linkTo(link, content) {
  const cut = link.indexOf("/") + 1;
  const made = element("a", "", content);
  made.href = `#${link.slice(0, cut)}${encodeURIComponent(link.slice(cut))}`;
  return made;
}

function showSpan([text, style, link, note], linked) {
  const target = link && rowAt(link);
  if (!text && target) return linkTo(link, showCell(target.row.cells[0], false));
  const made = element("span", style, textOf(text));
  if (note) made.append(element("small", "", textOf(note)));
  return target && linked ? linkTo(link, made) : made;
}

// As many decimals as suit all of a column's numbers.
function decimalsOf(rows, column) {
  const numbers = rows.map((cells) => cells[column]).filter((cell) => typeof cell === "number");
  return numbers.every(Number.isInteger) ? 0 : numbers.every((n) => Math.abs(n) <= 1) ? 3 : 1;
}

function showNumber(number, decimals) {
  const digits = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
  return number.toLocaleString("en", { ...digits, signDisplay: "negative" }).replace("-", "−");
}

function showCell(cell, linked = true) {
  if (cell === null) return "";
  const made = Array.isArray(cell) ? element("span") : textOf(cell);
  if (Array.isArray(cell)) {
    for (const part of cell) {
      const isWords = !Array.isArray(part) && /[\p{L}\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/u.test(part);
      made.append(Array.isArray(part) ? showSpan(part, linked) : isWords ? textOf(part) : part);
    }
  }
  // A pattern's slots and a formula's parts keep the order in which queries spell them.
  const isFormula = Array.isArray(cell) && cell.some((part) => /^(slot|code)/.test(part[1]));
  made.dir = isFormula ? "ltr" : directionOf(plain(cell));
  return made;
}

function showRow(cells, decimals) {
  const made = cells.map((cell, column) => {
    if (typeof cell === "number") return element("td", "number", showNumber(cell, decimals[column]));
    const content = showCell(cell);
    const shown = element("td", "", content);
    if (content.dir === "rtl") shown.dir = "rtl";
    return shown;
  });
  return element("tr", "", ...made);
}

function folded(text) {
  return text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
}

class Listing {
  constructor(root, { noun, headings, rows }) {
    Object.assign(this, { root, noun, headings, page: 0, sorting: null });
    this.rows = rows.map(([key, cells, tags, details, keywords]) => {
      return { key, cells, tags, details, keywords };
    });
    this.byKey = new Map(this.rows.map((row) => [row.key, row]));
    this.ordered = this.shown = this.rows;
    const table = this.rows.map((row) => row.cells);
    this.decimals = headings.map((_, column) => decimalsOf(table, column));
    this.form = root.querySelector("form");
    this.body = root.querySelector("tbody");
    this.form.addEventListener("input", () => this.filter());
    this.form.addEventListener("reset", () => setTimeout(() => this.filter()));
    this.form.addEventListener("submit", (event) => event.preventDefault());
    root.querySelectorAll("th").forEach((heading, column) => {
      heading.addEventListener("click", () => this.sort(heading, column));
    });
    for (const button of root.querySelectorAll("[data-step]")) {
      button.addEventListener("click", () => this.turn(Number(button.dataset.step)));
    }
    this.body.addEventListener("keydown", (event) => this.move(event));
  }

  filter() {
    const query = folded(this.form.querySelector("input").value).trim();
    // A pasted pattern is sought whole; other words in any order.
    const terms = query.startsWith("[") ? [query] : query.split(/\s+/).filter(Boolean);
    const menus = [...this.form.querySelectorAll("select")].filter((menu) => menu.value);
    const tests = menus.map((menu) => [Number(menu.value), "excludes" in menu.dataset]);
    this.shown = this.ordered.filter(
      (row) =>
        tests.every(([tag, excludes]) => row.tags.includes(tag) !== excludes) &&
        terms.every((term) => this.searchText(row).includes(term)),
    );
    this.page = 0;
    this.draw();
  }

  searchText(row) {
    const words = (cell) => {
      const notes = Array.isArray(cell) ? cell.filter(Array.isArray).map((part) => part[3]) : [];
      return typeof cell === "number" ? "" : [plain(cell), ...notes].join("\n");
    };
    return (row.text ??= folded([...row.cells.map(words), row.keywords].join("\n")));
  }

  // The first press puts the largest numbers or the first words on top; the third undoes it.
  sort(heading, column) {
    const numeric = heading.classList.contains("number");
    const presses = this.sorting?.heading === heading ? this.sorting.presses + 1 : 1;
    this.sorting?.heading.removeAttribute("aria-sort");
    this.sorting = presses < 3 ? { heading, presses } : null;
    this.ordered = this.rows;
    if (this.sorting) {
      const sign = numeric === (presses === 1) ? -1 : 1;
      const compare = numeric ? (a, b) => a - b : collator.compare;
      const keyed = this.rows.map((row) => [numeric ? row.cells[column] : plain(row.cells[column]), row]);
      keyed.sort(([a], [b]) => (a === null || b === null ? (a === null) - (b === null) : sign * compare(a, b)));
      this.ordered = keyed.map(([, row]) => row);
      heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    }
    this.filter();
  }

  hasPage(page) {
    return page >= 0 && page * PAGE_ROWS < this.shown.length;
  }

  turn(step) {
    if (!this.hasPage(this.page + step)) return false;
    this.page += step;
    this.draw();
    return true;
  }

  move(event) {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!step) return;
    event.preventDefault();
    let place = event.target.closest("tr").sectionRowIndex + step;
    if (!this.body.rows[place] && this.turn(step)) place = step > 0 ? 0 : PAGE_ROWS - 1;
    this.body.rows[place]?.querySelector("a")?.focus();
  }

  draw() {
    const first = this.page * PAGE_ROWS;
    const rows = this.shown.slice(first, first + PAGE_ROWS);
    const made = rows.map(({ key, cells, details }) => {
      const row = showRow(cells, this.decimals);
      if (details.length) {
        row.cells[0].replaceChildren(linkTo(`${this.root.id}/${key}`, showCell(cells[0], false)));
      }
      return row;
    });
    this.body.replaceChildren(...made);
    const [from, to, found, all] = [first + 1, first + rows.length, this.shown.length, this.rows.length].map(whole.format);
    const count = found === all ? `${all} ${this.noun}` : `${found} that match, among ${all} ${this.noun}`;
    this.root.querySelector("[role=status]").textContent = rows.length
      ? `${from}–${to} of ${count}`
      : `None of ${all} ${this.noun} match`;
    for (const button of this.root.querySelectorAll("[data-step]")) {
      button.hidden = this.rows.length <= PAGE_ROWS;
      button.setAttribute("aria-disabled", !this.hasPage(this.page + Number(button.dataset.step)));
    }
  }
}

function showTable([title, headings, rows, total]) {
  const cells = headings.map((heading, column) =>
    element("th", typeof rows[0][column] === "number" ? "number" : "", textOf(heading)),
  );
  const head = headings.length ? [element("thead", "", element("tr", "", ...cells))] : [];
  const body = element("tbody");
  const decimals = rows[0].map((_, column) => decimalsOf(rows, column));
  for (const row of rows) body.append(showRow(row, decimals));
  const shown = [element("h3", "", textOf(title)), element("div", "scroll", element("table", "", ...head, body))];
  if (total > rows.length) {
    shown.push(element("p", "soft", `The first ${whole.format(rows.length)} of ${whole.format(total)}.`));
  }
  return shown;
}

// The address names the open row, so links can be shared and the Back button works.
function showDetail() {
  let target;
  try {
    target = rowAt(decodeURIComponent(location.hash.slice(1)));
  } catch {
    target = undefined;
  }
  const wasOpen = !panel.hidden;
  panel.hidden = !target;
  if (!target) {
    if (wasOpen && !document.getElementById(location.hash.slice(1))) openedFrom?.focus();
    return;
  }
  const { listing, row } = target;
  const figures = row.cells.flatMap((cell, column) => {
    if (typeof cell !== "number") return [];
    const name = element("dt", "", textOf(listing.headings[column]));
    return [element("div", "", name, element("dd", "", showNumber(cell, listing.decimals[column])))];
  });
  const [, title, content] = panel.children;
  title.replaceChildren(showCell(row.cells[0]));
  content.replaceChildren(element("dl", "headlines", ...figures), ...row.details.flatMap(showTable));
  panel.scrollTop = 0;
  title.focus();
}

function closeDetail() {
  location.hash = "closed";
}

function setTheme(dark) {
  document.documentElement.style.colorScheme = dark ? "dark" : "light";
  document.getElementById("theme").setAttribute("aria-pressed", dark);
}

function nearestSearch() {
  const roots = [...document.querySelectorAll("[data-listing]")];
  const inView = roots.find((root) => root.getBoundingClientRect().bottom > 120);
  return (inView ?? roots.at(-1))?.querySelector("input");
}

const data = JSON.parse(document.getElementById("listings").textContent);
for (const root of document.querySelectorAll("[data-listing]")) {
  listings.set(root.id, new Listing(root, data[root.id]));
}
// Going back to the page, a browser may have filled the controls in again.
for (const listing of listings.values()) listing.filter();

const prefersDark = matchMedia("(prefers-color-scheme: dark)");
setTheme(prefersDark.matches);
prefersDark.addEventListener("change", () => setTheme(prefersDark.matches));
document.getElementById("theme").addEventListener("click", () => {
  setTheme(document.documentElement.style.colorScheme !== "dark");
});

document.querySelector("main").addEventListener("click", (event) => {
  openedFrom = event.target.closest("a") ?? openedFrom;
});
panel.firstElementChild.addEventListener("click", closeDetail);
addEventListener("hashchange", showDetail);
addEventListener("keydown", (event) => {
  if (event.key === "Escape" && !panel.hidden) closeDetail();
  if (event.key === "/" && !event.target.matches("input, select")) {
    event.preventDefault();
    nearestSearch()?.focus();
  }
});
showDetail();
