for (const menu of document.querySelectorAll(".choice > label > select")) {
  const views = menu.closest(".choice").querySelectorAll(":scope > div");
  const show = () => views.forEach((view, index) => { view.hidden = index !== menu.selectedIndex; });
  menu.addEventListener("change", show);
  addEventListener("pageshow", show); // a reload keeps the menu's choice
}

// A figure's panels and legend as one SVG, in the places that they have on the screen.
function joined(figure) {
  const parts = [...figure.querySelectorAll("svg")];
  const frame = figure.getBoundingClientRect();
  const height = figure.querySelector("figcaption").getBoundingClientRect().top - frame.top;
  const whole = parts[0].cloneNode(false);
  whole.setAttribute("width", frame.width);
  whole.setAttribute("height", height);
  whole.setAttribute("viewBox", `0 0 ${frame.width} ${height}`);
  whole.append(parts[0].firstChild.cloneNode(true));
  for (const part of parts) {
    const box = part.getBoundingClientRect();
    const drawing = whole.appendChild(part.lastChild.cloneNode(true));
    const scale = box.width / part.viewBox.baseVal.width;
    drawing.setAttribute("transform", `translate(${box.left - frame.left},${box.top - frame.top}) scale(${scale})`);
  }
  return whole;
}

for (const button of document.querySelectorAll("button.save")) {
  button.addEventListener("click", () => {
    const svg = new XMLSerializer().serializeToString(joined(button.closest("figure")));
    const link = document.createElement("a");
    link.href = URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" }));
    link.download = button.dataset.name;
    link.click();
  });
}

for (const button of document.querySelectorAll("button.copy")) {
  button.addEventListener("click", async () => {
    getSelection().selectAllChildren(button.previousElementSibling);
    await navigator.clipboard.writeText(button.previousElementSibling.textContent);
    button.textContent = "Copied";
  });
}

const widthsOf = table => [...table.tBodies[0].rows[0]?.cells ?? []].map(cell => cell.getBoundingClientRect().width);
const labelCount = table => table.tHead.rows[0].querySelectorAll(".label").length;
const sum = numbers => numbers.reduce((total, number) => total + number, 0);

// Row labels stay while the numbers scroll. Where they would fill most of the screen, the outer ones may leave.
function pinLabels(frame) {
  const table = frame.firstChild;
  const widths = widthsOf(table).slice(0, labelCount(table));
  const excess = Math.max(0, sum(widths) - 0.55 * frame.clientWidth);
  for (const row of table.rows) {
    widths.forEach((_, column) => { row.cells[column].style.left = `${sum(widths.slice(0, column)) - excess}px`; });
  }
  frame.previousSibling.hidden = frame.scrollWidth <= frame.clientWidth + 1;
}

const resizing = new ResizeObserver(changes =>
  new Set(changes.map(change => change.target.closest(".scroll"))).forEach(frame => frame.clientWidth && pinLabels(frame)));
document.querySelectorAll(".scroll, .scroll > table").forEach(element => resizing.observe(element));

// Each cell of a row, with the columns from which and before which it stands.
function spans(row) {
  let column = 0;
  return [...row.cells].map(cell => [cell, column, column += cell.colSpan]);
}

// Runs of columns that fit beside the labels. Each ends with a group of the highest level that allows it.
function runs(table, widths, room) {
  const ends = [...table.tHead.rows].map(row => spans(row).map(([, , end]) => end));
  ends.push(widths.map((_, column) => column + 1));
  const found = [];
  for (let start = labelCount(table); start < widths.length; start = found.at(-1)[1]) {
    const fitting = ends.map(level => level.findLast(end => end > start && sum(widths.slice(start, end)) <= room));
    found.push([start, fitting.find(end => end) ?? start + 1]);
  }
  return found;
}

// A4 within the margins, which is narrower than Letter, in pixels and with a little to spare.
const paperWidth = 695;

// Paper cannot scroll, so a wide table is printed in pieces that each repeat the row labels.
function pieces(table, widths) {
  const labels = labelCount(table), side = sum(widths.slice(0, labels));
  return runs(table, widths, Math.max(paperWidth - side, paperWidth / 3)).map(([from, to]) => {
    const piece = table.cloneNode(true);
    for (const [cell, start, end] of [...piece.rows].flatMap(row => spans(row).slice(labels))) {
      const kept = Math.min(end, to) - Math.max(start, from);
      if (kept > 0) cell.colSpan = kept; else cell.remove();
    }
    return piece;
  });
}

addEventListener("beforeprint", () => {
  document.querySelectorAll(".pieces").forEach(old => old.remove());
  document.documentElement.classList.add("printing");
  const tables = [...document.querySelectorAll(".scroll > table")];
  tables.forEach(table => { table.style.width = "max-content"; });
  const wide = tables.map(table => [table, widthsOf(table)]).filter(([, widths]) => sum(widths) > paperWidth);
  const holders = wide.map(([table, widths]) => {
    const holder = Object.assign(document.createElement("div"), { className: "pieces", style: "display: block" });
    holder.append(...pieces(table, widths));
    table.parentNode.after(holder);
    return holder;
  });

  // Long labels or a long heading can still be too wide.
  holders.flatMap(holder => [...holder.children]).map(piece => [piece, piece.offsetWidth])
    .forEach(([piece, width]) => { piece.style.zoom = Math.min(1, paperWidth / width); });
  holders.forEach(holder => holder.removeAttribute("style"));
});

addEventListener("afterprint", () => {
  document.documentElement.classList.remove("printing");
  document.querySelectorAll(".pieces").forEach(holder => holder.remove());
  document.querySelectorAll(".scroll > table").forEach(table => table.removeAttribute("style"));
});

document.documentElement.dataset.ready = "true";
