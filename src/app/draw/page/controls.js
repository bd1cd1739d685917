// Pointer, keys, legend and the list of problems.

/** Text is only ever set as text, so nothing from a file can become markup.
 * @param {string} tag @param {string} text @param {object} properties @returns {any} */
function element(tag, text = "", properties = {}) {
  return Object.assign(document.createElement(tag), { textContent: text }, properties);
}

/** @param {number} line */
function showCode(line) {
  const shown = [];
  for (let n = Math.max(1, line - 3); shown.length < 7 && n <= program.length; n++) {
    shown.push(element(n === line ? "b" : "span", `${String(n).padStart(5)}  ${program[n - 1]}\n`));
  }
  byId("code").replaceChildren(...shown);
}

/** @param {number} index */
function select(index) {
  if (index < 0 || index >= moves.length) return;
  selected = index;
  const move = moves[index];
  const facts = [`line ${move.line}: ${program[move.line - 1]}`, `Z ${move.z}`];
  if (curvatureOf(move)) facts.push(`radius ${(1 / Math.abs(curvatureOf(move))).toFixed(3)} mm`);
  if (move.deviation >= 0) facts.push(`off by ${(1000 * move.deviation).toFixed(2)} µm`);
  byId("status").textContent = facts.join("  ·  ");
  showCode(move.line);
  showPicture();
  plots.forEach(drawPlot);
}

/** @param {number} index */
function goTo(index) {
  select(index);
  showAll(moves.slice(Math.max(0, index - 1), index + 2));
}

let redraw = 0;
function viewChanged() {
  showPicture();
  clearTimeout(redraw);
  redraw = setTimeout(drawPicture, moves.length > 5000 ? 150 : 0);
}

/** @param {number} factor @param {number} x @param {number} y the pixel that stays put */
function zoom(factor, x, y) {
  const before = pointUnder(x, y);
  view.scale = Math.min(1e6, Math.max(1e-4, view.scale * factor));
  const after = pointUnder(x, y);
  [view.x, view.y] = [view.x + before.x - after.x, view.y + before.y - after.y];
  viewChanged();
}

/** @type {PointerEvent | null} */
let dragged = null;
canvas.addEventListener("pointerdown", (event) => (dragged = event));
addEventListener("pointerup", () => (dragged = null));
canvas.addEventListener("pointermove", (event) => {
  if (!dragged) return select(moveNear(pointUnder(event.offsetX, event.offsetY)));
  view.x -= (event.clientX - dragged.clientX) / view.scale;
  view.y += (event.clientY - dragged.clientY) / view.scale;
  dragged = event;
  viewChanged();
});
canvas.addEventListener("wheel", (event) => {
  event.preventDefault();
  zoom(Math.exp(-event.deltaY * (event.deltaMode ? 0.06 : 0.002)), event.offsetX, event.offsetY);
});
addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || /** @type {Element} */ (event.target).matches("input, select")) return;
  if (event.key === "ArrowRight" || event.key === "ArrowLeft") select(selected + (event.key === "ArrowRight" ? 1 : -1));
  if (event.key === "+" || event.key === "-") zoom(event.key === "+" ? 1.5 : 1 / 1.5, width / 2, height / 2);
});
addEventListener("resize", () => {
  drawPicture();
  plots.forEach(drawPlot);
});
byId("fit").addEventListener("click", () => showAll(design.concat(moves)));

for (const id of ["deviation", "curvature"]) {
  /** @type {HTMLElement} */
  const target = byId(id);
  target.addEventListener("pointermove", (event) => select(moveAlong(event.offsetX / target.clientWidth)));
  target.addEventListener("click", (event) => goTo(moveAlong(event.offsetX / target.clientWidth)));
}

for (const [name, { color }] of Object.entries(LAYERS)) {
  const box = element("input", "", { type: "checkbox", checked: true });
  box.addEventListener("change", () => {
    box.checked ? hidden.delete(name) : hidden.add(name);
    drawPicture();
  });
  const swatch = element("span");
  swatch.style.background = color;
  byId("legend").appendChild(element("label")).append(box, swatch, name);
}

/** @param {Problem} problem */
function showPlaceOf(problem) {
  if (problem.line) {
    goTo(moveAtLine(problem.line));
    showCode(problem.line);
  }
  if (!problem.at) return;
  // Near enough to see a detail of the size of a usual cutter.
  const mmAcross = 60;
  Object.assign(view, problem.at, { scale: Math.max(view.scale, Math.min(width, height) / mmAcross) });
  drawPicture();
}

/** @param {Problem} problem @returns {HTMLElement} */
function problemItem(problem) {
  const item = element("li", "", { className: problem.error ? "error" : "" });
  const hasPlace = problem.line || problem.at;
  item.append(hasPlace ? element("button", problem.message, { title: "Show its place", onclick: () => showPlaceOf(problem) }) : problem.message);
  return item;
}

/** All but the picture.
 * @param {Scene} next */
function takeScene(next) {
  const mostListed = 500;
  readScene(next);
  sortMoves();
  makePlots();
  byId("problems").replaceChildren(...scene.problems.slice(0, mostListed).map(problemItem));
  byId("status").textContent = "Drag to pan, scroll to zoom, point at a move to see its line.";
  byId("code").hidden = !scene.program;
  showCode(0);
}
