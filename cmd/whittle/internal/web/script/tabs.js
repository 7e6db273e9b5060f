/* The tabs of the tasks, and the page's place in the browser's history. */

const tabs = findAll("[role=tab]"), whyTab = find("#tab-why");

/* The address holds the model and the task, and the history's state this tab's own jobs, so that a reload comes back to them. */
function savePlace() {
  const task = find("[role=tab][aria-selected=true]").getAttribute("aria-controls");
  history.replaceState(Object.fromEntries(panels.map(panel => [panel.task, panel.job])), "", `#${model}/${task}`);
}

function selectTab(chosen) {
  chosen.hidden = false;
  for (const tab of tabs) {
    const selected = tab === chosen;
    tab.setAttribute("aria-selected", selected);
    tab.tabIndex = selected ? 0 : -1;
    document.getElementById(tab.getAttribute("aria-controls")).hidden = !selected;
  }
  savePlace();
}

for (const tab of tabs) {
  tab.addEventListener("click", () => selectTab(tab));
  tab.addEventListener("keydown", event => {
    const shown = tabs.filter(other => !other.hidden), k = shown.indexOf(tab);
    const next = { ArrowLeft: k - 1, ArrowRight: k + 1, Home: 0, End: -1 }[event.key];
    if (next === undefined || event.altKey || event.metaKey) return;
    event.preventDefault();
    const chosen = shown.at(next % shown.length);
    selectTab(chosen);
    chosen.focus();
  });
}
