// Brings each report of the document to life, once: a notebook may hold several.

const chunks = (items, size) => Array.from({ length: items.length / size }, (_, k) => items.slice(k * size, (k + 1) * size));

/** A term that is wider than its column is set smaller, since it cannot be broken. */
function fitFormulas(list) {
  const terms = [...list.querySelectorAll("dd > math")];
  terms.forEach(term => term.removeAttribute("style"));
  const shares = terms.map(term => term.parentElement.clientWidth / term.getBoundingClientRect().width);
  terms.forEach((term, k) => shares[k] < 1 && term.setAttribute("style", `font-size: ${Math.floor(97 * shares[k])}%`));
}

for (const report of document.querySelectorAll(".tori:not([data-live])")) {
  report.dataset.live = "yes";
  report.querySelectorAll("figure").forEach(offerSvg);
  for (const canvas of report.querySelectorAll("canvas")) {
    const { vertices, sides, axes } = canvas.dataset;
    showTorus(canvas, chunks(chunks(vertices.split(" ").map(Number), 3), Number(sides)), axes.split(" "));
  }
  for (const list of report.querySelectorAll(".equations")) {
    let width = 0;
    new ResizeObserver(() => width !== (width = list.clientWidth) && requestAnimationFrame(() => fitFormulas(list))).observe(list);
  }
  report.querySelectorAll(".explorer").forEach(root => new Explorer(root));

  // Paper cannot be unfolded.
  let opened = [];
  addEventListener("beforeprint", () => (opened = [...report.querySelectorAll("details:not([open])")]).forEach(part => (part.open = true)));
  addEventListener("afterprint", () => opened.forEach(part => (part.open = false)));
}
