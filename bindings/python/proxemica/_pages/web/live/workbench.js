// The workbench: its tabs, its header, and what happens when the scene's text changes.
"use strict";

const TABS = ["run", "draw", "text"];
let tab = null, isRunStale = true;

function showError(error) {
  Object.assign(byId("error"), { hidden: !error, textContent: error?.message ?? "" });
}

const scene = new SceneText(showError), running = new Running(scene, showError), editor = new Editor(scene, () => openTab("run"));

function showStatus() {
  const { file, isDirty, past, future, hasConflict } = scene;
  byId("title").textContent = file.name;
  document.title = `${isDirty ? "• " : ""}${file.name} - proxemica`;
  byId("saved").textContent = !file.isWritable ? "An example: download it to keep changes" : isDirty ? "Not saved" : file.version ? "Saved" : "New file";
  Object.assign(byId("save"), { hidden: !file.isWritable, disabled: hasConflict || (!isDirty && Boolean(file.version)) });
  [byId("undo").disabled, byId("redo").disabled, byId("conflict").hidden] = [!past.length, !future.length, !hasConflict];
  if (byId("source").value !== scene.text) byId("source").value = scene.text;
}

async function checkText() {
  const { text } = scene, { problem } = await scene.ask("check", { text });
  if (text === scene.text && tab === "text") showError(problem ? new Error(problem) : null);
}

async function showTab() {
  if (tab === "draw") return editor.refresh().then(() => showError(null));
  if (tab === "text") return checkText();
  if (isRunStale || running.text !== scene.text) await running.start();
  else { showError(null); running.show(true); }
  isRunStale = false;
}

function openTab(name) {
  if (name !== "run") running.play(false);
  tab = name;
  for (const each of TABS) [byId(each).hidden, byId(`tab-${each}`).ariaPressed] = [each !== name, each === name];
  return scene.queue.add(showTab);
}

function listenToText() {
  let timer = null, typedAt = -Infinity;
  byId("source").oninput = () => {
    // A burst of typing is one step to undo.
    if (performance.now() - typedAt < 1500 && scene.past.length) scene.text = scene.past.pop();
    typedAt = performance.now();
    scene.keep(byId("source").value);
    showStatus();
    clearTimeout(timer);
    timer = setTimeout(() => scene.queue.add(checkText), 500);
  };
}

function pressAnywhere(event) {
  const key = event.key.toLowerCase(), isTyping = event.target.matches("input[type=text], input[type=number]");
  if (!(event.ctrlKey || event.metaKey)) return;
  if (key === "s" && scene.file.isWritable) { if (isTyping) event.target.blur(); scene.save(); }
  else if (key === "z" && !isTyping) scene[event.shiftKey ? "redo" : "undo"]();
  else if (key === "y" && !isTyping) scene.redo();
  else return;
  event.preventDefault();
}

async function startWorkbench() {
  const file = await scene.ask("load");
  await scene.take(file);
  scene.onStatus = showStatus;
  scene.onChange = () => { isRunStale = true; return showTab(); };
  for (const name of TABS) byId(`tab-${name}`).onclick = () => openTab(name);
  for (const verb of ["undo", "redo", "save", "download", "merge", "reload"]) byId(verb).onclick = () => scene[verb]();
  addEventListener("keydown", pressAnywhere);
  addEventListener("beforeunload", (event) => scene.isDirty && event.preventDefault());
  listenToText();
  running.addDials(file.dials);
  showStatus();
  await openTab(file.version && file.text.trim() ? "run" : "draw");
  scene.watch();
}

startWorkbench().catch(showError).then(() => (document.body.dataset.ready = "true"));
