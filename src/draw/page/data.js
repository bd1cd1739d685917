// The scene as src/draw/preview_html.cpp writes it, and the geometry of its segments.

/** @typedef {{x: number, y: number}} Point */
/** @typedef {{x0: number, y0: number, x1: number, y1: number, bulge: number, chord: number, reach: number}} Segment */
/** @typedef {Segment & {stroke: number, line: number, z: number, deviation: number, tolerance: number, width: number}} Move */

const STROKES = ["arc", "line", "rapid", "ramp", "lead", "tab", "entry"];
const RAPID = 2;
const ENTRY = 6;

/** @param {number[]} numbers @param {number} columns @returns {Move[]} */
function rows(numbers, columns) {
  const result = [];
  for (let i = 0; i < numbers.length; i += columns) {
    const [x0, y0, x1, y1, bulge, stroke, line, z, deviation, tolerance, width] = numbers.slice(i, i + columns);
    const chord = Math.hypot(x1 - x0, y1 - y0);
    // All of the segment lies within `reach` of its chord's middle.
    const reach = (chord / 2) * Math.max(1, Math.abs(bulge));
    result.push({ x0, y0, x1, y1, bulge, chord, reach, stroke, line, z, deviation, tolerance, width });
  }
  return result;
}

const scene = JSON.parse(document.getElementById("data").textContent);
const design = rows(scene.design, 5);
const walls = rows(scene.walls, 5);
const skipped = rows(scene.skipped, 5);
const moves = rows(scene.moves, 11);
const program = scene.program.split("\n");

/** @param {Segment} s @returns {number} */
function curvatureOf(s) {
  return s.chord > 0 ? (4 * s.bulge) / ((1 + s.bulge * s.bulge) * s.chord) : 0;
}

/** @param {Segment} s @returns {number} */
function lengthOf(s) {
  return curvatureOf(s) ? (4 * Math.atan(s.bulge)) / curvatureOf(s) : s.chord;
}

/** @param {Segment} s @param {number} fraction @returns {Point} */
function pointAt(s, fraction) {
  const half = 2 * Math.atan(s.bulge);
  const scale = half ? Math.sin(half * fraction) / Math.sin(half) : fraction;
  const [cos, sin] = [Math.cos(half * (fraction - 1)), Math.sin(half * (fraction - 1))];
  const [dx, dy] = [s.x1 - s.x0, s.y1 - s.y0];
  return { x: s.x0 + scale * (dx * cos - dy * sin), y: s.y0 + scale * (dx * sin + dy * cos) };
}

/** @param {Segment} s @param {Point} p @returns {number} */
function distanceTo(s, p) {
  if (!s.chord) return Math.hypot(p.x - s.x0, p.y - s.y0);
  const middle = pointAt(s, 0.5);
  const [ux, uy] = [(s.x1 - s.x0) / s.chord, (s.y1 - s.y0) / s.chord];
  const along = Math.abs((p.x - middle.x) * ux + (p.y - middle.y) * uy);
  const across = (p.y - middle.y) * ux - (p.x - middle.x) * uy;
  const past = [along - s.chord / 2, across - (s.bulge * s.chord) / 2];
  if (past[0] * (1 - s.bulge * s.bulge) + past[1] * 2 * s.bulge > 0) return Math.hypot(...past);
  const k = curvatureOf(s);
  const power = k * (along * along + across * across) - 2 * across;
  return Math.abs(power / (1 + Math.sqrt(Math.max(0, 1 + k * power))));
}

/** The first index in a sorted list for which `reached` holds, or the last.
 * @param {number} count @param {(index: number) => boolean} reached @returns {number} */
function firstWhere(count, reached) {
  let [low, high] = [0, count - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (reached(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** @param {number} line @returns {number} */
function moveAtLine(line) {
  return firstWhere(moves.length, (i) => moves[i].line >= line);
}
