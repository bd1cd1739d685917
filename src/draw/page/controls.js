// Pointer, keys, legend and the list of problems.

/** @param {string} tag @param {string} text @returns {HTMLElement} */
function element(tag, text = "") {
  return Object.assign(document.createElement(tag), { textContent: text });
}

/** @param {number} line */
function showCode(line) {
  const shown = [];
  for (let n = Math.max(1, line - 3); shown.length < 7 && n <= program.length; n++) {
    shown.push(element(n === line ? "b" : "span", `${String(n).padStart(5)}  ${program[n - 1]}\n`));
  }
  document.getElementById("code").replaceChildren(...shown);
}

/** @param {number} index */
function select(index) {
  if (index < 0 || index >= moves.length) return;
  selected = index;
  const move = moves[index];
  const facts = [`line ${move.line}: ${program[move.line - 1]}`, `Z ${move.z}`];
  if (curvatureOf(move)) facts.push(`radius ${(1 / Math.abs(curvatureOf(move))).toFixed(3)} mm`);
  if (move.deviation >= 0) facts.push(`off by ${(1000 * move.deviation).toFixed(2)} µm`);
  document.getElementById("status").textContent = facts.join("  ·  ");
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
  if (event.key === "ArrowRight" || event.key === "ArrowLeft") select(selected + (event.key === "ArrowRight" ? 1 : -1));
  if (event.key === "+" || event.key === "-") zoom(event.key === "+" ? 1.5 : 1 / 1.5, width / 2, height / 2);
});
addEventListener("resize", () => {
  drawPicture();
  plots.forEach(drawPlot);
});
document.getElementById("fit").addEventListener("click", () => showAll(design.concat(moves)));

for (const plot of plots) {
  const target = document.getElementById(plot.id);
  target.addEventListener("pointermove", (event) => select(moveAlong(event.offsetX / target.clientWidth)));
  target.addEventListener("click", (event) => goTo(moveAlong(event.offsetX / target.clientWidth)));
}

for (const [name, { color }] of Object.entries(LAYERS)) {
  const box = Object.assign(element("input"), { type: "checkbox", checked: true });
  box.addEventListener("change", () => {
    box.checked ? hidden.delete(name) : hidden.add(name);
    drawPicture();
  });
  const swatch = element("span");
  swatch.style.background = color;
  document.getElementById("legend").appendChild(element("label")).append(box, swatch, name);
}

for (const problem of scene.problems.slice(0, 500)) {
  const item = element("li", problem.message);
  item.className = problem.error ? "error" : "";
  item.addEventListener("click", () => {
    if (problem.line) {
      goTo(moveAtLine(problem.line));
      showCode(problem.line);
    }
    if (problem.at) {
      Object.assign(view, problem.at);
      drawPicture();
    }
  });
  document.getElementById("problems").append(item);
}

showAll(design.concat(moves));
plots.forEach(drawPlot);
showCode(0);
// A link that ends in #line=120 opens on that line.
const linked = /line=(\d+)/.exec(location.hash);
if (linked) select(moveAtLine(Number(linked[1])));
