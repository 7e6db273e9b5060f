"use strict";

/* Polls start quick, for the jobs that end at once, and slow down to the last. Both are milliseconds. */
const firstPoll = 40, slowestPoll = 500;

const find = (selector, within = document) => within.querySelector(selector);
const findAll = (selector, within = document) => [...within.querySelectorAll(selector)];
const tabs = findAll("[role=tab]"), chooser = find("#file");
const pause = milliseconds => new Promise(resume => setTimeout(resume, milliseconds));

/* The id of the model on show, and the means to give up the upload under way. */
let model = null, upload = null;

async function ask(method, path, options) {
  const response = await fetch(path, { method, ...options }).catch(error => {
    throw error.name === "AbortError" ? error : new Error("the server does not answer; is whittle serve still running?");
  });
  if (!response.ok) throw new Error((await response.text()).trim());
  return response.status === 204 ? null : response.json();
}

function showError(box, title, text) {
  box.dataset.title = title;
  box.textContent = text;
  box.hidden = !text;
}

/* Panel runs the jobs of one task. */
class Panel {
  constructor(element) {
    this.element = element;
    this.task = element.id;
    for (const part of ["stop", "primary", "status", "error", "files", "result"]) this[part] = find("." + part, element);
    this.turn = 0;
    find("form", element).addEventListener("submit", event => {
      event.preventDefault();
      if (!this.running) this.follow("POST", { body: new URLSearchParams(new FormData(event.target)) });
    });
    this.stop.addEventListener("click", () => {
      this.stopping = true;
      this.status.textContent = "Stopping…";
      ask("DELETE", this.path).catch(() => { /* The next poll tells what is wrong. */ });
    });
  }

  get path() { return `/models/${model}/${this.task}`; }

  reset() {
    this.turn++;
    this.setRunning(false, "");
    showError(this.error, "", "");
    this.files.replaceChildren();
    this.result.replaceChildren();
  }

  /* Starts or looks up a job and shows it to its end, unless a later turn takes over. */
  async follow(method, options) {
    const turn = ++this.turn;
    showError(this.error, "", "");
    this.setRunning(true, "Running…");
    let title = "The job did not start";
    try {
      let state = await ask(method, this.path, options);
      title = "The job was lost";
      for (let wait = firstPoll; turn === this.turn; wait = Math.min(2 * wait, slowestPoll)) {
        this.show(state);
        if (!state.running) return;
        await pause(wait);
        if (turn === this.turn) state = await ask("GET", this.path);
      }
    } catch (error) {
      if (turn !== this.turn) return;
      this.setRunning(false, "");
      showError(this.error, title, error.message);
    }
  }

  show(state) {
    /* The server escapes every name in this HTML. */
    this.result.innerHTML = state.html;
    this.files.replaceChildren(...(state.files ?? []).map(file => Object.assign(document.createElement("a"), {
      href: `${this.path}/${file.key}`, download: "", textContent: file.label,
    })));
    if (state.running) {
      this.status.dataset.seconds = `${Math.floor(state.seconds)} s`;
    } else if (state.error) {
      this.setRunning(false, "");
      showError(this.error, "The job failed", state.error);
    } else {
      this.setRunning(false, state.stopped || this.stopping ? "Stopped." : "Done.");
    }
  }

  setRunning(running, status) {
    const [going, coming] = running ? [this.primary, this.stop] : [this.stop, this.primary];
    const hadFocus = document.activeElement === going;
    this.running = running;
    this.stopping = false;
    this.stop.hidden = !running;
    this.primary.disabled = running;
    if (hadFocus) coming.focus();
    for (const element of [this.element, this.status, find("#tab-" + this.task)]) element.classList.toggle("busy", running);
    this.status.textContent = status;
    delete this.status.dataset.seconds;
  }
}

const panels = findAll("[role=tabpanel]").filter(element => find("form", element)).map(element => new Panel(element));

/* The address holds the model and the tab, so that a reload comes back to them. */
function selectTab(chosen) {
  for (const tab of tabs) {
    const task = tab.getAttribute("aria-controls"), selected = tab === chosen;
    tab.setAttribute("aria-selected", selected);
    tab.tabIndex = selected ? 0 : -1;
    document.getElementById(task).hidden = !selected;
    if (selected) history.replaceState(null, "", `#${model}/${task}`);
  }
}

function showModel(state, tab) {
  model = state.id;
  document.title = `${state.name} · Whittle`;
  find("#name").textContent = state.name;
  find("#size").textContent = state.size;
  find("#statistics .result").innerHTML = state.html;
  find("#welcome").hidden = true;
  find("#workspace").hidden = false;
  for (const panel of panels) {
    panel.reset();
    if (state.tasks.includes(panel.task)) panel.follow("GET");
  }
  selectTab(tab);
}

/* A file that cannot be read leaves the last model and its jobs as they are. */
async function load(file) {
  upload?.abort();
  const mine = upload = new AbortController(), reading = find("#reading");
  showError(find("#error"), "", "");
  reading.textContent = `Reading ${file.name}…`;
  reading.hidden = false;
  try {
    if (file.size > chooser.dataset.maxBytes) {
      throw new Error(`${file.name} is larger than ${chooser.dataset.maxSize}; whittle serve --max-size allows more`);
    }
    await file.slice(0, 1).arrayBuffer().catch(() => { throw new Error(`${file.name} is a folder, or a file that cannot be opened`); });
    const state = await ask("POST", "/models?" + new URLSearchParams({ name: file.name }), { body: file, signal: mine.signal });
    if (model) ask("DELETE", `/models/${model}`).catch(() => { /* It is forgotten already. */ });
    showModel(state, tabs[0]);
    tabs[0].focus({ preventScroll: true });
  } catch (error) {
    if (upload === mine) showError(find("#error"), "The model was not loaded", error.message);
  }
  if (upload !== mine) return;
  reading.hidden = true;
  scrollTo(0, 0);
}

async function restore() {
  const [id, task] = location.hash.slice(1).split("/");
  if (!/^\w+$/.test(id)) return;
  try {
    showModel(await ask("GET", `/models/${id}`), document.getElementById("tab-" + task) ?? tabs[0]);
  } catch (error) {
    history.replaceState(null, "", "/");
    showError(find("#error"), "The model is gone", error.message);
  }
}

tabs.forEach((tab, k) => {
  tab.addEventListener("click", () => selectTab(tab));
  tab.addEventListener("keydown", event => {
    const next = { ArrowLeft: k - 1, ArrowRight: k + 1, Home: 0, End: -1 }[event.key];
    if (next === undefined || event.altKey || event.metaKey) return;
    event.preventDefault();
    const chosen = tabs.at(next % tabs.length);
    selectTab(chosen);
    chosen.focus();
  });
});

const rules = findAll("[name=rule]");
function countRules() {
  const chosen = rules.filter(rule => rule.checked).length;
  find("#chosen").textContent = chosen === rules.length ? `all ${chosen}` : `${chosen} of ${rules.length}`;
}
find(".rules").addEventListener("change", countRules);
addEventListener("pageshow", countRules);
for (const button of findAll("[data-rules]")) {
  button.addEventListener("click", () => {
    for (const rule of rules) rule.checked = button.dataset.rules === "all";
    countRules();
  });
}

for (const button of findAll("[data-choose]")) button.addEventListener("click", () => chooser.click());
chooser.addEventListener("change", () => {
  if (chooser.files.length) load(chooser.files[0]);
  chooser.value = ""; /* or the same file could not be chosen twice */
});
find("#example").addEventListener("click", () => load(new File([find("#example-model").content.textContent], "depots.lp")));

addEventListener("dragover", event => {
  if (!event.dataTransfer.types.includes("Files")) return;
  event.preventDefault();
  document.body.classList.add("dragging");
});
addEventListener("dragleave", event => event.relatedTarget || document.body.classList.remove("dragging"));
addEventListener("drop", event => {
  document.body.classList.remove("dragging");
  if (!event.dataTransfer.files.length) return;
  event.preventDefault();
  load(event.dataTransfer.files[0]);
});

restore();
