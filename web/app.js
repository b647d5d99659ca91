// What the controls do. All that concerns a format is decided in Python, in front/.
import { Engine } from "./engine.js";
import { choices, fillFolders, fillFormats, fillVersions, settings } from "./form.js";
import { byId, showProblems, showReport, showWork } from "./messages.js";

// A file takes several times its size in memory, and a phone closes a tab that takes much more than a gigabyte.
const MAX_MEGABYTES = 200;
const TOO_LARGE = "This is too large for a browser tab. Try fewer files at a time, or bintrack's command line on a computer.";
const FAILURES = {
  memory: TOO_LARGE,
  unreadable: "The browser could not read that. Choose it again; for a folder, choose the files in it, or a zip of it.",
  start: "The converter could not start. Check the connection and choose the files again; a very old browser cannot run it.",
};
const TYPING_PAUSE_MS = 300;
const form = byId("saving"), viewer = new Viewer();
const engine = new Engine(new URL(`${document.body.dataset.runtime}/`, location.href).href, showWork);
// Only the answers to the latest request count.
let latest = 0;
let chosen = null, output = null, pause = 0, lastChoices = "";

function open(files) {
  if (!files.length) return;
  clearTimeout(pause);
  if (engine.isWorking) engine.cancel();
  chosen = { files, isNew: true, salvage: false, geoid: null };
  for (const name of ["encoding", "columns", "date_order", "rows_as"]) form.elements[name].value = "";
  fillFolders([]);
  form.hidden = byId("rescue").hidden = true;
  document.body.classList.remove("showing");
  showProblems([]);
  if (files.reduce((sum, file) => sum + file.size, 0) <= MAX_MEGABYTES * 1e6) return void refresh();
  latest++;
  showProblems([TOO_LARGE]);
}

async function refresh() {
  const number = ++latest, isCurrent = () => number === latest;
  offer(null);
  showReport(null);
  try {
    await engine.idle();
    if (!isCurrent()) return;
    const asked = chosen, overview = await engine.call("look", chosen.files, settings(chosen));
    if (asked === chosen) show(overview, isCurrent());
    if (!isCurrent() || !overview.readable) return;
    const result = await engine.call("prepare", chosen.files, settings(chosen));
    if (!isCurrent()) return;
    showReport(result);
    offer(result.name ? result : null);
  } catch (error) {
    if (error.kind === "cancelled") return;
    showProblems([FAILURES[error.kind] ?? `Something went wrong in bintrack itself: ${error.message}`]);
  }
}

function show(overview, isCurrent) {
  // The map's data comes only when it changes, so it counts even in an answer that is out of date.
  if (overview.layers) {
    document.body.classList.toggle("showing", overview.layers.length > 0);
    viewer.show(overview.layers, { keepsPlace: !chosen.isNew });
    if (overview.layers.length) chosen.isNew = false;
  }
  if (!isCurrent) return;
  fillFormats(overview.formats);
  if (overview.folders) fillFolders(overview.folders);
  showProblems(overview.problems);
  form.hidden = !overview.readable && !overview.wants_option;
  byId("options").open ||= overview.wants_option;
  byId("geoid").checked = chosen.geoid ?? overview.geoid;
  byId("rescue").hidden = !overview.can_rescue;
  byId("for-tables").hidden = !overview.has_table;
  byId("several").hidden = !overview.is_several;
  lastChoices = choices();
}

function offer(result) {
  if (output) URL.revokeObjectURL(output.href);
  output = result && { href: URL.createObjectURL(new Blob([result.bytes], { type: "application/octet-stream" })), download: result.name };
  Object.assign(byId("save"), { disabled: !output, textContent: output ? `Save ${output.download}` : "Save" });
}

byId("save").onclick = () => Object.assign(document.createElement("a"), output).click();
byId("files").onchange = ({ target }) => {
  open([...target.files]);
  target.value = ""; // So that the same file can be chosen again.
};
byId("example").onclick = async () => {
  try {
    const response = await fetch(new URL("ridge.gpx", import.meta.url));
    open([new File([await response.blob()], "ridge.gpx")]);
  } catch {
    showProblems(["The example could not be fetched. Check the connection."]);
  }
};
byId("rescue").onclick = () => {
  chosen.salvage = true;
  refresh();
};
byId("cancel").onclick = () => {
  latest++;
  engine.cancel();
  showProblems(["Cancelled. Nothing was saved; choose files or change an option to go on."]);
};
form.onsubmit = (event) => event.preventDefault();
form.oninput = form.onchange = ({ target }) => {
  // Leaving a field tells of its change a second time, which must not take the Save button from under the finger.
  if (choices() === lastChoices) return;
  if (target.name === "geoid") chosen.geoid = target.checked;
  if (target.name === "format") {
    chosen.geoid = null;
    fillVersions();
  }
  lastChoices = choices();
  // The prepared file no longer fits the choices.
  latest++;
  offer(null);
  clearTimeout(pause);
  pause = setTimeout(() => form.reportValidity() && refresh(), TYPING_PAUSE_MS);
};

addEventListener("dragover", (event) => {
  event.preventDefault();
  document.body.classList.add("dragging");
});
addEventListener("dragleave", () => document.body.classList.remove("dragging"));
addEventListener("drop", (event) => {
  event.preventDefault();
  document.body.classList.remove("dragging");
  open([...event.dataTransfer.files]);
});

// Files may have been chosen before this script came.
open([...byId("files").files]);
// Only once the runtime is here, so that the copy for offline use comes from the browser's cache.
engine.firstStart.then(async () => {
  await navigator.serviceWorker.register("offline.js");
  await navigator.serviceWorker.ready;
  byId("offline").textContent = "Works offline ·";
}).catch(() => {}); // Without https, or in a private window, the page just needs its server.
