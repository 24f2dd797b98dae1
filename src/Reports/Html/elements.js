// Builds elements. Text goes in as text, never as markup.

const INK = "#222", FAINT = "#aaa", BLUE = "#0072b2", RED = "#d55e00";

function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) node.addEventListener(name.slice(2), value);
    else if (value !== undefined) node.setAttribute(name, value);
  }
  node.append(...children);
  return node;
}

const html = (tag, attributes = {}, ...children) => filled(document.createElement(tag), attributes, children);

const shape = (tag, attributes = {}, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

const picture = (width, height, description) => shape("svg", {
  viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": description,
  "font-size": 12, "font-family": "sans-serif", fill: INK,
});

const corners = pixels => pixels.map(([x, y]) => `${x.toFixed(1)},${y.toFixed(1)}`).join(" ");

const button = (text, onclick, label) => html("button", { type: "button", onclick, "aria-label": label }, text);

function choice(label, names, chosen, choose) {
  const list = html("select", { "aria-label": label, onchange: () => choose(list.selectedIndex) });
  list.append(...names.map(name => html("option", {}, name)));
  list.selectedIndex = chosen;
  return html("label", {}, `${label} `, list);
}

function toggle(label, choose) {
  const box = html("input", { type: "checkbox", onchange: () => choose(box.checked) });
  return html("label", {}, box, ` ${label}`);
}

/** A number to so many digits, with a true minus sign. */
function written(value, digits = 6) {
  const rounded = Number(value.toPrecision(digits)), size = Math.abs(rounded);
  return (size >= 1e6 || (size > 0 && size < 1e-4) ? rounded.toExponential() : String(rounded)).replace("-", "−").replace("+", "");
}

/** What a figure shows now, as one SVG. Several plots are stacked, and the pointer's marks are left out. */
function figureAsSvg(figure) {
  const parts = [...figure.querySelectorAll("svg, canvas")].map(part => part.asSvg?.() ?? part.cloneNode(true));
  let [width, height] = [0, 0];
  const layers = parts.map(part => {
    const [, , wide, high] = part.getAttribute("viewBox").split(" ").map(Number);
    part.querySelectorAll(".pointer").forEach(mark => mark.remove());
    const layer = shape("g", { transform: `translate(0 ${height})` }, ...part.childNodes);
    [width, height] = [Math.max(width, wide), height + high];
    return layer;
  });
  const whole = filled(picture(width, height, parts[0].getAttribute("aria-label")), { width, height }, layers);
  whole.prepend(shape("rect", { width, height, fill: "#fff" }));
  return whole;
}

function offerSvg(figure) {
  const save = () => {
    const svg = figureAsSvg(figure);
    const file = new Blob([new XMLSerializer().serializeToString(svg)], { type: "image/svg+xml" });
    const name = svg.getAttribute("aria-label").replace(/[^\p{L}\p{N}]+/gu, "-");
    html("a", { href: URL.createObjectURL(file), download: `${name}.svg` }).click();
  };
  figure.querySelector("figcaption").append(" ", button("Save SVG", save));
  return figure;
}

const captioned = (content, caption) => offerSvg(html("figure", {}, content, html("figcaption", {}, caption)));
