/* The choice of presolve's rules. */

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
