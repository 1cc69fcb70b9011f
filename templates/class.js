// Sorts and filters the table of marks. Only the first rows are laid out, so that thousands of copies stay quick.
const table = document.querySelector("#marks table"), body = table.tBodies[0];
const [search, more, shown] = ["search", "more", "shown"].map(id => document.getElementById(id));
const fold = text => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
const rows = [...body.rows].map(row => ({row, name: fold(row.cells[0].textContent)}));
const alphabet = new Intl.Collator(document.documentElement.lang, {numeric: true});
const step = Number(table.dataset.rows);
let limit = step;

function refresh() {
  const words = fold(search.value).split(/\s+/);
  const found = rows.filter(({name}) => words.every(word => name.includes(word))), visible = found.slice(0, limit);
  body.replaceChildren(...visible.map(({row}) => (row.hidden = false, row)));
  more.hidden = found.length <= limit;
  shown.textContent = visible.length < rows.length ? `${visible.length} / ${rows.length}` : "";
}

function sortBy(header) {
  const column = header.cellIndex, sign = header.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  for (const other of header.parentNode.cells) other.removeAttribute("aria-sort");
  header.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
  for (const entry of rows) {
    const text = entry.row.cells[column].textContent, points = parseFloat(text.replace(",", "."));
    entry.value = Number.isNaN(points) ? (text.includes("–") ? -1 : -2) : points;
  }
  rows.sort((a, b) => sign * (column ? a.value - b.value : alphabet.compare(a.name, b.name)));
  refresh();
}

for (const header of table.tHead.rows[0].cells) header.addEventListener("click", () => sortBy(header));
search.addEventListener("input", refresh);
more.addEventListener("click", () => { limit += step; refresh(); });
addEventListener("beforeprint", () => { limit = rows.length; refresh(); });
search.hidden = false;
refresh();
