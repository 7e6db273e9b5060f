/* The ways in which a model reaches the page: chosen, dropped, or named by the address. */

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

addEventListener("hashchange", () => location.reload());
restore().then(listOtherJobs);
