/* The list of running jobs that this tab does not show. */

const listEvery = 1000; /* milliseconds, while the list has entries */
const keptAddresses = 20;

const others = find("#others");
let listTurn = 0;

/* The server never lists models, so only the browser that started a job can link to it. */
function jobAddresses() {
  try {
    return new Map(JSON.parse(localStorage.getItem("jobs")));
  } catch {
    return new Map();
  }
}

function rememberAddress(job, address) {
  try {
    localStorage.setItem("jobs", JSON.stringify([...jobAddresses().set(job, address)].slice(-keptAddresses)));
  } catch { /* Without storage the list has no links. */ }
}

/* Resolves once the job has ended. One that the server has forgotten has ended too. */
const endJob = job => ask("DELETE", `/jobs/${job.id}`).catch(error => { if (!(error instanceof Refusal)) throw error; });

async function listOtherJobs() {
  const turn = ++listTurn;
  do {
    const jobs = await poll("/jobs").catch(() => null);
    if (turn !== listTurn) return;
    if (jobs) showOtherJobs(jobs.filter(job => !panels.some(panel => panel.job === job.id)));
    await pause(listEvery);
  } while (turn === listTurn && !others.hidden);
}

function showOtherJobs(jobs) {
  const rows = new Map(findAll("li", others).map(row => [row.dataset.job, row]));
  for (const job of jobs) {
    const row = rows.get(job.id) ?? find("ul", others).appendChild(otherJobRow(job));
    setText(find("time", row), `${Math.floor(job.seconds)} s`);
    rows.delete(job.id);
  }
  for (const ended of rows.values()) ended.remove();
  others.hidden = jobs.length === 0;
}

function otherJobRow(job) {
  const row = find("li", find("#other-job").content).cloneNode(true), stop = find(".stop", row);
  const address = jobAddresses().get(job.id);
  row.dataset.job = job.id;
  find("span", row).textContent = `${job.name}: ${job.task}`;
  if (address) Object.assign(find("a", row), { href: "/#" + address, hidden: false });
  stop.setAttribute("aria-label", `Stop ${job.task} of ${job.name}`);
  stop.addEventListener("click", async event => {
    if (event.detail > 1) return; /* A double click's second half lands on the next job's button. */
    stop.disabled = true;
    await endJob(job).catch(error => showError(find("#error"), "The job was not stopped", error.message));
    stop.disabled = false;
    listOtherJobs();
  });
  return row;
}

addEventListener("focus", listOtherJobs);
