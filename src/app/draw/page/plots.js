// Deviation and curvature along the cut. Each pixel column shows the extremes of the moves in it.

/** How much has been cut before each move, and after the last. */
let along = [0];
let cutLength = 1;

/** @typedef {{id: string, label: string, color: string, low: number, high: number, mark: number, value: (move: Move) => number}} Plot */

/** @returns {Plot} */
function deviationPlot() {
  const share = (/** @type {Move} */ move) => (move.deviation > 0 ? move.deviation / move.tolerance : 0);
  const worst = moves.reduce((most, move) => Math.max(most, share(move)), 0);
  const label = moves.some((move) => move.deviation >= 0)
    ? `Deviation: at most ${(100 * worst).toFixed(1)}% of the tolerance (the red line)`
    : `Deviation${moves.length ? ": not measured; check with --against" : ""}`;
  return { id: "deviation", label, color: "#56b4e9", low: 0, high: Math.min(5, Math.max(1, worst)), mark: 1, value: share };
}

/** @returns {Plot} */
function curvaturePlot() {
  // Signed and logarithmic, as radii run from microns to metres.
  const value = (/** @type {Move} */ move) => Math.asinh(100 * curvatureOf(move));
  const tightest = moves.reduce((most, move) => Math.max(most, Math.abs(curvatureOf(move))), 0);
  const high = Math.max(1, Math.asinh(100 * tightest));
  const label = `Curvature, left turns up, on a log scale${tightest ? `: smallest radius ${(1 / tightest).toPrecision(3)} mm` : ""}`;
  return { id: "curvature", label, color: "#0072b2", low: -high, high, mark: NaN, value };
}

/** @type {(Plot & {columns: number[][]})[]} */
let plots = [];

function makePlots() {
  along = [0];
  moves.forEach((move, i) => along.push(along[i] + (move.stroke === RAPID ? 0 : lengthOf(move))));
  cutLength = along[moves.length] || 1;
  plots = [deviationPlot(), curvaturePlot()].map((plot) => ({ ...plot, columns: [] }));
  plots.forEach(drawPlot);
}

/** @param {Plot & {columns: number[][]}} plot */
function drawPlot(plot) {
  const target = byId(plot.id);
  const [across, tall] = [target.clientWidth, target.clientHeight];
  const column = (/** @type {number} */ distance) => Math.floor((distance / cutLength) * (across - 1));
  if (plot.columns.length !== across) {
    plot.columns = Array.from({ length: across }, () => [0, 0]);
    moves.forEach((move, i) => {
      const value = Math.min(plot.high, plot.value(move));
      for (let x = column(along[i]); x <= column(along[i + 1]) && x >= 0; x++) {
        plot.columns[x] = [Math.min(plot.columns[x][0], value), Math.max(plot.columns[x][1], value)];
      }
    });
  }
  const y = (/** @type {number} */ value) => tall - 4 - ((value - plot.low) / (plot.high - plot.low)) * (tall - 26);
  const pen = cleared(target);
  pen.fillText(plot.label, 10, 15);
  pen.fillStyle = plot.color;
  plot.columns.forEach(([least, most], x) => pen.fillRect(x, y(most), 1, Math.max(1, y(least) - y(most))));
  pen.fillStyle = "#d7191c";
  pen.fillRect(0, y(plot.mark) - 1, across, 1);
  pen.fillStyle = "#d55e00";
  if (selected >= 0) pen.fillRect(column((along[selected] + along[selected + 1]) / 2), 20, 2, tall);
}

/** @param {number} share of the plot's width @returns {number} */
function moveAlong(share) {
  return firstWhere(moves.length, (i) => along[i + 1] > share * cutLength);
}
