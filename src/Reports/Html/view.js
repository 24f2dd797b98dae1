// The part of a plot that is in view, and the pointer's ways to change it.

/** One step of zoom. */
const ZOOM = 1.5;

/** A press that moves fewer pixels than this is a click. */
const CLICK = 4;

/** The view is at most this many times as wide as the whole. */
const WIDEST = 4;

class View {
  constructor(redraw) {
    this.redraw = redraw;
  }

  /** Takes new whole axes. Those that are kept stay zoomed. */
  fit(whole, kept = []) {
    this.whole = whole;
    this.axes = whole.map((axis, k) => (kept[k] ? this.axes[k] : axis));
    this.redraw();
  }

  get isZoomed() {
    return this.axes.some((axis, k) => axis.high - axis.low < 0.999 * (this.whole[k].high - this.whole[k].low));
  }

  /** The places on the axes of a point that is given by its shares of the frame. */
  at(shares) {
    return this.axes.map((axis, k) => axis.low + shares[k] * (axis.high - axis.low));
  }

  /** Shows what lies between two corners, given as shares of the frame. An axis stops at rounding. */
  show(from, to) {
    const [first, second] = [this.at(from), this.at(to)];
    this.axes = this.axes.map((axis, k) => {
      const [low, high] = limits([first[k], second[k]]), whole = this.whole[k].high - this.whole[k].low;
      const isUsable = high - low > NARROWEST * Math.max(-low, high, NARROWEST * whole) && high - low <= WIDEST * whole;
      return isUsable ? { ...axis, low, high } : axis;
    });
    this.redraw();
  }

  zoom(factor, about) {
    this.show(about.map(share => share - share / factor), about.map(share => share + (1 - share) / factor));
  }

  pan(by) {
    this.show(by, by.map(share => share + 1));
  }
}

/** The wheel zooms, a drag pans, and a drag with Shift zooms to a box. drawn() gives the present plot. */
function steer(stage, view, drawn, { hover, click }) {
  const pixelOf = event => {
    const { svg } = drawn(), box = svg.getBoundingClientRect(), scale = svg.viewBox.baseVal.width / box.width;
    return [(event.clientX - box.left) * scale, (event.clientY - box.top) * scale];
  };
  let press = null;

  stage.addEventListener("wheel", event => {
    // With the whole in view, scrolling down moves the page.
    if (!drawn().holds(pixelOf(event)) || event.deltaY === 0 || (event.deltaY > 0 && !view.isZoomed)) return;
    event.preventDefault();
    const notches = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? Math.max(-2, Math.min(2, event.deltaY / 100)) : Math.sign(event.deltaY);
    view.zoom(ZOOM ** -notches, drawn().shares(pixelOf(event)));
  }, { passive: false });

  stage.addEventListener("pointerdown", event => {
    stage.setPointerCapture(event.pointerId);
    press = { from: pixelOf(event), box: event.shiftKey && shape("polygon", { class: "pointer", fill: BLUE, "fill-opacity": 0.15 }) };
  });
  stage.addEventListener("pointermove", event => {
    const at = pixelOf(event);
    if (!press) return hover(at);
    const { from, box } = press;
    press.isDrag ||= Math.hypot(at[0] - from[0], at[1] - from[1]) > CLICK;
    if (!press.isDrag) return;
    if (box) {
      drawn().inside.append(filled(box, { points: corners([from, [at[0], from[1]], at, [from[0], at[1]]]) }, []));
      return;
    }
    press.from = at;
    view.pan([(from[0] - at[0]) / drawn().sizes[0], (at[1] - from[1]) / drawn().sizes[1]]);
  });
  stage.addEventListener("pointerup", event => {
    if (press && !press.isDrag) click(pixelOf(event));
    else if (press?.box) view.show(drawn().shares(press.from), drawn().shares(pixelOf(event)));
    press = null;
  });
  stage.addEventListener("pointercancel", () => (press = null));
  stage.addEventListener("dblclick", () => view.fit(view.whole));
}
