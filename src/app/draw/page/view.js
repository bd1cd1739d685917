// The view from above. A full drawing is kept as a picture, which pan and zoom reuse until the pointer rests.

/** @type {Record<string, {color: string, width?: number, dashes?: number[]}>} */
const LAYERS = {
  part: { color: "#f1e4c6" },
  tool: { color: "#dbe9f4" },
  design: { color: "#c8c8c8", width: 4 },
  skipped: { color: "#d7191c", width: 2, dashes: [6, 5] },
  arc: { color: "#0072b2", width: 1.5 },
  line: { color: "#009e73", width: 1.5 },
  rapid: { color: "#999999", width: 0.8, dashes: [4, 4] },
  ramp: { color: "#cc79a7", width: 3 },
  lead: { color: "#56b4e9", width: 2.5 },
  tab: { color: "#e69f00", width: 6 },
  entry: { color: "#7b3294", width: 7 },
  joint: { color: "#222222" },
  order: { color: "#7b3294" },
};
const hidden = new Set();
/** @type {HTMLCanvasElement} */
const canvas = byId("view");
const picture = document.createElement("canvas");
const view = { x: 0, y: 0, scale: 1 };
let pictured = { ...view };
let selected = -1;

/** What the picture shows.
 * @type {(pen: CanvasRenderingContext2D) => void} */
let drawScenery = drawToolpath;
/** Drawn over it, each time that it is shown.
 * @type {((pen: CanvasRenderingContext2D) => void)[]} */
const overlays = [];

/** @type {Move[][]} */ let byStroke = [];
/** @type {Move[]} */ let starts = [];

function sortMoves() {
  selected = -1;
  byStroke = STROKES.map((_, stroke) => moves.filter((move) => move.stroke === stroke));
  starts = moves
    .filter((move, i) => move.stroke !== RAPID && (i === 0 || moves[i - 1].stroke === RAPID))
    .filter((move, i, all) => i === 0 || move.x0 !== all[i - 1].x0 || move.y0 !== all[i - 1].y0);
}

/** @param {HTMLCanvasElement} target @param {HTMLElement} like @returns {CanvasRenderingContext2D} */
function cleared(target, like = target) {
  target.width = like.clientWidth * devicePixelRatio;
  target.height = like.clientHeight * devicePixelRatio;
  const pen = target.getContext("2d");
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.lineCap = pen.lineJoin = "round";
  pen.font = "12px sans-serif";
  return pen;
}

let [width, height] = [1, 1];
const pixelX = (/** @type {number} */ x) => width / 2 + (x - view.x) * view.scale;
const pixelY = (/** @type {number} */ y) => height / 2 - (y - view.y) * view.scale;

/** @param {Segment} s @param {number} margin in pixels @returns {boolean} */
function isInView(s, margin = 8) {
  const reach = s.reach * view.scale + margin;
  const [x, y] = [pixelX((s.x0 + s.x1) / 2), pixelY((s.y0 + s.y1) / 2)];
  return x > -reach && x < width + reach && y > -reach && y < height + reach;
}

/** Arcs are drawn as chords found here in double precision; the canvas's own would wobble at a micron.
 * @param {CanvasRenderingContext2D} pen @param {Segment} s */
function drawAlong(pen, s) {
  const parts = Math.min(4000, Math.ceil(Math.sqrt(Math.abs(s.bulge) * s.chord * view.scale * 3)));
  for (let i = 1; i < parts; i++) {
    const point = pointAt(s, i / parts);
    pen.lineTo(pixelX(point.x), pixelY(point.y));
  }
  pen.lineTo(pixelX(s.x1) + (s.chord ? 0 : 0.01), pixelY(s.y1));
}

/** @param {CanvasRenderingContext2D} pen */
function shadeParts(pen) {
  pen.beginPath();
  if (scene.sheetIsPart) pen.rect(0, 0, width, height);
  walls.forEach((s, i) => {
    if (i === 0 || s.x0 !== walls[i - 1].x1 || s.y0 !== walls[i - 1].y1) pen.moveTo(pixelX(s.x0), pixelY(s.y0));
    isInView(s) ? drawAlong(pen, s) : pen.lineTo(pixelX(s.x1), pixelY(s.y1));
  });
  pen.fillStyle = LAYERS.part.color;
  pen.fill("evenodd");
}

/** @param {CanvasRenderingContext2D} pen @param {Segment[]} segments */
function strokeAll(pen, segments) {
  pen.beginPath();
  let [x, y, count] = [NaN, NaN, 0];
  for (const s of segments) {
    if (!isInView(s, pen.lineWidth)) continue;
    // One huge path is far slower to stroke than many small ones.
    if (++count % 200 === 0) {
      pen.stroke();
      pen.beginPath();
      x = NaN;
    }
    if (s.x0 !== x || s.y0 !== y) pen.moveTo(pixelX(s.x0), pixelY(s.y0));
    drawAlong(pen, s);
    [x, y] = [s.x1, s.y1];
  }
  pen.stroke();
}

/** @param {CanvasRenderingContext2D} pen @param {string} name @param {Segment[]} segments @param {number} [lineWidth] */
function strokeLayer(pen, name, segments, lineWidth = LAYERS[name].width) {
  if (hidden.has(name)) return;
  pen.strokeStyle = LAYERS[name].color;
  // Dashes cost by length, on screen or off.
  const isShort = segments.length < 2000 && segments.every((s) => s.chord * view.scale < 1e4);
  pen.setLineDash(isShort ? LAYERS[name].dashes || [] : []);
  pen.lineWidth = lineWidth;
  strokeAll(pen, segments);
}

/** @param {CanvasRenderingContext2D} pen */
function drawMarks(pen) {
  pen.setLineDash([]);
  pen.fillStyle = LAYERS.joint.color;
  for (const move of hidden.has("joint") ? [] : moves) {
    if (move.stroke !== RAPID && move.chord * view.scale > 8 && isInView(move)) {
      pen.fillRect(pixelX(move.x1) - 1.5, pixelY(move.y1) - 1.5, 3, 3);
    }
  }
  const shown = starts.map((move, i) => ({ move, i })).filter(({ move }) => isInView(move));
  pen.fillStyle = LAYERS.order.color;
  for (const { move, i } of hidden.has("order") || shown.length > 150 ? [] : shown) {
    pen.fillText(String(i + 1), pixelX(move.x0) + 6, pixelY(move.y0) - 6);
  }
  pen.lineWidth = 2;
  for (const { at, error } of scene.problems.filter((problem) => problem.at)) {
    pen.strokeStyle = error ? "#d7191c" : "#e69f00";
    pen.beginPath();
    pen.arc(pixelX(at.x), pixelY(at.y), 9, 0, 2 * Math.PI);
    pen.stroke();
  }
}

/** @param {CanvasRenderingContext2D} pen @param {(pen: CanvasRenderingContext2D) => void} [drawUnderLines] */
function drawToolpath(pen, drawUnderLines) {
  if (!hidden.has("part")) shadeParts(pen);
  for (const toolWidth of new Set(moves.map((move) => move.width))) {
    if (toolWidth * view.scale < 2) continue;
    strokeLayer(pen, "tool", moves.filter((move) => move.width === toolWidth), toolWidth * view.scale);
  }
  if (drawUnderLines) drawUnderLines(pen);
  const isCrowded = moves.filter((move) => isInView(move)).length > 20000;
  // Under so many moves it would not show.
  if (!isCrowded) strokeLayer(pen, "design", design, design.length > 50000 && !moves.length ? 1 : LAYERS.design.width);
  strokeLayer(pen, "skipped", skipped);
  STROKES.forEach((name, stroke) => {
    const isFine = isCrowded || (stroke === ENTRY && byStroke[ENTRY].filter((move) => isInView(move)).length > 150);
    strokeLayer(pen, name, byStroke[stroke], isFine ? Math.min(LAYERS[name].width, stroke === ENTRY ? 2 : 1) : LAYERS[name].width);
  });
  drawMarks(pen);
}

function drawPicture() {
  [width, height] = [canvas.clientWidth, canvas.clientHeight];
  drawScenery(cleared(picture, canvas));
  pictured = { ...view };
  showPicture();
}

function showPicture() {
  const pen = cleared(canvas);
  const zoom = view.scale / pictured.scale;
  const [x, y] = [pixelX(pictured.x) - (zoom * width) / 2, pixelY(pictured.y) - (zoom * height) / 2];
  if (picture.width && picture.height) pen.drawImage(picture, x, y, zoom * width, zoom * height);
  pen.strokeStyle = "#d55e00";
  pen.lineWidth = 4;
  if (selected >= 0) strokeAll(pen, [moves[selected]]);
  overlays.forEach((draw) => draw(pen));
  pen.fillStyle = "#222222";
  const bar = 10 ** Math.floor(Math.log10(150 / view.scale));
  pen.fillRect(12, height - 12, bar * view.scale, 2);
  pen.fillText(`${Number(bar.toPrecision(1))} mm`, 12, height - 18);
}

/** @param {Segment[]} segments @returns {{left: number, right: number, low: number, high: number}} */
function boxOf(segments) {
  const box = { left: Infinity, right: -Infinity, low: Infinity, high: -Infinity };
  for (const s of segments) {
    const parts = Math.abs(s.bulge) > 0.05 ? 4 : 1;
    for (let i = 0; i <= parts; i++) {
      const { x, y } = parts > 1 ? pointAt(s, i / parts) : { x: i ? s.x1 : s.x0, y: i ? s.y1 : s.y0 };
      box.left = Math.min(box.left, x);
      box.right = Math.max(box.right, x);
      box.low = Math.min(box.low, y);
      box.high = Math.max(box.high, y);
    }
  }
  return box;
}

/** @param {Segment[]} segments */
function showAll(segments) {
  const box = boxOf(segments);
  if (segments.length) {
    [view.x, view.y] = [(box.left + box.right) / 2, (box.low + box.high) / 2];
    view.scale = 0.88 * Math.min(canvas.clientWidth / (box.right - box.left + 0.01), canvas.clientHeight / (box.high - box.low + 0.01));
  }
  drawPicture();
}

/** @param {number} x @param {number} y in pixels @returns {Point} */
function pointUnder(x, y) {
  return { x: view.x + (x - width / 2) / view.scale, y: view.y - (y - height / 2) / view.scale };
}

/** @param {Point} point @returns {number} the index of the move, or -1 */
function moveNear(point) {
  let [best, least] = [-1, 10 / view.scale];
  moves.forEach((move, i) => {
    const reach = move.reach + least;
    if (Math.abs((move.x0 + move.x1) / 2 - point.x) > reach || Math.abs((move.y0 + move.y1) / 2 - point.y) > reach) return;
    // A cut wins over a rapid that passes over it.
    const away = distanceTo(move, point) + (move.stroke === RAPID ? 3 / view.scale : 0);
    if (away <= least && !hidden.has(STROKES[move.stroke])) [best, least] = [i, away];
  });
  return best;
}
