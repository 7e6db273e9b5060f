/* Polls start quick, for the jobs that end at once, and slow down to the last. Both are milliseconds. */
const firstPoll = 40, slowestPoll = 500;

/* Panel runs the jobs of one task. It stays with its own job, whatever another tab starts later. */
class Panel {
  constructor(element) {
    this.element = element;
    this.task = element.id;
    this.form = find("form", element);
    for (const part of ["stop", "primary", "status", "error", "why", "files", "result"]) this[part] = find("." + part, element);
    this.job = null;
    /* Whatever waits for the server gives up once a later turn has begun. */
    this.turn = 0;
    this.form.addEventListener("submit", event => {
      event.preventDefault();
      this.start();
    });
    this.stop.addEventListener("click", () => {
      this.stopping = true;
      setText(this.status, "Stopping…");
      this.sendStop();
    });
    this.why.addEventListener("click", askWhy);
  }

  url(file) {
    return `/models/${model}/${this.task}${file ? "/" + file : ""}${this.job ? "?job=" + this.job : ""}`;
  }

  reset() {
    this.turn++;
    this.job = null;
    this.setRunning(false, "");
    this.clear();
    this.result.replaceChildren();
  }

  clear() {
    clearError(this.error);
    this.files.replaceChildren();
    this.why.hidden = true;
  }

  /* A job that does not start leaves the last result as it is. */
  async start() {
    if (this.running) return;
    const turn = ++this.turn, id = model, body = new URLSearchParams(new FormData(this.form));
    const before = this.status.textContent;
    clearError(this.error);
    this.setRunning(true, "Starting…");
    try {
      const other = (await poll(`/models/${id}`)).running.find(job => job.task === this.task);
      if (turn !== this.turn) return;
      if (other) {
        this.setRunning(false, before);
        if (!await agrees(`Another tab is running ${this.task} on this model. Starting it here stops that job.`, "Stop it and start")) return;
        if (turn !== this.turn) return;
        this.setRunning(true, "Starting…");
        await endJob(other);
      }
      const state = await ask("POST", `/models/${id}/${this.task}`, { body });
      rememberAddress(state.id, `${id}/${this.task}`);
      if (turn !== this.turn) return;
      this.clear();
      this.follow(state);
    } catch (error) {
      if (turn !== this.turn) return;
      this.setRunning(false, before);
      showError(this.error, "The job did not start", error.message);
    } finally {
      listOtherJobs();
    }
  }

  /* Shows a job that was started earlier, or the task's latest if job is null. */
  resume(job) {
    this.job = job;
    this.setRunning(true, "Running…");
    this.follow(null);
  }

  /* Shows the job to its end, from a state that is null while it is not known. */
  async follow(state) {
    const turn = this.turn;
    for (let wait = firstPoll; turn === this.turn; wait = Math.min(2 * wait, slowestPoll)) {
      if (state) {
        this.show(state);
        if (!state.running) return;
        if (this.stopping) this.sendStop(); /* The first may have been lost, or have come before the job. */
        await pause(wait);
        if (turn !== this.turn) return;
      }
      try {
        state = await poll(this.url());
      } catch (error) {
        if (turn !== this.turn) return;
        if (error instanceof Refusal) return this.fail("The job was lost", error.message);
        state = null;
        setText(this.status, "The server does not answer. Trying again…");
        await pause(retryAfter);
      }
    }
  }

  sendStop() {
    if (this.job) ask("DELETE", this.url()).catch(() => { /* The next poll tells what is wrong. */ });
  }

  show(state) {
    if (this.job !== state.id) {
      this.job = state.id;
      this.result.replaceChildren();
      savePlace();
    }
    patchHTML(this.result, state.html, state.running);
    if (state.running) {
      setText(this.status, this.stopping ? "Stopping…" : "Running…");
      this.status.dataset.seconds = `${Math.floor(state.seconds)} s`;
      return;
    }
    if (state.error) return this.fail("The job failed", state.error);
    this.files.replaceChildren(...(state.files ?? []).map(file => this.link(file)));
    this.why.hidden = !state.infeasible;
    this.setRunning(false, state.stopped || this.stopping ? "Stopped." : "Done.");
  }

  fail(title, text) {
    this.setRunning(false, "");
    this.result.replaceChildren();
    showError(this.error, title, text);
  }

  /* A browser tells the page nothing of a failed download, so a click first asks whether the result is still held. */
  link(file) {
    const properties = { href: this.url(file.key), download: "", textContent: file.label }, job = this.url();
    const link = Object.assign(document.createElement("a"), properties);
    link.addEventListener("click", async event => {
      event.preventDefault();
      try {
        await poll(job);
        clearError(this.error);
        Object.assign(document.createElement("a"), properties).click();
      } catch (error) {
        showError(this.error, "The download failed", error.message);
      }
    });
    return link;
  }

  /* The focus never passes from Stop to the start button, where one more Enter would replace the result. */
  setRunning(running, status) {
    const [going, coming] = running ? [this.primary, this.stop] : [this.stop, this.status];
    const hadFocus = document.activeElement === going;
    this.running = running;
    this.stopping = false;
    this.stop.hidden = !running;
    this.primary.disabled = running;
    for (const element of [this.element, this.status, find("#tab-" + this.task)]) element.classList.toggle("busy", running);
    setText(this.status, status);
    delete this.status.dataset.seconds;
    if (hadFocus) coming.focus();
  }
}

const panels = findAll("[role=tabpanel]").filter(element => find("form", element)).map(element => new Panel(element));

/* The answer depends on the model alone, so one that is there already is shown again. */
function askWhy() {
  const panel = panels.find(panel => panel.task === "why");
  selectTab(whyTab);
  whyTab.focus();
  if (!panel.job) panel.start();
}
