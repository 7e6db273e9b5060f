/* What all parts use: finding elements, asking the server and showing errors. */

/* In milliseconds: how long an answer to a poll may take, and the wait before a failed one is repeated. */
const pollPatience = 15000, retryAfter = 500;

const find = (selector, within = document) => within.querySelector(selector);
const findAll = (selector, within = document) => [...within.querySelectorAll(selector)];
const pause = milliseconds => new Promise(resume => setTimeout(resume, milliseconds));

/* The id of the model on show. */
let model = null;

/* Refusal is the server's own answer, which asking again would not change. */
class Refusal extends Error {}

async function ask(method, path, options) {
  let response, text;
  try {
    response = await fetch(path, { method, ...options });
    text = await response.text();
  } catch {
    throw new Error("the server does not answer; is whittle serve still running?");
  }
  if (!response.ok) throw new (response.status < 500 ? Refusal : Error)(text.trim() || response.statusText);
  return text ? JSON.parse(text) : null;
}

const poll = path => ask("GET", path, { signal: AbortSignal.timeout(pollPatience) });

/* Sets a text only if it differs, which keeps a selection and spares a screen reader. */
function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

function showError(box, title, text) {
  box.dataset.title = title;
  setText(box, text);
  box.hidden = !text;
}

const clearError = box => showError(box, "", "");
