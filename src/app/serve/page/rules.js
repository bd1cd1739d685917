// The job's settings: the design file's own tables, and the changes made here. src/app/serve/rules.hpp describes a rule.

/** @typedef {{kind: string, key: string}} Target */
/** @typedef {Target & {settings: Record<string, any>}} Rule */
/** @typedef {{name: string, help: string, choices: string[], group: string, unit: string, perPath: boolean, forDesign: boolean, forRefit: boolean}} Setting */

/** @type {{settings: Setting[], tools: Record<string, string>, machine: string, file: string, mostBytes: number}} */
const setup = JSON.parse(byId("setup").textContent);
/** @type {Target} */
const WHOLE_JOB = { kind: "job", key: "" };

/** @type {Rule[]} */ let ownRules = [];
/** @type {Rule[]} */ let changes = [];
/** What the form sets. */
let target = WHOLE_JOB;
/** A bare length is in the design's unit. */
let mmPerUnit = 1;
/** What holds after all rules, as src/app/serve/shapes.hpp describes it.
 * @typedef {{ofMachine: Record<string, string>, lists: Record<string, string>[], ofShape: number[]}} Held */
/** @type {Held} */
const NOTHING_HELD = { ofMachine: {}, lists: [], ofShape: [] };
let held = NOTHING_HELD;

/** @param {Target} a @param {Target} b @returns {boolean} */
function isSameTarget(a, b) {
  return a.kind === b.kind && a.key === b.key;
}

/** @param {Target[]} targets @returns {Target[]} each once */
function distinctTargets(targets) {
  return targets.filter((one, i) => targets.findIndex((other) => isSameTarget(one, other)) === i);
}

/** As it would be typed.
 * @param {any} value @returns {string} */
function typedForm(value) {
  if (typeof value === "boolean") return value ? "on" : "off";
  return Array.isArray(value) ? value.join(" ") : String(value);
}

/** @param {Target} of @param {string} name @returns {string} empty if it is not set there */
function settingOf(of, name) {
  const rule = [...changes, ...ownRules].find((other) => isSameTarget(other, of) && name in other.settings);
  return rule ? typedForm(rule.settings[name]) : "";
}

/** @param {Target} of @returns {boolean} */
function hasSettings(of) {
  return [...changes, ...ownRules].some((rule) => isSameTarget(rule, of) && Object.keys(rule.settings).some((name) => settingOf(of, name)));
}

/** Each of these says the same thing in another way, and a job with two of them is refused. */
const RIVALS = [["tabs", "tab_spacing", "tabs_at"], ["tool_diameter", "kerf"], ["scale", "width", "height"]];

/** @param {Target} of @param {string} name @param {string} value empty to take it away */
function setSetting(of, name, value) {
  if (!changes.some((rule) => isSameTarget(rule, of))) changes.push({ kind: of.kind, key: of.key, settings: {} });
  const { settings } = changes.find((rule) => isSameTarget(rule, of));
  for (const rival of RIVALS.find((names) => value && names.includes(name)) || []) {
    if (settingOf(of, rival)) settings[rival] = "";
  }
  settings[name] = value;
}

/** @returns {string} */
function toolKind() {
  return settingOf(WHOLE_JOB, "tool") || setup.tools[settingOf(WHOLE_JOB, "machine")] || "spindle";
}

/** A laser's kerf is no width for a router's cutter, nor the other way round. */
function dropWhatDoesNotSuitTheTool() {
  const names = ["laser", "torch"].includes(toolKind()) ? ["tool_diameter", "spindle"] : ["kerf", "power"];
  for (const rule of [...ownRules, ...changes]) names.filter((name) => settingOf(rule, name)).forEach((name) => setSetting(rule, name, ""));
}

/** @type {Record<string, number>} */
const MM_PER = { mm: 1, um: 0.001, "µm": 0.001, cm: 10, m: 1000, in: 25.4, inch: 25.4, '"': 25.4, ft: 304.8, thou: 0.0254, mil: 0.0254 };

/** @param {string} text a length, as in 6, 10um or 1 1/8in @returns {number} NaN if it is none */
function inMm(text) {
  const [, sign, whole, number, divisor, unit] =
    /^([-+]?)(?:(\d+) +(?=\d+\/))?([.\d]+(?:e[-+]?\d+)?)(?:\/([.\d]+))?\s*(.*)$/.exec(text.trim().toLowerCase()) || [];
  const size = Number(whole || 0) + Number(number) / Number(divisor || 1);
  return (sign === "-" ? -size : size) * (unit ? MM_PER[unit] : mmPerUnit);
}

/** @param {string} a @param {string} b @returns {boolean} */
function meanTheSame(a = "", b = "") {
  return a.toLowerCase() === b.toLowerCase() || Math.abs(inMm(a) - inMm(b)) < 1e-9;
}

function forgetChanges() {
  changes = [];
  target = WHOLE_JOB;
  if (setup.machine) setSetting(WHOLE_JOB, "machine", setup.machine);
}
