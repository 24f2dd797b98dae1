// Draws a plot as SVG, in the manner of Chart.cs.

const CHARACTER = 7.4, LINE = 14, MARK = 4.5, LEGEND_ROW = 17;

/** A line is cut off so many pixels outside the frame, since a browser would dash all of its length. */
const OUTSIDE = 20;

let clipCount = 0;

/** The parts of a line that lie in a box, by Liang and Barsky's method. It is also cut where a point is unknown. */
function clipped(pixels, [left, top, right, bottom]) {
  const parts = [];
  let joins = false;
  for (let k = 1; k < pixels.length; k++) {
    const [x, y] = pixels[k - 1], [dx, dy] = [pixels[k][0] - x, pixels[k][1] - y];
    let [enters, leaves] = [0, Number.isFinite(dx + dy) ? 1 : -1];
    for (const [rate, room] of [[-dx, x - left], [dx, right - x], [-dy, y - top], [dy, bottom - y]]) {
      if (rate < 0) enters = Math.max(enters, room / rate);
      else if (rate > 0) leaves = Math.min(leaves, room / rate);
      else if (room < 0) leaves = -1;
    }
    const isSeen = enters <= leaves;
    if (isSeen && !(joins && enters === 0)) parts.push([[x + enters * dx, y + enters * dy]]);
    if (isSeen) parts.at(-1).push([x + leaves * dx, y + leaves * dy]);
    joins = isSeen && leaves === 1;
  }
  return parts;
}

/** In as many rows as it takes. Gives the height below them. */
function drawLegend(svg, lines, left, width) {
  const named = lines.filter(line => line.name);
  let [x, y] = [width, 10];
  for (const name of new Set(named.map(line => line.name))) {
    const own = named.filter(line => line.name === name), room = 30 + CHARACTER * name.length;
    if (x + room > width) [x, y] = [left, y + LEGEND_ROW];
    const dashes = own.every(line => line.dashed) ? "5 3" : undefined;
    svg.append(shape("path", { d: `M${x} ${y - 13}h18`, stroke: own[0].colour, "stroke-width": 2.5, "stroke-dasharray": dashes }));
    svg.append(shape("text", { x: x + 22, y: y - 9 }, name));
    x += room;
  }
  return y;
}

/** Each label takes the nearest free corner of its mark, and is left out if there is none. */
function drawMarks(svg, marks, frame) {
  const taken = marks.map(({ at: [x, y] }) => [x - MARK, y - MARK, x + MARK, y + MARK]);
  const isFree = ([left, top, right, bottom]) => left >= frame[0] && top >= frame[1] && right <= frame[2] && bottom <= frame[3]
    && !taken.some(other => left < other[2] && right > other[0] && top < other[3] && bottom > other[1]);
  const distinct = new Map(marks.map(mark => [`${mark.at.map(Math.round)} ${mark.label}`, mark]));
  for (const { at: [x, y], label, colour } of distinct.values()) {
    svg.append(shape("circle", { cx: x.toFixed(1), cy: y.toFixed(1), r: 3.5, fill: colour ?? "#fff", stroke: INK, "stroke-width": 1.4 }));
    if (!label) continue;
    const width = CHARACTER * label.length;
    const box = [0, 1, 2].flatMap(line => [y - (line + 1) * LINE, y + line * LINE + 1])
      .flatMap(top => [x + MARK + 1, x - MARK - 1 - width].map(left => [left, top, left + width, top + LINE])).find(isFree);
    if (!box) continue;
    taken.push(box);
    const halo = { stroke: "#fff", "stroke-width": 3, "paint-order": "stroke" };
    svg.append(shape("text", { class: "label", x: box[0].toFixed(1), y: (box[3] - 3).toFixed(1), ...halo }, label));
  }
}

/**
 * names: those of the two axes. axes: by default they cover everything. square: a unit is as long on both.
 * lines: { points, colour, name, dashed }. areas: { points, colour }. marks: { at, label, colour }.
 * Gives the SVG, its frame, and the maps between values and pixels.
 */
function plot({ width = 300, height = 250, names, axes, logs = [], square, lines = [], areas = [], marks = [] }) {
  const all = [...lines.flatMap(line => line.points), ...marks.map(mark => mark.at)];
  axes ??= [0, 1].map(k => covering(all.map(point => point[k]), logs[k]));
  const svg = picture(width, height, `${names[1]} against ${names[0]}`);
  const left = Math.max(58, 28 + CHARACTER * Math.max(...ticks(axes[1], height / 65).map(([, text]) => text.length)));
  const frame = [left, drawLegend(svg, lines, left, width), width - 14, height - 44];
  const sizes = [frame[2] - frame[0], frame[3] - frame[1]];
  if (square) {
    const perPixel = Math.max(...axes.map((axis, k) => (axis.high - axis.low) / sizes[k]));
    axes = axes.map(({ low, high }, k) => ({ low: (low + high - perPixel * sizes[k]) / 2, high: (low + high + perPixel * sizes[k]) / 2 }));
  }

  const along = (k, place) => (k ? frame[3] : frame[0]) + (k ? -1 : 1) * sizes[k] * (place - axes[k].low) / (axes[k].high - axes[k].low);
  const pixel = point => axes.map((axis, k) => along(k, onAxis(point[k], axis.log)));
  const shares = ([x, y]) => [(x - frame[0]) / sizes[0], (frame[3] - y) / sizes[1]];
  const holds = at => shares(at).every(share => share >= 0 && share <= 1);

  const box = { x: frame[0], y: frame[1], width: sizes[0], height: sizes[1] }, clip = `frame-${clipCount++}-${width}`;
  svg.append(shape("clipPath", { id: clip }, shape("rect", box)), shape("rect", { ...box, fill: "#fff", stroke: INK, "stroke-width": 0.8 }));
  const longest = Math.max(...ticks(axes[0], sizes[0] / 90).map(([, text]) => text.length));
  for (const [place, text] of ticks(axes[0], sizes[0] / Math.max(90, 1.6 * CHARACTER * longest))) {
    const x = along(0, place).toFixed(1), anchor = along(0, place) + CHARACTER * text.length / 2 > width ? "end" : "middle";
    svg.append(shape("path", { d: `M${x} ${frame[3]}v-5`, stroke: INK }), shape("text", { class: "x", x, y: frame[3] + 16, "text-anchor": anchor }, text));
  }
  for (const [place, text] of ticks(axes[1], height / 65)) {
    const y = along(1, place).toFixed(1);
    svg.append(shape("path", { d: `M${frame[0]} ${y}h5`, stroke: INK }), shape("text", { class: "y", x: frame[0] - 6, y, dy: 4, "text-anchor": "end" }, text));
  }
  const title = { "text-anchor": "middle", "font-size": 14 };
  svg.append(shape("text", { x: frame[0] + sizes[0] / 2, y: height - 8, ...title }, names[0]));
  svg.append(shape("text", { x: -frame[1] - sizes[1] / 2, y: 14, transform: "rotate(-90)", ...title }, names[1]));

  const inside = svg.appendChild(shape("g", { "clip-path": `url(#${clip})`, fill: "none", "stroke-linejoin": "round" }));
  for (const { points, colour } of areas) {
    const outline = points.map(pixel).filter(([x, y]) => Number.isFinite(x + y));
    inside.append(shape("polygon", { points: corners(outline), fill: colour, "fill-opacity": 0.25 }));
  }
  for (const { points, colour, dashed } of lines) {
    const style = { stroke: colour, "stroke-width": dashed ? 1.2 : 1.8, "stroke-dasharray": dashed ? "5 3" : undefined };
    for (const part of clipped(points.map(pixel), frame.map((edge, k) => edge + (k < 2 ? -OUTSIDE : OUTSIDE))))
      inside.append(shape("polyline", { points: corners(part), ...style }));
  }
  drawMarks(svg, marks.map(mark => ({ ...mark, at: pixel(mark.at) })).filter(mark => holds(mark.at)), frame);
  return { svg, inside, sizes, pixel, shares, holds };
}
