// Search, filter and sort for the table of claims, and highlighting in the dependency graph. Pages read well without it.
"use strict";

function filterClaims(form, rows) {
  const fields = form.elements;
  // A number belongs to the word before it: "lemma 2" should not find every lemma that mentions a 2.
  const words = fields.search.value.toLowerCase().match(/(?:[a-z]+ (?=\d))?\S+/g) ?? [];
  const filters = ["paper", "verdict", "form"].filter((name) => fields[name].value);
  for (const row of rows) {
    // NFKC folds the script and double-struck letters of formulas into plain ones.
    const text = `${row.dataset.id} ${row.dataset.verdict} ${row.cells[0].textContent}`
      .normalize("NFKC").replace(/\s+/g, " ").toLowerCase();
    row.hidden =
      !words.every((word) => text.includes(word)) || filters.some((name) => row.dataset[name] !== fields[name].value);
  }
  const shown = rows.filter((row) => !row.hidden).length;
  fields.shown.value = shown ? `${shown} of ${rows.length} shown` : "No claim matches";
}

function sortClaims(table, rows, heading) {
  const direction = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  for (const other of heading.parentElement.cells) other.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", direction > 0 ? "ascending" : "descending");
  const value = (row) => parseFloat(row.cells[heading.cellIndex].dataset.value.replace("inf", "Infinity"));
  const measured = rows.filter((row) => !Number.isNaN(value(row)));
  measured.sort((a, b) => direction * (value(a) - value(b)) || 0);
  table.tBodies[0].append(...measured, ...rows.filter((row) => Number.isNaN(value(row))));
}

function setUpTable(table) {
  const form = document.querySelector("form.filters");
  const rows = [...table.tBodies[0].rows];
  form.hidden = false;
  form.addEventListener("input", () => filterClaims(form, rows));
  form.addEventListener("submit", (event) => event.preventDefault());
  // Going back restores the fields, but fires no input event.
  window.addEventListener("pageshow", () => setTimeout(filterClaims, 0, form, rows));
  for (const heading of table.tHead.rows[0].cells) {
    heading.addEventListener("click", () => sortClaims(table, rows, heading));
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
