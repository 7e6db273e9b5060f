/* Updates in place. Nodes that stay keep their selection, focus and scrolling. */

/* A block with selected text is held back whole, so that it never mixes old and new numbers. */
const blocks = "p, ul, .card, .facts > div";

/* The server escapes every name in html. With spareSelection, selected blocks wait for a later update. */
function patchHTML(element, html, spareSelection) {
  const fresh = Object.assign(document.createElement("template"), { innerHTML: html });
  const selection = getSelection();
  const isHeld = node => spareSelection && !selection.isCollapsed && selection.containsNode(node, true);
  patchChildren(element, fresh.content, isHeld);
}

function patchChildren(old, fresh, isHeld) {
  const olds = [...old.childNodes], freshes = [...fresh.childNodes];
  olds.forEach((node, k) => k < freshes.length ? patchNode(node, freshes[k], isHeld) : node.remove());
  old.append(...freshes.slice(olds.length));
}

function patchNode(old, fresh, isHeld) {
  if (old.isEqualNode(fresh) || old.matches?.(blocks) && isHeld(old)) return;
  if (old.nodeName !== fresh.nodeName || !(old instanceof Element)) return old.replaceWith(fresh);
  for (const name of old.getAttributeNames()) if (!fresh.hasAttribute(name)) old.removeAttribute(name);
  for (const { name, value } of fresh.attributes) if (old.getAttribute(name) !== value) old.setAttribute(name, value);
  patchChildren(old, fresh, isHeld);
}
