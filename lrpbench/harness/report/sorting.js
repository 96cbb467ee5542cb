// Sorts a table by the column whose header is clicked. Empty cells, and rows of means, stay last.
const words = new Intl.Collator("en", { numeric: true });
const number = (text) => Number(text.replace(/[*\u2020\u2021\u00a7\u00b0]+$/, ""));

function compare(a, b) {
  const difference = number(a) - number(b);
  return Number.isNaN(difference) ? words.compare(a, b) : difference;
}

document.addEventListener("click", (event) => {
  const header = event.target.closest("th[scope]");
  if (!header) return;
  const sign = header.ariaSort === "ascending" ? -1 : 1;
  for (const other of header.parentElement.cells) other.ariaSort = null;
  header.ariaSort = sign > 0 ? "ascending" : "descending";

  const body = header.closest("table").tBodies[0];
  const text = (row) => row.cells[header.cellIndex].textContent;
  const order = (a, b) => (text(a) && text(b) ? sign * compare(text(a), text(b)) : !text(a) - !text(b));
  const total = (row) => row.classList.contains("total");
  body.append(...[...body.rows].sort((a, b) => total(a) - total(b) || order(a, b)));
});
