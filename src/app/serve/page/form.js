// The form, with a field for each setting.

/** The few that matter most, by the tool and by the operation.
 * @type {Record<string, string[]>} */
const FIRST = {
  any: ["machine", "tolerance", "skip", "operation"],
  spindle: ["tool_diameter", "side", "depth", "step_down", "feed", "spindle", "tabs"],
  laser: ["power", "feed", "passes", "kerf"],
  torch: ["kerf", "feed", "pierce_delay", "lead_in"],
  pen: ["feed", "depth"],
  knife: ["blade_offset", "feed", "depth", "overcut"],
  pocket: ["stepover"],
  drill: ["peck"],
  fill: ["stepover", "fill_angle"],
  placing: ["origin", "width"],
  refit: ["max_kink"],
};
/** @type {Setting} */
const SKIP = { name: "skip", help: "on leaves it out of the program (off)", choices: ["on", "off"], group: "", unit: "", perPath: true, forDesign: true, forRefit: false };

/** @typedef {{setting: Setting, row: HTMLElement, input: HTMLInputElement, note: HTMLElement}} Field */

/** The field whose text has not been taken yet.
 * @type {{name: string, input: HTMLInputElement, timer: number} | null} */
let typing = null;

function takeTyping() {
  if (!typing) return;
  const { name, input, timer } = typing;
  clearTimeout(timer);
  typing = null;
  changeSetting(name, input.value.trim());
}

/** @param {string} name @param {HTMLInputElement} input */
function noteTyping(name, input) {
  const pause = 700; // ms
  if (typing) clearTimeout(typing.timer);
  typing = { name, input, timer: setTimeout(takeTyping, pause) };
  withdrawDownloads();
}

/** The slider's steps, in mm. */
const TOLERANCES = [0.001, 0.0015, 0.002, 0.003, 0.005, 0.007, 0.01, 0.015, 0.02, 0.03, 0.05, 0.07, 0.1, 0.15, 0.2, 0.3, 0.5];
/** @type {HTMLInputElement} */
const slider = element("input", "", { id: "tolerance-slider", type: "range", min: 0, max: TOLERANCES.length - 1, ariaLabel: "Tolerance" });
slider.addEventListener("focus", () => (byId("hint").textContent = "Tolerance: a larger one takes fewer blocks"));
slider.addEventListener("input", () => changeSetting("tolerance", TOLERANCES[Number(slider.value)] + (mmPerUnit === 1 ? "" : "mm")));

/** @param {string} name @returns {string} */
function labelOf(name) {
  return name[0].toUpperCase() + name.slice(1).replace(/_/g, " ");
}

/** @param {Setting} setting @returns {Field} */
function makeField(setting) {
  const choices = setting.name === "machine" ? Object.keys(setup.tools) : setting.choices;
  const input = element(choices.length ? "select" : "input", "", { id: `set-${setting.name}`, title: setting.help });
  for (const value of choices.length ? ["", ...choices] : []) input.append(element("option", value.replace(/.*\//, ""), { value }));
  input.addEventListener("input", () => noteTyping(setting.name, input));
  input.addEventListener("change", () => {
    noteTyping(setting.name, input);
    takeTyping();
  });
  input.addEventListener("blur", takeTyping);
  input.addEventListener("focus", () => (byId("hint").textContent = `${labelOf(setting.name)}: ${setting.help}`));
  const row = element("div", "", { className: "field" });
  const note = element("small");
  row.append(element("label", "", { htmlFor: input.id }), input, note);
  if (setting.name === "tolerance") row.append(slider);
  return { setting, row, input, note };
}

const fields = [SKIP, ...setup.settings].map(makeField);

/** @param {string} name @param {string} value */
function changeSetting(name, value) {
  const tool = toolKind();
  setSetting(target, name, value);
  if (name === "tabs_at") typedTabs.push(target);
  if (toolKind() !== tool) dropWhatDoesNotSuitTheTool();
  jobChanged();
}

/** @param {Setting} setting @returns {boolean} */
function applies(setting) {
  if (isProgram) return byId("refit").checked ? setting.forRefit : setting.name === "machine";
  return setting.forDesign && (target.kind === "job" ? setting !== SKIP : setting.perPath);
}

/** The different values that the target's shapes have in the end.
 * @param {string} name @param {Shape[]} members @returns {string[]} */
function heldValues(name, members) {
  if (name === "skip") return [...new Set(members.map((shape) => (shape.isCut ? "off" : "on")))];
  return [...new Set(members.filter((shape) => shape.held).map((shape) => shape.held[name] || ""))];
}

/** What holds while the field is empty.
 * @param {Setting} setting @param {string[]} values @returns {string} */
function fallbackOf(setting, values) {
  if (values.length > 1) return "varies";
  const inBrackets = /\(([^():;,]*)\)$/.exec(setting.help);
  const isImplied = setting.name === "side" && (settingOf(target, "kerf") || settingOf(WHOLE_JOB, "kerf") || held.ofMachine.kerf);
  const usual = (isImplied && "auto") || (setting.name === "machine" && shownMachine) || (inBrackets ? inBrackets[1] : "");
  return values[0] || held.ofMachine[setting.name] || usual;
}

/** Tells of shapes that have a stronger setting of their own.
 * @param {string} value @param {string[]} values @returns {string} */
function overriddenNote(value, values) {
  const others = values.filter((other) => !meanTheSame(other, value)).map((other) => other || "none");
  if (!value || !others.length || document.body.classList.contains("is-busy")) return "";
  return `${others.length < values.length ? "Some shapes have their own" : "Not used, as each shape has its own"}: ${others.slice(0, 4).join(", ")}`;
}

/** @param {Setting} setting @returns {string} */
function labelWithUnit(setting) {
  const length = { 1: "mm", 10: "cm", 25.4: "in", 1000: "m" }[mmPerUnit] || "ft";
  return labelOf(setting.name) + (setting.unit ? `, ${length}${setting.unit === "feed" ? "/min" : ""}` : "");
}

/** @returns {string[]} */
function firstNames() {
  if (isProgram) return [...FIRST.any, ...FIRST.refit];
  const tool = toolKind();
  const operations = heldValues("operation", membersOf(target));
  const operation = settingOf(target, "operation") || (operations.length === 1 ? operations[0] : "");
  const forProfiles = ["side", "tabs", "lead_in"];
  const ofTheTool = (FIRST[tool] || []).filter((name) => !FIRST[operation] || !forProfiles.includes(name));
  return [...FIRST.any, ...ofTheTool, ...(FIRST[operation] || []), ...FIRST.placing];
}

/** The child with the focus is never moved, as that would end the typing in it.
 * @param {HTMLElement} parent @param {HTMLElement[]} children */
function arrange(parent, children) {
  for (const child of [...parent.children]) {
    if (!children.includes(/** @type {HTMLElement} */ (child))) child.remove();
  }
  let next = parent.firstChild;
  for (const child of children) {
    if (child === next || (child.parentNode === parent && child.contains(document.activeElement))) next = child.nextSibling;
    else parent.insertBefore(child, next);
  }
}

const headings = ["Cutting", "Reading and placing", "Fitting", "Writing"].map((group) => element("h3", group));

/** @param {Target} of @returns {Shape[]} one of each kind */
function membersOf(of) {
  const all = of.kind === "job" ? shapes : shapesOf(of);
  return [...new Map(all.map((shape) => [shape.held, shape])).values()];
}

function showForm() {
  const members = membersOf(target);
  for (const { setting, row, input, note } of fields) {
    const value = settingOf(target, setting.name);
    const values = setting.perPath ? heldValues(setting.name, members) : [];
    const fallback = fallbackOf(setting, value ? [] : values);
    row.firstChild.textContent = labelWithUnit(setting);
    note.textContent = setting.name === "tabs_at" ? "" : overriddenNote(value, values);
    if (input instanceof HTMLSelectElement) {
      input.options[0].textContent = fallback && `(${fallback})`;
      // A design file may name a profile of its own, or spell a choice in another way.
      if (![...input.options].some((option) => option.value === value)) input.append(element("option", value, { value }));
    }
    input.placeholder = fallback;
    if (!(typing && typing.input === input) && input.value.trim() !== value) input.value = value;
    row.classList.toggle("is-set", value !== "");
  }
  const tolerance = settingOf(target, "tolerance") || settingOf(WHOLE_JOB, "tolerance") || "0.01mm";
  const mm = inMm(tolerance);
  slider.value = String(firstWhere(TOLERANCES.length, (i) => TOLERANCES[i] >= mm));

  const shown = fields.filter(({ setting }) => applies(setting));
  // What has a value is shown first too, but the field with the focus stays where it is.
  const isPromoted = (/** @type {Field} */ { setting, row }) =>
    row.contains(document.activeElement) ? row.parentNode === byId("first") : setting.name !== "order" && settingOf(target, setting.name);
  const staysBelow = shown.find(({ row }) => row.parentNode === byId("rest") && row.contains(document.activeElement));
  const names = [...new Set([...firstNames(), ...shown.filter(isPromoted).map(({ setting }) => setting.name)])]
    .filter((name) => !staysBelow || name !== staysBelow.setting.name);
  const first = names.flatMap((name) => shown.filter(({ setting }) => setting.name === name));
  arrange(byId("first"), first.map(({ row }) => row));
  arrange(byId("rest"), headings.flatMap((heading) => {
    const rows = shown.filter((field) => field.setting.group === heading.textContent && !first.includes(field)).map(({ row }) => row);
    return rows.length ? [heading, ...rows] : [];
  }));
  byId("target-name").textContent = nameOf(target);
  byId("undo").disabled = !changes.some((rule) => isSameTarget(rule, target));
}

/** Buttons that lead to the settings which a message names.
 * @param {string} message @returns {HTMLElement[]} */
function remediesFor(message) {
  const named = [...message.matchAll(/--([a-z-]+)|`([a-z_]+)`/g)].map((match) => (match[1] || match[2]).replace(/-/g, "_"));
  return fields.filter(({ setting }) => named.includes(setting.name)).map(({ setting, input }) => {
    const onclick = () => {
      if (!applies(setting)) chooseTarget(WHOLE_JOB);
      const details = input.closest("details");
      if (details) details.open = true;
      input.focus();
    };
    return element("button", labelOf(setting.name), { className: "remedy", title: "Go to this setting", onclick });
  });
}

byId("undo").addEventListener("click", () => {
  const [machine, tool] = [settingOf(WHOLE_JOB, "machine"), toolKind()];
  changes = changes.filter((rule) => !isSameTarget(rule, target));
  if (settingOf(WHOLE_JOB, "machine") !== machine) setSetting(WHOLE_JOB, "machine", machine);
  if (toolKind() !== tool) dropWhatDoesNotSuitTheTool();
  if (placement && ownPlacement) moveTabs(target, placement.multiply(ownPlacement.inverse()));
  jobChanged();
});
