// The main figure: a choice of axes, the values under the pointer, and the solution at a chosen place.

/** The pointer finds a line within so many pixels, and prefers a special point within so many. */
const REACH = 18, MARK_REACH = 7;

/** With no more places in view than this, each has a dot, since the lines between them are straight. */
const FEW_PLACES = 60;

const HELP = "Click a branch to see its solution. The wheel zooms, a drag pans, and a drag with Shift zooms to a box. "
  + "Keys: ← → along the branch, ↑ ↓ to another, N and P to the next and previous point, + − 0 zoom, Shift with an arrow pans.";

/** What can go on the vertical axis. Each gives the greatest and the least value at a place. */
function heightsOf(data) {
  const single = (name, read) => (data.places.some(place => read(place) !== undefined) ? [{ name, of: place => [read(place), read(place)] }] : []);
  return [
    ...single(data.parameters[1]?.name, place => place.at[1]).map(height => ({ ...height, range: data.parameters[1] })),
    ...data.quantities.map((quantity, k) => ({ name: quantity.name, quantity: k, of: place => [place.greatest[k], (place.least ?? place.greatest)[k]] })),
    ...single("period", place => place.period),
    ...single("rotation number", place => place.rotation),
  ];
}

function describe(data, index, height) {
  const place = data.places[index], isCurve = data.parameters.length > 1;
  const marks = data.marks.filter(mark => mark.place === index);
  const [greatest, least] = height.quantity === undefined ? [null] : height.of(place);
  const stability = isCurve || marks.length ? "" : place.unstable ? "unstable " : "stable ";
  const facts = [
    `${stability}${place.kind}${marks.length ? "" : ` at ${whereIs(data, place)}`}`,
    greatest !== null && `${height.name} ${least === greatest ? "=" : `from ${written(least, 4)} to`} ${written(greatest, least === greatest ? 6 : 4)}`,
    place.period && place.kind !== "torus" && `period ${written(place.period)}`,
    place.rotation && `rotation number ${written(place.rotation, 4)}`,
  ].filter(Boolean).join(", ");
  const branch = `${isCurve ? "Curve" : "Branch"} ${place.branch + 1}${isCurve ? ` (${data.branches[place.branch]})` : ""}: ${facts}.`;
  return [...marks.map(mark => `${mark.label}. ${mark.text}`), place.branch < 0 ? "" : branch].join(" ").trim();
}

function distanceToStep([x, y], [ax, ay], [bx, by]) {
  const share = Math.max(0, Math.min(1, ((x - ax) * (bx - ax) + (y - ay) * (by - ay)) / ((bx - ax) ** 2 + (by - ay) ** 2) || 0));
  return { distance: Math.hypot(ax + share * (bx - ax) - x, ay + share * (by - ay) - y), share };
}

class Explorer {
  constructor(root) {
    const data = this.data = JSON.parse(root.querySelector("script").textContent);
    this.heights = heightsOf(data);
    this.height = this.heights[data.parameters.length > 1 ? 0 : data.first[0]];
    this.logs = [false, false];
    this.quantities = [...data.first];
    this.view = new View(() => this.draw());

    this.stage = html("div", { class: "stage", tabindex: 0, role: "application", "aria-label": `Diagram. ${HELP}`, onkeydown: event => this.press(event) });
    this.readout = html("p", { class: "readout" });
    this.heading = html("p", { class: "chosen", "aria-live": "polite" });
    this.choices = html("div", { class: "controls" });
    this.figures = html("div", { class: "figures" });
    root.querySelector("svg").replaceWith(this.stage, this.readout);
    root.prepend(this.controls());
    const hidden = data.hidden ? ` The ${data.hidden} variables that vary least are left out.` : "";
    root.append(html("p", { class: "help" }, HELP + hidden), html("div", { class: "solution" }, this.heading, this.choices, this.figures));

    steer(this.stage, this.view, () => this.drawn, { hover: at => this.hover(at), click: at => this.choose(this.nearest(at) ?? this.chosen) });
    this.refit();
    this.choose(this.firstChoice());
    new ResizeObserver(() => this.stage.clientWidth !== this.width && this.draw()).observe(this.stage);
  }

  controls() {
    const { data, heights } = this;
    const plotted = k => {
      this.height = heights[k];
      const [first, chosen] = [this.quantities[0], this.height.quantity ?? this.quantities[0]];
      this.quantities = [chosen, ...this.quantities.slice(1).map(other => (other === chosen ? first : other))];
      this.refit([true, false]);
      this.choose(this.chosen);
    };
    const logarithm = k => isOn => {
      this.logs[k] = isOn;
      this.refit([k !== 0, k !== 1]);
      this.showSolution();
    };
    const goTo = k => k > 0 && this.choose(data.marks[k - 1].place);
    return html("div", { class: "controls" },
      choice("Plot", heights.map(height => height.name), heights.indexOf(this.height), plotted),
      toggle("log x", logarithm(0)),
      toggle("log y", logarithm(1)),
      data.marks.length ? choice("Go to", ["a point", ...data.marks.map(mark => mark.label)], 0, goTo) : "",
      button("+", () => this.zoom(ZOOM), "Zoom in"),
      button("−", () => this.zoom(1 / ZOOM), "Zoom out"),
      button("Reset", () => this.refit()));
  }

  /** The upper and the lower point of a place. */
  pointsOf(index) {
    const place = this.data.places[index];
    return this.height.of(place).map(value => [place.at[0], value]);
  }

  /** Each stroke, and again by its least values where they differ. */
  lines() {
    const moves = stroke => stroke.places.some(index => this.pointsOf(index)[0][1] !== this.pointsOf(index)[1][1]);
    return this.data.strokes.flatMap(stroke =>
      (moves(stroke) ? [0, 1] : [0]).map(side => ({ ...stroke, points: stroke.places.map(index => this.pointsOf(index)[side]) })));
  }

  refit(kept) {
    const points = [...this.lines().flatMap(line => line.points), ...this.data.marks.map(mark => this.pointsOf(mark.place)[0])];
    const ends = [this.data.parameters[0], this.height.range].map(range => (range ? [range.from, range.to] : []));
    this.view.fit([0, 1].map(k => covering([...points.map(point => point[k]), ...ends[k]], this.logs[k])), kept);
  }

  draw() {
    const { data } = this, isPlane = Boolean(this.height.range);
    this.width = this.stage.clientWidth;
    const width = this.width || 880, lines = this.lines();
    const drawn = this.drawn = plot({
      width,
      height: Math.round(Math.max(isPlane ? 420 : 320, width * (isPlane ? 0.62 : 0.48))),
      names: [data.parameters[0].name, this.height.name],
      axes: this.view.axes,
      lines,
      areas: isPlane ? data.areas.map(area => ({ ...area, points: area.places.map(index => this.pointsOf(index)[0]) })) : [],
      marks: data.marks.map(mark => ({ at: this.pointsOf(mark.place)[0], label: mark.label })),
    });
    this.traced = lines.map(line => ({ ...line, pixels: line.points.map(drawn.pixel) }));
    const seen = this.traced.flatMap(({ pixels, colour }) => pixels.filter(drawn.holds).map(([cx, cy]) => ({ cx, cy, r: 2, fill: colour })));
    if (this.view.isZoomed && seen.length <= FEW_PLACES) drawn.inside.append(...seen.map(dot => shape("circle", dot)));

    [this.chosenRing, this.hoverRing] = [RED, FAINT].map(stroke => drawn.inside.appendChild(shape("g", { class: "pointer", stroke, "stroke-width": 2 })));
    this.ring(this.chosenRing, this.chosen);
    this.stage.replaceChildren(drawn.svg);
  }

  ring(group, index) {
    const pixels = index === undefined ? [] : this.pointsOf(index).map(this.drawn.pixel).filter(this.drawn.holds);
    group.replaceChildren(...pixels.map(([cx, cy]) => shape("circle", { cx, cy, r: 7 })));
  }

  /** The place at the nearer end of the nearest step, or a special point beside the pointer; undefined for none. */
  nearest(at) {
    const apart = mark => Math.hypot(...this.drawn.pixel(this.pointsOf(mark.place)[0]).map((value, k) => value - at[k]));
    const [mark] = this.data.marks.filter(each => apart(each) < MARK_REACH).sort((a, b) => apart(a) - apart(b));
    if (mark) return mark.place;
    let best = { distance: REACH };
    for (const { pixels, places } of this.traced) {
      for (let k = 1; k < pixels.length; k++) {
        const { distance, share } = distanceToStep(at, pixels[k - 1], pixels[k]);
        if (distance < best.distance) best = { distance, index: places[share < 0.5 ? k - 1 : k] };
      }
    }
    return best.index;
  }

  hover(at) {
    const { view, drawn } = this, index = drawn.holds(at) ? this.nearest(at) : undefined;
    this.ring(this.hoverRing, index);
    const coordinate = (name, k) => {
      const [here, beside] = [at, [at[0] + 1, at[1] - 1]].map(pixel => valueAt(view.axes[k], view.at(drawn.shares(pixel))[k]));
      return `${name} = ${written(here, digitsFor(here, beside - here))}`;
    };
    this.readout.textContent = index !== undefined ? describe(this.data, index, this.height)
      : drawn.holds(at) ? [this.data.parameters[0].name, this.height.name].map(coordinate).join(", ")
      : "";
  }

  /** The middle one of the stable solutions of the richest kind. */
  firstChoice() {
    const { places } = this.data, all = [...places.keys()];
    const wishes = [k => places[k].laps?.length > 1 && !places[k].unstable, k => places[k].laps && !places[k].unstable, k => places[k].laps, () => true];
    const found = all.filter(wishes.find(wish => all.some(wish)));
    return found[found.length >> 1];
  }

  choose(index) {
    this.chosen = index;
    const shares = this.drawn.shares(this.drawn.pixel(this.pointsOf(index)[0]));
    const isSeen = this.pointsOf(index).some(point => this.drawn.holds(this.drawn.pixel(point)));
    if (!isSeen && this.view.isZoomed && shares.every(Number.isFinite)) this.view.pan(shares.map(share => share - 0.5));
    this.ring(this.chosenRing, index);
    this.heading.textContent = describe(this.data, index, this.height);

    const names = this.data.quantities.map(quantity => quantity.name), laps = sketched(this.data, index)?.laps.length ?? 0;
    const axis = (chosen, k) => choice(["Show", "against", "and"][k], names, chosen, other => {
      this.quantities[k] = other;
      this.showSolution();
    });
    this.choices.replaceChildren(...this.quantities.slice(0, laps > 1 ? 3 : 2 * laps).map(axis));
    this.showSolution();
  }

  showSolution() {
    const [first, second = first, third] = this.quantities.map(k => this.data.quantities[k]);
    const log = this.logs[1] && this.height.quantity === this.quantities[0];
    this.figures.replaceChildren(...solutionFigures(this.data, this.chosen, [first, second, third], log));
  }

  /** About the chosen place, if it is in view. */
  zoom(factor) {
    const at = this.drawn.pixel(this.pointsOf(this.chosen)[0]);
    this.view.zoom(factor, this.drawn.holds(at) ? this.drawn.shares(at) : [0.5, 0.5]);
  }

  /** One place along the branch. */
  step(by) {
    const { places } = this.data, next = this.chosen + by;
    if (places[next]?.branch === places[this.chosen].branch) this.choose(next);
  }

  /** To the next branch, at the place that is nearest in the parameter. */
  changeBranch(by) {
    const { places, branches } = this.data, here = places[this.chosen];
    const branch = (Math.max(0, here.branch) + by + branches.length) % branches.length, apart = k => Math.abs(places[k].at[0] - here.at[0]);
    this.choose([...places.keys()].filter(k => places[k].branch === branch).sort((a, b) => apart(a) - apart(b))[0] ?? this.chosen);
  }

  changePoint(by) {
    const marked = [...new Set(this.data.marks.map(mark => mark.place))], here = marked.indexOf(this.chosen);
    if (marked.length) this.choose(marked.at(here < 0 ? Math.min(by, 0) : (here + by) % marked.length));
  }

  press(event) {
    const arrow = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] }[event.key];
    const onArrow = () => (event.shiftKey ? this.view.pan(arrow.map(way => way / 10)) : arrow[0] ? this.step(arrow[0]) : this.changeBranch(arrow[1]));
    const action = arrow ? onArrow : {
      n: () => this.changePoint(1),
      p: () => this.changePoint(-1),
      "+": () => this.zoom(ZOOM),
      "=": () => this.zoom(ZOOM),
      "-": () => this.zoom(1 / ZOOM),
      0: () => this.refit(),
    }[event.key.toLowerCase()];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  }
}
