// The scene as src/app/draw/preview_html.cpp writes it, and the geometry of its segments.

/** @typedef {{x: number, y: number}} Point */
/** @typedef {{x0: number, y0: number, x1: number, y1: number, bulge: number, chord: number, reach: number}} Segment */
/** @typedef {Segment & {stroke: number, line: number, z: number, deviation: number, tolerance: number, width: number}} Move */

/** @typedef {{message: string, line: number, error: boolean, at?: Point}} Problem */
/** @typedef {{sheetIsPart: boolean, design: number[], walls: number[], skipped: number[], moves: number[], problems: Problem[], program: string}} Scene */

const STROKES = ["arc", "line", "rapid", "ramp", "lead", "tab", "entry"];
const RAPID = 2;
const ENTRY = 6;
const SEGMENT_COLUMNS = 5;
const MOVE_COLUMNS = 11;
/** @type {Scene} */
const EMPTY_SCENE = { sheetIsPart: false, design: [], walls: [], skipped: [], moves: [], problems: [], program: "" };

/** @param {string} id @returns {any} */
function byId(id) {
  return document.getElementById(id);
}

/** @param {number[]} numbers @param {number} i where its columns start @returns {Move} */
function segmentAt(numbers, i) {
  const [x0, y0, x1, y1, bulge] = [numbers[i], numbers[i + 1], numbers[i + 2], numbers[i + 3], numbers[i + 4]];
  const chord = Math.sqrt((x1 - x0) ** 2 + (y1 - y0) ** 2);
  // All of the segment lies within `reach` of its chord's middle.
  const reach = (chord / 2) * Math.max(1, Math.abs(bulge));
  return { x0, y0, x1, y1, bulge, chord, reach, stroke: 0, line: 0, z: 0, deviation: -1, tolerance: 0, width: 0 };
}

/** @param {number[]} numbers @returns {Segment[]} */
function segmentsOf(numbers) {
  return Array.from({ length: numbers.length / SEGMENT_COLUMNS }, (_, row) => segmentAt(numbers, row * SEGMENT_COLUMNS));
}

/** @param {number[]} numbers @returns {Move[]} */
function movesOf(numbers) {
  return Array.from({ length: numbers.length / MOVE_COLUMNS }, (_, row) => {
    const move = segmentAt(numbers, row * MOVE_COLUMNS);
    const rest = row * MOVE_COLUMNS + SEGMENT_COLUMNS;
    [move.stroke, move.line, move.z, move.deviation, move.tolerance, move.width] = numbers.slice(rest, rest + 6);
    return move;
  });
}

let scene = EMPTY_SCENE;
/** @type {Segment[]} */ let design = [];
/** @type {Segment[]} */ let walls = [];
/** @type {Segment[]} */ let skipped = [];
/** @type {Move[]} */ let moves = [];
/** @type {string[]} */ let program = [];

/** @param {Scene} next */
function readScene(next) {
  scene = next;
  [design, walls, skipped] = [scene.design, scene.walls, scene.skipped].map(segmentsOf);
  moves = movesOf(scene.moves);
  program = scene.program.split("\n");
}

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
