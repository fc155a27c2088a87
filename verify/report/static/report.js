// Search, filter and sort for the table of claims, and highlighting in the dependency graph. Pages read well without it.
"use strict";

// NFKC folds the script and double-struck letters of formulas into plain ones.
const folded = (text) => text.normalize("NFKC").replace(/\s+/g, " ").toLowerCase();

function matches(row, word) {
  // "lemma 3.1" names a result. It finds neither Lemma 3.10, nor the statements that cite Lemma 3.1.
  if (/^[a-z]+ \d/.test(word)) {
    const name = folded(row.dataset.name);
    return name.startsWith(word) && (word.endsWith(".") || !/\d/.test(name.charAt(word.length)));
  }
  return folded(`${row.dataset.id} ${row.dataset.verdict} ${row.cells[0].textContent}`).includes(word);
}

function filterClaims(form, rows) {
  const fields = form.elements;
  const words = folded(fields.search.value).match(/(?:(?:lemma|theorem|corollary|step|algorithm) (?=\d))?\S+/g) ?? [];
  const filters = ["paper", "verdict", "form"].filter((name) => fields[name].value);
  const passes = (row, name) => ` ${row.dataset[name]} `.includes(` ${fields[name].value} `);
  for (const row of rows) {
    row.hidden = !words.every((word) => matches(row, word)) || !filters.every((name) => passes(row, name));
  }
  const shown = rows.filter((row) => !row.hidden).length;
  fields.shown.value = shown ? `${shown} of ${rows.length} shown` : "No claim matches";
}

function sortClaims(table, rows, { column, direction }) {
  const headings = table.tHead.rows[0].cells;
  for (const heading of headings) heading.removeAttribute("aria-sort");
  headings[column].setAttribute("aria-sort", direction > 0 ? "ascending" : "descending");
  const value = (row) => parseFloat(row.cells[column].dataset.value.replace("inf", "Infinity"));
  const measured = rows.filter((row) => !Number.isNaN(value(row)));
  measured.sort((a, b) => direction * (value(a) - value(b)) || 0);
  table.tBodies[0].append(...measured, ...rows.filter((row) => Number.isNaN(value(row))));
}

// The page's entry in the history keeps the table as it was left, since going back may load the page afresh.
const remember = (change) => history.replaceState({ ...history.state, ...change }, "");

function restoreTable(table, form, rows) {
  const { fields, order, place } = history.state ?? {};
  for (const [name, value] of fields ?? []) form.elements[name].value = value;
  if (order) sortClaims(table, rows, order);
  filterClaims(form, rows);
  if (place === undefined) return;
  remember({ place: undefined });
  document.fonts.ready.then(() => requestAnimationFrame(() => window.scrollTo(0, place)));
}

function setUpTable(table) {
  const form = document.querySelector("form.filters");
  const rows = [...table.tBodies[0].rows];
  form.hidden = false;
  form.addEventListener("input", () => {
    filterClaims(form, rows);
    remember({ fields: [...new FormData(form)] });
  });
  form.addEventListener("submit", (event) => event.preventDefault());
  table.tBodies[0].addEventListener("click", (event) => event.target.closest("a") && remember({ place: window.scrollY }));
  window.addEventListener("pageshow", () => setTimeout(restoreTable, 0, table, form, rows));
  for (const heading of table.tHead.rows[0].cells) {
    heading.addEventListener("click", () => {
      const order = { column: heading.cellIndex, direction: heading.getAttribute("aria-sort") === "ascending" ? -1 : 1 };
      sortClaims(table, rows, order);
      remember({ order });
    });
  }
}

function setUpGraph(graph) {
  const highlight = (row) => {
    graph.classList.toggle("focused", row !== undefined);
    for (const arc of graph.querySelectorAll("path")) {
      arc.classList.toggle("lit", arc.dataset.ends.split(" ").includes(row));
    }
  };
  for (const type of ["mouseover", "focusin"]) {
    graph.addEventListener(type, (event) => highlight(event.target.closest(".node")?.dataset.node));
  }
  for (const type of ["mouseleave", "focusout"]) graph.addEventListener(type, () => highlight());
}

document.querySelectorAll("table.claims").forEach(setUpTable);
document.querySelectorAll(".graph").forEach(setUpGraph);
