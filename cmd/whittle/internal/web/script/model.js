/* Loading a model, showing it, and letting the last one go. */

const chooser = find("#file"), pageError = find("#error");

/* The means to give up the upload under way, and to let go of the model on show. */
let upload = null, release = async () => {};

/* Each tab that shows a model shares a lock on it, and the last to let go has the server forget it.
   Where the browser has no locks, the server forgets it in its own time. */
function hold(id) {
  let unlock;
  const wanted = new Promise(resolve => unlock = resolve);
  const held = navigator.locks?.request(id, { mode: "shared" }, () => wanted);
  release = async () => {
    unlock();
    await held;
    await navigator.locks?.request(id, { ifAvailable: true }, lock => lock && forget(id));
  };
}

const forget = id => ask("DELETE", `/models/${id}`).catch(() => { /* It is forgotten already, or will be. */ });

/* ownJobs has the id of this tab's job for some tasks. The others show their latest. */
function showModel(state, tab, ownJobs) {
  release();
  hold(model = state.id);
  document.title = `${state.name} · Whittle`;
  find("#name").textContent = state.name;
  find("#size").textContent = state.size;
  find("#statistics .result").innerHTML = state.html;
  find("#welcome").hidden = true;
  find("#workspace").hidden = false;
  whyTab.hidden = !state.tasks.includes("why");
  for (const panel of panels) {
    panel.reset();
    if (!state.tasks.includes(panel.task)) continue;
    panel.resume(ownJobs?.[panel.task] ?? state.running.find(job => job.task === panel.task)?.id ?? null);
  }
  selectTab(tab);
}

/* Resolves to whether the model on show may go. The server is asked, since another tab may have started a job on it. */
async function mayLeave(nextName) {
  if (!model) return true;
  const state = await poll(`/models/${model}`).catch(error => { if (!(error instanceof Refusal)) throw error; });
  if (!state?.running.length) return true;
  const tasks = state.running.map(job => job.task).sort().join(" and ");
  const text = `${state.name} is still running ${tasks}. Loading ${nextName} here stops that, and this tab loses its results.`;
  if (!await agrees(text, "Stop it and load")) return false;
  await Promise.all(state.running.map(endJob));
  return true;
}

async function send(file, signal) {
  if (file.size > chooser.dataset.maxBytes) {
    throw new Error(`${file.name} is larger than ${chooser.dataset.maxSize}; whittle serve --max-size allows more`);
  }
  await file.slice(0, 1).arrayBuffer().catch(() => { throw new Error(`${file.name} is a folder, or a file that cannot be opened`); });
  return ask("POST", "/models?" + new URLSearchParams({ name: file.name }), { body: file, signal });
}

/* A file that cannot be read leaves the last model and its jobs as they are. */
async function load(file) {
  upload?.abort();
  answer(false);
  const mine = upload = new AbortController(), reading = find("#reading");
  clearError(pageError);
  reading.textContent = `Reading ${file.name}…`;
  reading.hidden = false;
  let state;
  try {
    state = await send(file, mine.signal);
    if (upload === mine && await mayLeave(file.name) && upload === mine) {
      showModel(state, tabs[0]);
      tabs[0].focus({ preventScroll: true });
    }
  } catch (error) {
    if (upload === mine) showError(pageError, "The model was not loaded", error.message);
  }
  if (state && state.id !== model) forget(state.id);
  if (upload !== mine) return;
  reading.hidden = true;
  scrollTo(0, 0);
}

/* The address is given up only when the server says that the model is gone. */
async function restore() {
  const [id, task] = location.hash.slice(1).split("/");
  while (/^\w+$/.test(id) && !upload) {
    try {
      const state = await poll(`/models/${id}`);
      if (upload) return;
      clearError(pageError);
      return showModel(state, tabs.find(tab => tab.id === "tab-" + task) ?? tabs[0], history.state);
    } catch (error) {
      if (upload) return;
      if (error instanceof Refusal) {
        history.replaceState(null, "", "/");
        return showError(pageError, "The model is gone", error.message);
      }
      showError(pageError, "Trying again to reach the model", error.message);
      await pause(retryAfter);
    }
  }
}
