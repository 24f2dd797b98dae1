// The figures of the solution at one place. The data are those of ExplorerData.cs.

/** A multiplier beyond this is drawn on the edge, with its size. */
const LARGEST_MULTIPLIER = 2;

/** An equilibrium's table has so many quantities, beside the chosen one. */
const LISTED = 10;

const exponentsOf = place => place.exponents.flatMap((real, k) => (k % 2 ? [] : [[real, place.exponents[k + 1]]]));

/** One quantity along a lap. */
function course(place, lap, quantity) {
  const width = lap.length / place.times.length;
  return place.times.map((_, k) => lap[k * width + quantity.column]);
}

const paired = (xs, ys) => xs.map((x, k) => [x, ys[k]]);

function orbitFigures(place, [first, second], log, remark) {
  const [up, across] = [first, second].map(quantity => course(place, place.laps[0], quantity));
  const line = (xs, name) => plot({ names: [name, first.name], logs: [false, log], lines: [{ points: paired(xs, up), colour: BLUE }] }).svg;
  const figures = [captioned(line(place.times, "t"), `The time course${remark}.`)];
  return first === second ? figures : [...figures, captioned(line(across, second.name), `The phase portrait${remark}.`)];
}

function torusFigures(place, quantities, remark) {
  const span = values => limits(values).reduce((low, high) => high - low);
  const axes = quantities.filter(Boolean).map(quantity => {
    const laps = place.laps.map(lap => course(place, lap, quantity)), section = [...laps, laps[0]].map(lap => lap[0]);
    return { name: quantity.name, laps, section, share: span(section) / span(laps.flat()) || 0 };
  });

  // What varies most round the section stands upright, so that the ring lies flat.
  const [up, across, third] = axes.length > 2 ? axes.sort((a, b) => b.share - a.share) : axes;

  // Two quantities are carried round a ring by the time.
  const [least, greatest] = limits(across.laps.flat()), radius = 0.6 * (greatest - least) - least;
  const rings = place.times.map((time, k) => place.laps.map((_, lap) => {
    const angle = 2 * Math.PI * time / place.times.at(-1), [x, z] = [across.laps[lap][k], up.laps[lap][k]];
    return third ? [x, third.laps[lap][k], z] : [(radius + x) * Math.cos(angle), (radius + x) * Math.sin(angle), z];
  }));
  const canvas = html("canvas", { width: 720, height: 600, tabindex: 0, role: "img", "aria-label": "torus" });
  showTorus(canvas, rings, third ? [across.name, third.name, up.name] : ["", "", up.name]);
  const section = plot({ names: [across.name, up.name], lines: [{ points: paired(across.section, up.section), colour: RED }] });
  return [
    captioned(canvas, `The torus${remark}, cut open. Drag it, or use the arrow keys, to turn it.`),
    captioned(section.svg, "The Poincaré section that is marked on it."),
  ];
}

function multiplierFigure(place) {
  const circle = Array.from({ length: 91 }, (_, k) => [Math.cos(k * Math.PI / 45), Math.sin(k * Math.PI / 45)]);
  const marks = exponentsOf(place).map(([real, imaginary]) => {
    const size = Math.exp(2 * Math.PI * real), drawn = Math.min(size, LARGEST_MULTIPLIER), angle = 2 * Math.PI * imaginary;
    const label = size === drawn ? "" : Number.isFinite(size) ? `|μ| = ${written(size, 2)}` : `|μ| = exp(${written(2 * Math.PI * real, 2)})`;
    return { at: [drawn * Math.cos(angle), drawn * Math.sin(angle)], label, colour: real > 0 ? RED : BLUE };
  });
  const { svg } = plot({ names: ["Re μ", "Im μ"], square: true, lines: [{ points: circle, colour: FAINT }], marks });
  return captioned(svg, "The leading Floquet multipliers, without any trivial one.");
}

function exponentFigure(place) {
  const marks = exponentsOf(place).map(at => ({ at, colour: at[0] > 0 ? RED : BLUE }));
  const height = Math.max(...marks.map(mark => Math.abs(mark.at[1]))) || 1;
  const { svg } = plot({ names: ["Re α", "Im α"], lines: [{ points: [[0, -height], [0, height]], colour: FAINT, dashed: true }], marks });
  const what = { equilibrium: "eigenvalues", "homoclinic orbit": "eigenvalues of the saddle" }[place.kind];
  return captioned(svg, `The leading ${what ?? "exponents, in the frame that turns with it"}.`);
}

function stateTable(data, place, chosen) {
  const rows = data.quantities.flatMap((quantity, k) => ((k < LISTED || quantity === chosen) && place.greatest[k] !== null
    ? [html("tr", {}, html("td", {}, quantity.name), html("td", {}, written(place.greatest[k])))]
    : []));
  return html("div", { class: "scroll" }, html("table", {}, ...rows));
}

/** The place itself if it has a sketch, and else the nearest on its branch that has. */
function sketched(data, index) {
  const { branch, kind } = data.places[index];
  const others = [...data.places.keys()].filter(k => data.places[k].laps && data.places[k].branch === branch && data.places[k].kind === kind);
  return data.places[others.sort((a, b) => Math.abs(a - index) - Math.abs(b - index))[0]];
}

const whereIs = (data, place, digits = 8) => place.at.map((value, k) => `${data.parameters[k].name} = ${written(value, digits)}`).join(", ");

/** quantities: up, across, and for a torus a third. */
function solutionFigures(data, index, quantities, log) {
  const place = data.places[index], drawn = sketched(data, index), figures = [];
  const remark = drawn && drawn !== place ? ` of its neighbour at ${whereIs(data, drawn)}` : "";
  if (place.kind === "equilibrium")
    figures.push(stateTable(data, place, quantities[0]));
  else if (!drawn)
    figures.push(html("p", {}, data.hasSketches ? "Its shape was not saved; --at gives a solution in full." : "These results were saved without shapes. Run the study again to see them."));
  else
    figures.push(...(drawn.laps.length > 1 ? torusFigures(drawn, quantities, remark) : orbitFigures(drawn, quantities, log, remark)));

  if (place.kind === "torus")
    figures.push(html("p", {}, `Normal exponents: ${exponentsOf(place).map(([real]) => written(real, 3)).join(", ")}.`));
  else if (place.exponents.length)
    figures.push((place.kind === "orbit" ? multiplierFigure : exponentFigure)(place));
  return figures;
}
