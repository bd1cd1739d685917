// The cut on the stock, seen from above: the deeper, the darker.

const SURFACE = [233, 213, 170];
const SHALLOW = [196, 160, 104];
const DEEPEST = [46, 30, 16];
const SECONDS_TO_PLAY = 20;

/** The length that has been cut. */
let played = Infinity;
/** 0 if nothing goes below the surface, as with a laser. Every feed then leaves a mark. */
let deepest = 0;
let isPlaying = false;

/** @param {number} z @returns {string} */
function shadeAt(z) {
  const share = deepest < 0 ? z / deepest : 1;
  return `rgb(${SHALLOW.map((shallow, i) => Math.round(shallow + share * (DEEPEST[i] - shallow)))})`;
}

/** @param {number} index @param {number} fraction @returns {number} */
function heightAt(index, fraction) {
  const from = index > 0 && moves[index].chord ? moves[index - 1].z : moves[index].z;
  return from + fraction * (moves[index].z - from);
}

/** @param {number} index @param {number} length @returns {number} how much of the move is cut by then */
function fractionAt(index, length) {
  const own = along[index + 1] - along[index];
  return own > 0 ? Math.min(1, Math.max(0, (length - along[index]) / own)) : 1;
}

/** @param {CanvasRenderingContext2D} pen @param {number} index @param {number} from @param {number} to fractions of the move */
function carveMove(pen, index, from, to) {
  const move = moves[index];
  const isLevel = heightAt(index, 0) === move.z;
  const pixels = (to - from) * (along[index + 1] - along[index]) * view.scale;
  // A ramp is drawn in steps, each with its own shade.
  const steps = isLevel ? 1 : Math.min(50, Math.ceil(pixels / 4) || 1);
  pen.lineWidth = Math.max(1.2, move.width * view.scale);
  for (let step = 0; step < steps; step++) {
    const [first, last] = [step, step + 1].map((n) => from + ((to - from) * n) / steps);
    const z = heightAt(index, last);
    if (deepest < 0 && z >= 0) continue;
    const [start, end] = [pointAt(move, first), pointAt(move, last)];
    pen.strokeStyle = shadeAt(z);
    pen.beginPath();
    pen.moveTo(pixelX(start.x), pixelY(start.y));
    drawAlong(pen, segmentAt([start.x, start.y, end.x, end.y, Math.tan(Math.atan(move.bulge) * (last - first))], 0));
    pen.stroke();
  }
}

/** @param {CanvasRenderingContext2D} pen @param {number} from @param {number} to lengths along the cut */
function carve(pen, from, to) {
  // A shallow cut leaves a deeper one as it is.
  pen.globalCompositeOperation = deepest < 0 ? "darken" : "source-over";
  for (let i = firstWhere(moves.length, (index) => along[index + 1] >= from); i < moves.length && along[i] <= to; i++) {
    const move = moves[i];
    const isOffInATab = deepest === 0 && STROKES[move.stroke] === "tab";
    if (move.stroke !== RAPID && !isOffInATab && isInView(move, move.width * view.scale + 8)) carveMove(pen, i, fractionAt(i, from), fractionAt(i, to));
  }
  pen.globalCompositeOperation = "source-over";
}

/** @param {CanvasRenderingContext2D} pen */
function drawStock(pen) {
  pen.fillStyle = `rgb(${SURFACE})`;
  pen.fillRect(0, 0, width, height);
  if (played > 0) carve(pen, 0, played);
}

/** @param {CanvasRenderingContext2D} pen */
function drawTool(pen) {
  if (!byId("stock").checked || !moves.length) return;
  pen.fillStyle = "#222222";
  for (let i = 1; deepest < 0 && i <= 4; i++) {
    pen.fillStyle = shadeAt((deepest * i) / 4);
    pen.fillRect(width - 96, 18 * i - 8, 14, 14);
    pen.fillStyle = "#222222";
    pen.fillText(`Z ${Number(((deepest * i) / 4).toFixed(2))} mm`, width - 78, 18 * i + 4);
  }
  if (played >= cutLength) return;
  const index = moveAlong(played / cutLength);
  const fraction = fractionAt(index, played);
  const { x, y } = pointAt(moves[index], fraction);
  [pen.strokeStyle, pen.lineWidth] = ["#0072b2", 2];
  pen.beginPath();
  pen.arc(pixelX(x), pixelY(y), Math.max(4, (moves[index].width * view.scale) / 2), 0, 2 * Math.PI);
  pen.stroke();
  pen.fillText(`line ${moves[index].line}, Z ${heightAt(index, fraction).toFixed(2)} mm`, 12, 22);
}

/** @param {number} length */
function playTo(length) {
  const isPictureCurrent = pictured.x === view.x && pictured.y === view.y && pictured.scale === view.scale;
  const before = played;
  played = length >= cutLength ? Infinity : length;
  byId("played").value = length / cutLength;
  if (!byId("stock").checked || length < before) {
    byId("stock").checked = true;
    return drawPicture();
  }
  if (isPictureCurrent) carve(picture.getContext("2d"), before, played);
  showPicture();
}

/** @param {boolean} plays */
function setPlaying(plays) {
  isPlaying = plays;
  byId("play").textContent = plays ? "Pause" : "Play";
}

/** @param {number} before the time of the last frame, in ms */
function playOn(before) {
  requestAnimationFrame((now) => {
    if (!isPlaying) return;
    playTo(played + (cutLength * Math.max(0, now - before)) / (1000 * SECONDS_TO_PLAY));
    played < cutLength ? playOn(now) : setPlaying(false);
  });
}

/** For new moves. */
function rewind() {
  setPlaying(false);
  deepest = moves.reduce((lowest, move) => (move.stroke === RAPID ? lowest : Math.min(lowest, move.z)), 0);
  played = Infinity;
  byId("played").value = 1;
}

overlays.push(drawTool);
drawScenery = (pen) => (byId("stock").checked && moves.length ? drawStock(pen) : drawToolpath(pen, drawChoice));
byId("stock").addEventListener("change", () => {
  setPlaying(false);
  drawPicture();
});
byId("played").addEventListener("input", () => playTo(Number(byId("played").value) * cutLength));
byId("play").addEventListener("click", () => {
  setPlaying(!isPlaying && moves.length > 0);
  if (!isPlaying) return;
  playTo(played < cutLength ? played : 0);
  playOn(performance.now());
});
