// Draws each torus from its far side to its near one, and turns it with the pointer or the arrow keys.
for (const canvas of document.querySelectorAll("canvas.torus:not([data-drawn])")) {
  canvas.dataset.drawn = "yes";
  const numbers = canvas.dataset.vertices.split(" ").map(Number), sides = Number(canvas.dataset.sides);
  const rings = numbers.length / 3 / sides, pen = canvas.getContext("2d");
  const limits = [0, 1, 2].map(axis => {
    const values = numbers.filter((_, i) => i % 3 === axis);
    return [Math.min(...values), Math.max(...values)];
  });

  // Axes keep their true proportions unless one would all but vanish.
  const longest = Math.max(...limits.map(([low, high]) => high - low));
  const halves = limits.map(([low, high]) => Math.max((high - low) / longest, 0.25));
  const points = Array.from({ length: rings * sides }, (_, vertex) =>
    limits.map(([low, high], axis) => halves[axis] * (2 * (numbers[3 * vertex + axis] - low) / (high - low || 1) - 1)));
  const zoom = 0.68 * canvas.height / Math.hypot(...halves);

  // The opening starts out facing the viewer.
  const shown = Math.round(0.78 * rings), gap = points.slice(Math.round(0.89 * rings) * sides).slice(0, sides);
  let turn = -Math.PI / 2 - Math.atan2(gap.reduce((sum, p) => sum + p[1], 0), gap.reduce((sum, p) => sum + p[0], 0)), tilt = 0.45;

  const view = ([x, y, z]) => {
    const depth = x * Math.sin(turn) + y * Math.cos(turn);
    return [x * Math.cos(turn) - y * Math.sin(turn), z * Math.cos(tilt) + depth * Math.sin(tilt), depth * Math.cos(tilt) - z * Math.sin(tilt)];
  };
  const trace = corners => {
    pen.beginPath();
    for (const [x, y] of corners) pen.lineTo(canvas.width / 2 + zoom * x, canvas.height / 2 - zoom * y);
  };
  const stroke = (corners, colour, width) => {
    trace(corners);
    [pen.strokeStyle, pen.lineWidth] = [colour, width];
    pen.stroke();
  };

  const drawAxes = () => {
    [pen.font, pen.fillStyle] = ["28px sans-serif", "#222"];
    const origin = [-0.41 * canvas.width / zoom, -0.36 * canvas.height / zoom];
    canvas.dataset.axes.split(" ").forEach((name, axis) => {
      const tip = view([0, 1, 2].map(other => (other === axis ? 70 / zoom : 0)));
      if (!name) return;
      stroke([origin, [origin[0] + tip[0], origin[1] + tip[1]]], "#222", 2);
      pen.fillText(name, canvas.width / 2 + zoom * (origin[0] + 1.3 * tip[0]) - 8, canvas.height / 2 - zoom * (origin[1] + 1.3 * tip[1]) + 8);
    });
  };

  const draw = () => {
    const seen = points.map(view), faces = [];
    const at = (j, k) => seen[j * sides + (k % sides)];
    for (let j = 0; j < shown; j++)
      for (let k = 0; k < sides; k++) faces.push({ j, k, corners: [at(j, k), at(j + 1, k), at(j + 1, k + 1), at(j, k + 1)] });
    faces.sort((a, b) => b.corners[0][2] + b.corners[2][2] - a.corners[0][2] - a.corners[2][2]);
    pen.clearRect(0, 0, canvas.width, canvas.height);
    pen.lineJoin = pen.lineCap = "round";
    for (const { j, k, corners } of faces) {
      const [u, v] = [[2, 0], [3, 1]].map(([to, from]) => corners[to].map((value, axis) => value - corners[from][axis]));
      const normal = [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]];
      const light = Math.abs(-0.35 * normal[0] + 0.5 * normal[1] - 0.79 * normal[2]) / (Math.hypot(...normal) || 1);
      pen.fillStyle = `hsl(204, 62%, ${32 + 48 * light}%)`;
      stroke([...corners, corners[0]], pen.fillStyle, 1);
      pen.fill();
      // A grid line is drawn by the faces on both its sides, since the later one covers half of it.
      for (const side of [0, 1]) {
        if ((k + side) % 4 === 0) stroke([corners[3 * side], corners[1 + side]], "#1c4f70", 1.2);
        if ((j + side) % 4 === 0) stroke([corners[side], corners[3 - side]], j + side === 0 ? "#d55e00" : "#1c4f70", j + side === 0 ? 6 : 1.2);
      }
    }
    drawAxes();
  };

  const move = (across, up) => {
    turn += across;
    tilt = Math.max(-1.57, Math.min(1.57, tilt + up));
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
}
