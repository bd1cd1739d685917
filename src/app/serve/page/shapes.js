// Choosing what to set, and placing tabs and the zero with a click.

/** @typedef {{name: string, layer: string, color: string, closed: boolean, isCut: boolean, through: string, outline: number[], segments?: Segment[], held?: Record<string, string>}} Shape */

/** @type {Shape[]} */ let shapes = [];
/** The job's `shift_x` and `shift_y`, in mm. */
let shift = [0, 0];
/** So many can be found by eye. A click finds any shape. */
const MOST_LISTED = 200;

/** @param {Shape[]} next */
function takeShapes(next) {
  // A design that imports a drawing layer by layer leaves each shape out several times.
  const known = new Set();
  shapes = next.filter((shape) => known.size < known.add(shape.through).size || shape.isCut);
  shapes.forEach((shape, i) => Object.assign(shape, { segments: segmentsOf(shape.outline), held: held.lists[held.ofShape[i]] }));
}

/** A shape inside a pocket is its island only while both have one depth and one tool.
 * @returns {Problem[]} */
function lostIslands() {
  const isPocket = (/** @type {Shape} */ shape) => shape.held && shape.held.operation === "pocket";
  const names = ["depth", "tool_diameter", "tool_number"];
  const chosen = [...ownRules, ...changes].filter((rule) => rule.kind === "shape" && names.some((name) => settingOf(rule, name))).flatMap(shapesOf).filter(isPocket);
  const boxes = new Map(shapes.filter((shape) => chosen.length && isPocket(shape)).map((shape) => [shape, boxOf(shape.segments)]));
  return chosen.flatMap((outer) => {
    const isAlike = (/** @type {Shape} */ shape) => names.every((name) => meanTheSame(shape.held[name], outer.held[name]));
    const holds = (/** @type {Shape} */ round, /** @type {Shape} */ inner) => {
      const [a, b] = [boxes.get(round), boxes.get(inner)];
      return b.left > a.left && b.right < a.right && b.low > a.low && b.high < a.high;
    };
    // What lies in an island is a pocket again.
    const isAnIsland = [...boxes.keys()].filter((shape) => holds(shape, outer) && isAlike(shape)).length % 2 === 1;
    const inside = [...boxes.keys()].filter((shape) => !isAnIsland && holds(outer, shape));
    const lost = inside.find((shape) => !inside.some((other) => holds(other, shape) || (other.through === shape.through && isAlike(other))));
    if (!lost) return [];
    const { x0: x, y0: y } = lost.segments[0];
    const message = `${titleOf(lost, shapes.indexOf(lost))} is a pocket of its own; to keep it as an island, give it the depth and tool of the pocket round it`;
    return [{ message, line: 0, error: false, at: { x, y } }];
  }).filter((problem, i, all) => all.findIndex((other) => other.message === problem.message) === i);
}

/** @param {Target} of @returns {Shape[]} */
function shapesOf(of) {
  const asLayer = (/** @type {string} */ name) => `/${name.toLowerCase()}/`;
  if (of.kind === "layer") return shapes.filter((shape) => asLayer(shape.layer).includes(asLayer(of.key)));
  return shapes.filter((shape) => (of.kind === "color" && shape.color === of.key) || (of.kind === "shape" && shape.through === of.key));
}

/** @param {Shape} shape @param {number} index @returns {string} */
function titleOf(shape, index) {
  return `Shape ${index + 1}${shape.name ? `, ${shape.name}` : ""}${shape.layer ? ` on ${shape.layer}` : ""}`;
}

/** @param {Target} of @returns {string} */
function nameOf(of) {
  if (of.kind === "job") return "The whole job";
  if (of.kind !== "shape") return `${of.kind === "color" ? "Colour" : labelOf(of.kind)} ${of.key}`;
  const index = shapes.findIndex((shape) => shape.through === of.key);
  return index < 0 ? `The shape through ${of.key.split(" ")[0]}` : titleOf(shapes[index], index);
}

/** Kept from one reply to the next, as a button that is replaced under the pointer loses its click.
 * @type {Map<string, HTMLElement>} */
const targetButtons = new Map();

/** @param {Target} of @returns {HTMLElement} */
function targetButton(of) {
  const id = `${of.kind} ${of.key}`;
  if (!targetButtons.has(id)) {
    const swatch = element("span", "", { hidden: of.kind !== "color" });
    swatch.style.backgroundColor = of.key;
    targetButtons.set(id, element("button", "", { onclick: () => chooseTarget(of) }));
    targetButtons.get(id).append(swatch, "");
  }
  const button = targetButtons.get(id);
  button.lastChild.nodeValue = nameOf(of);
  button.className = hasSettings(of) ? "has-settings" : "";
  button.ariaPressed = String(isSameTarget(of, target));
  return button;
}

/** A design file may spell a layer's name in other case.
 * @param {Target} of @returns {Target} */
function asInTheFile(of) {
  return ownRules.find((rule) => rule.kind === of.kind && rule.key.toLowerCase() === of.key.toLowerCase()) || of;
}

function showTargets() {
  const groups = (/** @type {"layer" | "color"} */ kind) => {
    const keys = [...new Set(shapes.map((shape) => shape[kind]))];
    return (kind === "color" && keys.length < 2 ? [] : keys).filter((key) => key).slice(0, MOST_LISTED).map((key) => asInTheFile({ kind, key }));
  };
  const all = [WHOLE_JOB, ...groups("layer"), ...groups("color"), ...ownRules, ...changes.filter(hasSettings), target];
  arrange(byId("targets"), distinctTargets(all).map(targetButton));
  const options = shapes.slice(0, MOST_LISTED).map((shape, i) => element("option", titleOf(shape, i), { value: shape.through }));
  byId("shape-list").replaceChildren(element("option", "One shape: click it, or choose it here", { value: "" }), ...options);
  byId("shape-list").selectedIndex = 1 + options.findIndex((option) => target.kind === "shape" && option.value === target.key);
}

/** @param {Target} next */
function chooseTarget(next) {
  takeTyping();
  target = { kind: next.kind, key: next.key };
  byId("hint").textContent = "";
  showTargets();
  showForm();
  drawPicture();
}

/** The one whose line is at the point, or else the smallest round it.
 * @param {Point} point @returns {Shape | undefined} */
function shapeAt(point) {
  const reach = 8 / view.scale;
  let [best, least] = [/** @type {Shape} */ (undefined), Infinity];
  for (const shape of shapes) {
    const box = boxOf(shape.segments);
    if (point.x < box.left - reach || point.x > box.right + reach || point.y < box.low - reach || point.y > box.high + reach) continue;
    const away = shape.segments.reduce((nearest, segment) => Math.min(nearest, distanceTo(segment, point)), Infinity);
    const rank = away <= reach ? away : shape.closed ? reach + (box.right - box.left) * (box.high - box.low) : Infinity;
    if (rank < least) [best, least] = [shape, rank];
  }
  return best;
}

/** @param {number} mm @returns {number} in the design's unit */
function inUnits(mm) {
  return Number((mm / mmPerUnit).toFixed(mmPerUnit === 1 ? 3 : 5));
}

/** @param {Target} of @returns {Point[]} in mm */
function tabsOf(of) {
  const numbers = settingOf(of, "tabs_at").split(/[ ,;[\]()]+/).filter((text) => text).map(inMm);
  if (numbers.length % 2 || !numbers.every(Number.isFinite)) return [];
  return Array.from({ length: numbers.length / 2 }, (_, i) => ({ x: numbers[2 * i], y: numbers[2 * i + 1] }));
}

/** @param {Target} of @param {Point[]} points */
function setTabs(of, points) {
  setSetting(of, "tabs_at", points.map(({ x, y }) => `${inUnits(x)},${inUnits(y)}`).join(" "));
}

/** Where the job's own settings had put the design when the tabs were placed.
 * @type {DOMMatrix | null} */
let placement = null;

/** The same with no change made here, which is what the design file's own tabs go by.
 * @type {DOMMatrix | null} */
let ownPlacement = null;
/** Whose tabs were typed since the last picture. They are meant for the settings as they now stand.
 * @type {Target[]} */
let typedTabs = [];

/** @param {Target} of @param {DOMMatrix} map @returns {boolean} whether it has any */
function moveTabs(of, map) {
  const tabs = tabsOf(of).map((tab) => map.transformPoint(tab));
  if (!tabs.length) return false;
  // Back where the design file has them, they are no change.
  const change = changes.find((rule) => isSameTarget(rule, of));
  if (change) delete change.settings.tabs_at;
  const own = tabsOf(of);
  const rounding = 0.005; // mm
  if (own.length !== tabs.length || own.some(({ x, y }, i) => Math.hypot(x - tabs[i].x, y - tabs[i].y) > rounding)) setTabs(of, tabs);
  changes = changes.filter((rule) => Object.keys(rule.settings).length);
  return true;
}

/** Tabs are in the program's coordinates, so they must follow a design that is moved, turned or scaled here.
 * @param {number[]} numbers @param {boolean} isLatest @returns {boolean} whether any has moved */
function followPlacement(numbers, isLatest) {
  const [before, now, typed] = [placement, new DOMMatrix(numbers), typedTabs];
  placement = now;
  const placing = ["scale", "width", "height", "rotate", "mirror", "origin", "place_by", "shift_x", "shift_y"];
  const isPlacedHere = changes.some((rule) => placing.some((name) => name in rule.settings));
  if (isLatest && !isPlacedHere) ownPlacement = now;
  if (isLatest) typedTabs = [];
  if (!before || before.toString() === now.toString()) return false;
  const rules = distinctTargets([...ownRules, ...changes]);
  return rules.filter((rule) => !typed.some((of) => isSameTarget(of, rule)) && moveTabs(rule, now.multiply(before.inverse()))).length > 0;
}

/** A click on a tab takes it away.
 * @param {Point} point */
function toggleTab(point) {
  const tabs = tabsOf(target);
  const others = tabs.filter((tab) => Math.hypot(tab.x - point.x, tab.y - point.y) * view.scale > 10);
  setTabs(target, others.length < tabs.length ? others : [...tabs, point]);
}

/** At a corner of the design or of its box, or at a closed shape's middle, if the click is near one.
 * @param {Point} clicked */
function placeZero(clicked) {
  const { left, right, low, high } = boxOf(design);
  const middles = shapes.filter((shape) => shape.closed).map((shape) => boxOf(shape.segments));
  const candidates = [left, right].flatMap((x) => [low, high].map((y) => ({ x, y })))
    .concat(middles.map((box) => ({ x: (box.left + box.right) / 2, y: (box.low + box.high) / 2 })))
    .concat(design.filter((segment) => !segment.bulge).flatMap(({ x0, y0, x1, y1 }) => [{ x: x0, y: y0 }, { x: x1, y: y1 }]));
  const pixelsTo = (/** @type {Point} */ point) => Math.hypot(point.x - clicked.x, point.y - clicked.y) * view.scale;
  const nearest = candidates.reduce((best, point) => (pixelsTo(point) < pixelsTo(best) ? point : best));
  const zero = pixelsTo(nearest) <= 10 ? nearest : clicked;
  shift = [shift[0] - zero.x, shift[1] - zero.y];
  setSetting(WHOLE_JOB, "shift_x", String(inUnits(shift[0])));
  setSetting(WHOLE_JOB, "shift_y", String(inUnits(shift[1])));
  // The view follows the design.
  [view.x, view.y] = [view.x - zero.x, view.y - zero.y];
  [pictured.x, pictured.y] = [pictured.x - zero.x, pictured.y - zero.y];
}

/** @param {Point} point */
function clickAt(point) {
  const action = /** @type {HTMLInputElement} */ (document.querySelector("#clicks :checked")).value;
  if (action === "shape") {
    const shape = shapeAt(point);
    return chooseTarget(shape ? { kind: "shape", key: shape.through } : WHOLE_JOB);
  }
  // Until the last change is drawn, the picture may be of another zero.
  if (action === "zero" && isBusy()) return;
  action === "tab" ? toggleTab(point) : placeZero(point);
  jobChanged();
}

/** @param {CanvasRenderingContext2D} pen */
function drawChoice(pen) {
  pen.setLineDash([]);
  [pen.strokeStyle, pen.lineWidth] = ["#ffd54a", 9];
  const chosen = shapesOf(target).flatMap((shape) => shape.segments);
  if (chosen.length > 20000) pen.lineWidth = 3;
  strokeAll(pen, chosen);
  [pen.strokeStyle, pen.lineWidth] = ["#dddddd", 1];
  strokeAll(pen, shapes.filter((shape) => !shape.isCut).flatMap((shape) => shape.segments));
}

overlays.push((pen) => {
  if (!design.length && !moves.length) return;
  const [x, y, arm] = [pixelX(0), pixelY(0), 30];
  pen.fillStyle = "#d7191c";
  pen.fillRect(x, y - 1, arm, 2);
  pen.fillRect(x - 1, y - arm, 2, arm);
  pen.fillText("X0 Y0", x - 18, y + 15);
  [pen.strokeStyle, pen.lineWidth] = ["#a66f00", 2];
  for (const tab of tabsOf(target)) pen.strokeRect(pixelX(tab.x) - 5, pixelY(tab.y) - 5, 10, 10);
});

/** @type {PointerEvent | null} */
let pressed = null;
canvas.addEventListener("pointerdown", (event) => (pressed = event));
canvas.addEventListener("click", (event) => {
  const wasDragged = pressed && Math.hypot(event.clientX - pressed.clientX, event.clientY - pressed.clientY) > 3;
  if (!wasDragged && design.length && !isProgram) clickAt(pointUnder(event.offsetX, event.offsetY));
});
byId("shape-list").addEventListener("change", () => {
  const key = byId("shape-list").value;
  chooseTarget(key ? { kind: "shape", key } : WHOLE_JOB);
});
