// The page around the viewer: the list, its filter, and the keyboard.
"use strict";

const links = all("nav a", HTMLAnchorElement);
const sections = all("main section", HTMLElement);
const filter = all("#filter", HTMLInputElement)[0];
const pairChoice = all("#pair", HTMLSelectElement)[0];

const EDITS_ABOVE = 3;

/** @type {Record<string, Spot | undefined>} */
const ARROWS = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};

/** @type {View[]} */
let views = [];
let current = -1;

/** @param {number} chosen */
function select(chosen) {
  if (chosen === current || chosen >= links.length) return;
  current = chosen;
  sections.forEach((section, index) => {
    section.hidden = index !== chosen;
    links[index].ariaCurrent = index === chosen ? "true" : null;
    // Tab passes through the list in one stop; j and k move within it.
    links[index].tabIndex = index === chosen ? 0 : -1;
  });
  links[chosen].scrollIntoView({ block: "nearest" });

  views = JSON.parse(sections[chosen].dataset.views ?? "[]");
  const name = (/** @type {View} */ view) =>
    `${view.pictures.map((picture) => picture.label).join(" | ")}: ${view.difference?.count ?? 0} differ`;
  pairChoice.replaceChildren(...views.map((view) => new Option(name(view))));
  pairChoice.hidden = views.length < 2;
  const edits = all(`#${sections[chosen].id} .edits button`, HTMLButtonElement);
  void viewer.show(views[0] ?? null, edits.map((edit) => JSON.parse(edit.dataset.outlines ?? "{}")));
}

/** A gallery's list shows each image, which a page that stands alone holds only once. */
function addThumbnails() {
  sections.forEach((section, index) => {
    const still = section.querySelector(".stills img");
    if (still) links[index].prepend(still.cloneNode());
  });
}

/**
 * The images must show without scrolling, so only the first few edits stay above them.
 * @param {HTMLElement} section
 */
function moveLongDetailsDown(section) {
  const list = section.querySelector(".details > .edits");
  if (!list || list.children.length <= EDITS_ABOVE + 1) return;
  const later = Object.assign(document.createElement("div"), { className: "details later" });
  const rest = later.appendChild(Object.assign(document.createElement("ol"), { className: "edits" }));
  rest.append(...[...list.children].slice(EDITS_ABOVE));
  while (list.nextSibling) later.append(list.nextSibling);
  list.after(Object.assign(document.createElement("p"), { textContent: "The other edits are below the images." }));
  section.append(later);
}

function selectFromAddress() {
  select(Math.max(links.findIndex((link) => link.hash === location.hash), 0));
}

/** @returns {HTMLAnchorElement[]} */
function shownLinks() {
  return links.filter((link) => !link.parentElement?.hidden);
}

/** @param {1 | -1} direction */
function stepThroughList(direction) {
  const shown = shownLinks();
  const next = shown[shown.indexOf(links[current]) + direction];
  if (!next) return;
  select(links.indexOf(next));
  location.replace(next.hash);
  next.focus();
}

function applyFilter() {
  const words = filter.value.toLowerCase().split(/\s+/);
  for (const link of links) {
    const text = link.textContent.toLowerCase();
    if (link.parentElement) link.parentElement.hidden = !words.every((word) => text.includes(word));
  }
  const shown = shownLinks();
  all("#shown", HTMLElement)[0].textContent = `${shown.length} of ${links.length} shown`;
  if (shown.length > 0 && !shown.includes(links[current])) select(links.indexOf(shown[0]));
}

/**
 * @param {KeyboardEvent} event
 * @returns {boolean} whether the key was taken
 */
function handleKey({ key, target, shiftKey }) {
  if (target === filter) {
    if (key === "Enter") links[current]?.focus();
    return key === "Enter";
  }
  const arrow = ARROWS[key];
  const isInList = target instanceof HTMLAnchorElement;
  const button = all("[data-key]", HTMLButtonElement).find((one) => one.dataset.key === (key === "=" ? "+" : key));
  if (key === "j" || (isInList && key === "ArrowDown")) stepThroughList(1);
  else if (key === "k" || (isInList && key === "ArrowUp")) stepThroughList(-1);
  else if (key === "/") filter.select();
  else if (button?.checkVisibility()) button.click();
  else if (arrow && !viewer.root.hidden && target !== viewer.swipe && target !== pairChoice) {
    const stride = shiftKey ? 10 : 1;
    viewer.moveCursor({ x: arrow.x * stride, y: arrow.y * stride });
  } else return false;
  return true;
}

/** @type {Record<string, () => void>} */
const ACTIONS = {
  "#zoom-in": () => viewer.zoomBy(1),
  "#zoom-out": () => viewer.zoomBy(-1),
  "#fit": () => viewer.fit(),
  "#change": () => viewer.goToChange(),
  "#first": () => viewer.goToDifference(),
};
for (const [selector, action] of Object.entries(ACTIONS)) all(selector, HTMLElement)[0].addEventListener("click", action);
for (const button of all("#modes button", HTMLButtonElement)) {
  button.addEventListener("click", () => viewer.setMode(button.dataset.mode ?? "side"));
}
for (const section of sections) {
  section.querySelectorAll(".edits li").forEach((edit, index) => edit.addEventListener("click", () => viewer.goToEdit(index)));
  moveLongDetailsDown(section);
}
links.forEach((link, index) => link.addEventListener("click", () => select(index)));
pairChoice.addEventListener("change", () => void viewer.show(views[pairChoice.selectedIndex]));
filter.addEventListener("input", applyFilter);
addEventListener("hashchange", selectFromAddress);
addEventListener("keydown", (event) => {
  if (!event.ctrlKey && !event.metaKey && !event.altKey && handleKey(event)) event.preventDefault();
});

if (document.body.classList.contains("render")) addThumbnails();
selectFromAddress();
applyFilter();
