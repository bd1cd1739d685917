// Sends the job to arcpost whenever it changes, and shows the reply. src/app/serve/work.cpp is the other end.

/** @typedef {{name: string, size: number}} Listed */
/** @typedef {{kind?: string, error?: string, rules?: Rule[], mmPerUnit?: number, shift?: number[], placement?: number[], held?: Held, shapes?: Shape[], scene?: Scene, report?: any, summary?: string, files: Listed[]}} Reply */

/** What was dropped, the design first. None for the file from the command line.
 * @type {File[]} */
let uploads = [];
let isProgram = false;
let shownMachine = "";
/** Whether the view is to be fitted to the next picture. */
let isNew = true;
/** @type {{since: number, stop: AbortController, isOutdated: boolean} | null} */
let pending = null;
/** The link that was pressed before its file was ready, or -1. */
let awaitedDownload = -1;

/** @returns {boolean} */
function isBusy() {
  return pending !== null;
}

/** @param {number} seconds @returns {string} */
function timeText(seconds) {
  const [minutes, whole] = [Math.round(seconds / 60), Math.round(seconds)];
  if (minutes >= 60) return `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
  return whole >= 60 ? `${Math.floor(whole / 60)} min ${whole % 60} s` : `${seconds.toFixed(1)} s`;
}

/** @param {any} report of convert, check or refit */
function showFigures(report) {
  const { blocks, feed_moves: feedMoves, seconds } = report.after || report;
  const figures = [["Blocks", (report.after ? feedMoves : blocks).toLocaleString("en")], ["Time", timeText(seconds)]];
  if ("deviation" in report) figures.splice(1, 0, ["Deviation", `${Number(report.deviation.toPrecision(3))} mm`]);
  byId("figures").replaceChildren(...figures.flatMap(([name, value]) => [element("dt", name), element("dd", value, { id: `figure-${name.toLowerCase()}` })]));
}

/** No link may outlive the settings that made its file. */
function withdrawDownloads() {
  document.body.classList.add("is-busy");
  for (const link of byId("downloads").children) {
    URL.revokeObjectURL(link.href);
    link.removeAttribute("href");
  }
}

/** @param {Listed[]} files @param {Uint8Array} bytes all of them, one after another */
function offerDownloads(files, bytes) {
  let start = 0;
  byId("downloads").replaceChildren(...files.map(({ name, size }) => {
    const isDesign = name.endsWith(".toml");
    const href = URL.createObjectURL(new Blob([bytes.subarray(start, (start += size))], { type: "application/octet-stream" }));
    return element("a", `Download the ${isDesign ? "job" : "program"}: ${name}`, { href, download: name, className: isDesign ? "design" : "program" });
  }));
}

/** @param {Reply} reply @param {Uint8Array} bytes */
function showReply(reply, bytes) {
  const before = boxOf(design);
  if (reply.kind) isProgram = reply.kind === "program";
  if (reply.rules) ownRules = reply.rules;
  if (reply.shapes) {
    [mmPerUnit, shift, held] = [reply.mmPerUnit, reply.shift, reply.held || NOTHING_HELD];
    takeShapes(reply.shapes);
  }
  const next = reply.scene || { ...EMPTY_SCENE, problems: [{ message: reply.error, line: 0, error: true }] };
  if (reply.scene && !isProgram) next.problems.push(...lostIslands());
  if (uploads.length > 1 && !/\.toml$/i.test(uploads[0].name)) {
    next.problems.push({ message: `only ${uploads[0].name} is shown; a design file can import several drawings`, line: 0, error: false });
  }
  takeScene(next);
  if (!isProgram) design = shapes.filter((shape) => shape.isCut).flatMap((shape) => shape.segments);
  [...byId("problems").children].forEach((item, i) => item.append(element("div"), ...remediesFor(scene.problems[i].message)));
  shownMachine = reply.report ? reply.report.machine : "";
  reply.report ? showFigures(reply.report) : byId("figures").replaceChildren();
  byId("summary").replaceChildren(...(reply.summary || "").split("\n").map((line) => element("p", line)));
  offerDownloads(reply.files, bytes);
  byId("refit-row").hidden = !isProgram;
  byId("targets-part").hidden = byId("clicks").hidden = isProgram;
  showTargets();
  showForm();
  rewind();
  // A design that has changed its size, or left the view, is shown whole again.
  const now = boxOf(design);
  const growth = (now.right - now.left + now.high - now.low) / (before.right - before.left + before.high - before.low);
  const isLost = design.length > 0 && (growth > 1.2 || growth < 0.5 || !design.some((segment) => isInView(segment)));
  isNew || isLost ? showAll(design.concat(moves)) : drawPicture();
  isNew = isNew && !design.length && !moves.length;
}

/** @param {AbortSignal} signal @returns {Promise<[Reply, Uint8Array]>} */
async function fetchReply(signal) {
  const failure = (/** @type {string} */ error) => /** @type {[Reply, Uint8Array]} */ ([{ error, files: [] }, new Uint8Array()]);
  const files = uploads.map(({ name, size }) => ({ name, size }));
  const body = new Blob([JSON.stringify({ files, changes, refit: byId("refit").checked }), "\n", ...uploads]);
  try {
    const response = await fetch(`/job${location.search}`, { method: "POST", body, signal });
    if (!response.ok) return failure(await response.text());
    const bytes = new Uint8Array(await response.arrayBuffer());
    const lineEnd = bytes.indexOf("\n".charCodeAt(0));
    return [JSON.parse(new TextDecoder().decode(bytes.subarray(0, lineEnd))), bytes.subarray(lineEnd + 1)];
  } catch (error) {
    return failure("arcpost gave no answer. If it has been stopped, start it again and open its new address.");
  }
}

/** While a slider is dragged, a quick job is left to finish, so that the picture keeps up. A slow one is cancelled. */
async function sendJob() {
  const patience = 400; // ms
  if (pending && performance.now() - pending.since < patience) {
    const waitedFor = pending;
    if (!pending.isOutdated) setTimeout(() => pending === waitedFor && sendJob(), patience);
    pending.isOutdated = true;
    return;
  }
  if (pending) pending.stop.abort();
  const job = (pending = { since: performance.now(), stop: new AbortController(), isOutdated: false });
  const [reply, bytes] = await fetchReply(job.stop.signal);
  if (pending === job) finishJob(reply, bytes);
}

/** @param {Reply} reply @param {Uint8Array} bytes */
function finishJob(reply, bytes) {
  const haveTabsMoved = reply.placement && followPlacement(reply.placement, !pending.isOutdated);
  const isOutdated = pending.isOutdated || haveTabsMoved;
  pending = null;
  document.body.classList.toggle("is-busy", Boolean(isOutdated || typing));
  showReply(reply, bytes);
  if (isOutdated) return jobChanged();
  if (typing) return withdrawDownloads();
  if (byId("downloads").children[awaitedDownload]) byId("downloads").children[awaitedDownload].click();
  awaitedDownload = -1;
}

function jobChanged() {
  withdrawDownloads();
  showForm();
  sendJob();
}

/** @param {string} name */
function beginWith(name) {
  if (pending) pending.stop.abort();
  [pending, placement, awaitedDownload] = [null, null, -1];
  // The same file again is a new version of it, and keeps its settings.
  if (name !== byId("name").textContent) {
    const machine = settingOf(WHOLE_JOB, "machine");
    if (typing) clearTimeout(typing.timer);
    [typing, held, ownPlacement, typedTabs] = [null, NOTHING_HELD, null, []];
    forgetChanges();
    const isDrawing = /\.(svg|dxf|csv|tsv|dat)$/i.test(name);
    if (isDrawing && machine in setup.tools) setSetting(WHOLE_JOB, "machine", machine);
    [ownRules, shapes, mmPerUnit, isNew] = [[], [], 1, true];
    byId("clicks").querySelector("input").checked = true;
    byId("hint").textContent = "";
  }
  document.title = byId("name").textContent = name;
  byId("welcome").hidden = true;
  byId("choices").hidden = false;
  jobChanged();
}

/** @param {FileList} list */
async function openFiles(list) {
  const files = [...list];
  if (!files.length) return;
  const tooLarge = files.reduce((sum, file) => sum + file.size, 0) > setup.mostBytes;
  // Read at once, as a browser refuses a file that has changed since it was chosen.
  const read = tooLarge ? files : await Promise.all(files.map(async (file) => new File([await file.arrayBuffer()], file.name)));
  const texts = await Promise.all(read.map((file) => (/\.toml$/i.test(file.name) && !tooLarge ? file.text() : "")));
  const main = Math.max(0, texts.findIndex((text) => /^\s*(\[\[\s*)?(path|import)\b/m.test(text)));
  uploads = [read[main], ...read.filter((_, i) => i !== main)];
  beginWith(uploads[0].name);
}

/** @param {string | null} known how the files from the command line were last seen */
async function watchFiles(known) {
  let stamp = known;
  try {
    if (!uploads.length) stamp = await (await fetch(`/stamp${location.search}`)).text();
  } catch (error) {
    return; // arcpost has been stopped
  }
  if (stamp !== known && !uploads.length) beginWith(setup.file);
  setTimeout(() => watchFiles(stamp), 500);
}

byId("open").addEventListener("click", () => byId("chooser").click());
byId("chooser").addEventListener("change", () => {
  openFiles(byId("chooser").files);
  byId("chooser").value = "";
});
byId("downloads").addEventListener("pointerdown", (/** @type {PointerEvent} */ event) => {
  if (event.button === 0 && document.body.classList.contains("is-busy")) awaitedDownload = [...byId("downloads").children].indexOf(event.target);
});
byId("refit").addEventListener("change", jobChanged);
addEventListener("dragover", (event) => event.preventDefault());
addEventListener("drop", (event) => {
  event.preventDefault();
  openFiles(event.dataTransfer.files);
});

takeScene(EMPTY_SCENE);
if (setup.file) watchFiles(null);
