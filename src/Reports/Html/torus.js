// Draws a torus from its far side to its near one, and turns it with the pointer or the arrow keys.

/** The share of its rings that is drawn. The rest is cut away to show the inside. */
const UNCUT = 0.78;

/** No axis is drawn shorter than this share of the longest. */
const SHORTEST_AXIS = 0.25;

/** Rings of points, moved and scaled into a cube about the origin. */
function centred(rings) {
  const ranges = [0, 1, 2].map(axis => limits(rings.flat().map(point => point[axis])));
  const longest = Math.max(...ranges.map(([low, high]) => high - low));
  const halves = ranges.map(([low, high]) => Math.max((high - low) / longest || 0, SHORTEST_AXIS));
  const moved = point => ranges.map(([low, high], axis) => halves[axis] * (2 * (point[axis] - low) / (high - low || 1) - 1));
  return { points: rings.map(ring => ring.map(moved)), radius: Math.hypot(...halves) };
}

/** The faces and grid lines of a surface that is seen along its third axis, as { line, colour, width, isFilled }. */
function shaded(seen) {
  const sides = seen[0].length, at = (j, k) => seen[j][k % sides];
  const faces = seen.slice(0, Math.min(seen.length - 1, Math.round(UNCUT * seen.length)))
    .flatMap((ring, j) => ring.map((_, k) => ({ j, k, quad: [at(j, k), at(j + 1, k), at(j + 1, k + 1), at(j, k + 1)] })));
  faces.sort((a, b) => b.quad[0][2] + b.quad[2][2] - a.quad[0][2] - a.quad[2][2]);
  return faces.flatMap(({ j, k, quad }) => {
    const [u, v] = [[2, 0], [3, 1]].map(([to, from]) => quad[to].map((value, axis) => value - quad[from][axis]));
    const normal = [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]];
    const light = Math.abs(-0.35 * normal[0] + 0.5 * normal[1] - 0.79 * normal[2]) / (Math.hypot(...normal) || 1);
    const colour = `rgb(${[[31, 172], [92, 210], [132, 236]].map(([dark, bright]) => Math.round(dark + light * (bright - dark)))})`;
    const strokes = [{ line: [...quad, quad[0]], colour, width: 1, isFilled: true }];

    // A grid line is drawn by the faces on both its sides, since the later one covers half of it.
    for (const side of [0, 1]) {
      const isSection = j + side === 0;
      if ((k + side) % 4 === 0) strokes.push({ line: [quad[3 * side], quad[1 + side]], colour: "#1c4f70", width: 1.2 });
      if ((j + side) % 4 === 0) strokes.push({ line: [quad[side], quad[3 - side]], colour: isSection ? RED : "#1c4f70", width: isSection ? 6 : 1.2 });
    }
    return strokes;
  });
}

/** rings: closed curves of points in three dimensions. names: those of the axes, empty for none. */
function showTorus(canvas, rings, names) {
  const { points, radius } = centred(rings), { width, height } = canvas, zoom = Math.min(0.68 * height, 0.56 * width) / radius;

  // The opening starts out facing the viewer.
  const gap = points[Math.floor((1 + UNCUT) / 2 * points.length)], sum = axis => gap.reduce((total, point) => total + point[axis], 0);
  let [turn, tilt] = [-Math.PI / 2 - Math.atan2(sum(1), sum(0)), 0.45];

  const view = ([x, y, z]) => {
    const depth = x * Math.sin(turn) + y * Math.cos(turn);
    return [x * Math.cos(turn) - y * Math.sin(turn), z * Math.cos(tilt) + depth * Math.sin(tilt), depth * Math.cos(tilt) - z * Math.sin(tilt)];
  };
  const scene = () => {
    const strokes = shaded(points.map(ring => ring.map(view)))
      .map(stroke => ({ ...stroke, line: stroke.line.map(([x, y]) => [width / 2 + zoom * x, height / 2 - zoom * y]) }));
    const origin = [105, height - 75];
    return strokes.concat(names.flatMap((text, axis) => {
      const [x, y] = view([0, 1, 2].map(other => (other === axis ? 70 : 0)));
      const at = [origin[0] + 1.3 * x - 8, origin[1] - 1.3 * y + 8];
      return text ? [{ line: [origin, [origin[0] + x, origin[1] - y]], colour: INK, width: 2, text, at }] : [];
    }));
  };

  const pen = canvas.getContext("2d");
  const draw = () => {
    pen.clearRect(0, 0, width, height);
    [pen.lineJoin, pen.lineCap, pen.font] = ["round", "round", "28px sans-serif"];
    for (const stroke of scene()) {
      pen.beginPath();
      stroke.line.forEach(corner => pen.lineTo(...corner));
      [pen.strokeStyle, pen.fillStyle, pen.lineWidth] = [stroke.colour, stroke.colour, stroke.width];
      pen.stroke();
      if (stroke.isFilled) pen.fill();
      if (stroke.text) pen.fillText(stroke.text, ...stroke.at);
    }
  };
  canvas.asSvg = () => {
    const svg = picture(width, height, "torus");
    for (const { line, colour, width: thickness, isFilled, text, at } of scene()) {
      const style = { stroke: colour, "stroke-width": thickness, "stroke-linejoin": "round", fill: isFilled ? colour : "none" };
      svg.append(shape("polyline", { points: corners(line), ...style }));
      if (text) svg.append(shape("text", { x: at[0], y: at[1], "font-size": 28 }, text));
    }
    return svg;
  };

  const move = (across, up) => {
    [turn, tilt] = [turn + across, Math.max(-1.57, Math.min(1.57, tilt + up))];
    draw();
  };
  canvas.addEventListener("pointerdown", event => canvas.setPointerCapture(event.pointerId));
  canvas.addEventListener("pointermove", event => event.buttons && move(0.01 * event.movementX, 0.01 * event.movementY));
  canvas.addEventListener("keydown", event => {
    const step = { ArrowLeft: [-0.1, 0], ArrowRight: [0.1, 0], ArrowUp: [0, -0.1], ArrowDown: [0, 0.1] }[event.key];
    if (!step) return;
    event.preventDefault();
    move(...step);
  });
  draw();
  return canvas;
}
