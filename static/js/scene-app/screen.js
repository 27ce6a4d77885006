// Draws the scene app. Nothing here changes what is stored.

export const byId = (id) => document.getElementById(id);

export function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

const KINDS = { remains: "Remains", effect: "Effect", evidence: "Evidence", container: "Container", specimen: "Specimen" };
const TYPES = { find: "Find", photos: "Photographs", handover: "Handover", pass: "Searched" };
const STATES = { unsent: ["Not sent", "warning"], sent: ["Sent", "good"], kept: ["Sent: tell your OIC", "danger"] };
const CHECKED = { good: "Yes", warning: "Take care", danger: "No" };
const SENT_SHOWN = 40;

const line = (title, detail, end) => make("li", {}, make("div", {}, make("b", {}, title), make("p", {}, detail)), end);
const badge = (words, tone) => make("span", { className: `badge ${tone}` }, words);

export function say(words, tone = "good") {
  Object.assign(byId("notice"), { hidden: !words, textContent: words, className: `notice ${tone}` });
  if (words) scrollTo(0, 0);
}

export function show(name) {
  for (const view of document.querySelectorAll("[data-view]")) view.hidden = view.dataset.view !== name;
  for (const tab of byId("tabs").children) tab.ariaPressed = String(tab.dataset.show === name);
}

export const shown = () => document.querySelector("[data-view]:not([hidden])")?.dataset.view;

export function drawStatus(words, tone) {
  if (byId("status").textContent !== words) Object.assign(byId("status"), { textContent: words, className: `status ${tone}` });
}

export function drawBriefing(briefing) {
  byId("person").textContent = briefing.person;
  byId("exercise").hidden = !briefing.is_exercise;
  byId("tabs").hidden = false;
  for (const name of ["find", "photos", "pass"]) document.querySelector(`[data-show=${name}]`).hidden = !briefing.tags;
  for (const select of document.querySelectorAll("[data-options]")) {
    const options = briefing[select.dataset.options];
    if (select.dataset.drawn === JSON.stringify(options)) continue;
    const chosen = select.value;
    select.dataset.drawn = JSON.stringify(options);
    select.replaceChildren(select.options[0], ...options.map(([value, label]) => new Option(label, value, false, value === chosen)));
  }
  const cells = briefing.cells.map(([, label]) => label);
  byId("cells").replaceChildren(...[...new Set([...cells, ...briefing.addresses])].map((label) => new Option(label)));
  byId("assigned").textContent = cells.length ? `Your team's cells: ${cells.join("; ")}.` : "";
}

export function drawHeld(held) {
  const group = byId("held");
  if (group.dataset.drawn === JSON.stringify([...held])) return;
  group.dataset.drawn = JSON.stringify([...held]);
  const ticked = [...group.querySelectorAll(":checked")].map(({ value }) => value);
  const options = [...held].map(([value, kind]) => {
    const box = make("input", { type: "checkbox", name: "held", value, checked: ticked.includes(value) });
    return make("label", { className: "option" }, box, make("span", { className: "number" }, value), KINDS[kind] ?? "");
  });
  group.replaceChildren(...(options.length ? options : [make("p", { className: "muted" }, "Nothing, as far as this device knows.")]));
  byId("remains").replaceChildren(...[...held].filter(([, kind]) => kind === "remains").reverse().map(([number]) => new Option(number)));
}

// Offered and never filled in, since it may not hold for the next find. It is not stored, since it is not sealed.
export function offerPronouncement(words) {
  if (words) byId("pronouncements").replaceChildren(new Option(words));
}

export function drawLog(lines) {
  const recent = lines.filter(({ state }, index) => state !== "sent" || index >= lines.length - SENT_SHOWN).reverse();
  const rows = recent.map(({ type, number, cell, kind, at, photographs, state }) => {
    const when = new Date(at).toLocaleString([], { weekday: "short", hour: "2-digit", minute: "2-digit", hourCycle: "h23" });
    const parts = [KINDS[kind] ?? TYPES[type], when, photographs && `${photographs} ${photographs > 1 ? "photographs" : "photograph"}`];
    return line(number ?? cell, parts.filter(Boolean).join(" · "), badge(...STATES[state]));
  });
  byId("log").replaceChildren(...(rows.length ? rows : [make("li", { className: "muted" }, "Nothing has been logged on this device.")]));
}

export function drawChecks(results) {
  byId("checks").replaceChildren(...results.map(({ title, tone, words }) => line(title, words, badge(CHECKED[tone], tone))));
  byId("risk").hidden = !results.some(({ tone }) => tone === "warning") || results.some(({ tone }) => tone === "danger");
}

// Names and sizes only: a picture of remains is not shown unasked.
export function drawFiles(draft) {
  draft.form.querySelector("[data-taken]")?.replaceChildren(
    ...draft.files.map(({ id, name, size }, index) => {
      const remove = make("button", { type: "button", className: "button", onclick: () => draft.remove(id) }, "Remove");
      return line(`Photograph ${index + 1}`, `${name}, ${Math.ceil(size / 1024).toLocaleString()} kB`, remove);
    }),
  );
}

export function drawWay(form) {
  for (const part of form.querySelectorAll("[data-ways]")) part.hidden = !part.dataset.ways.split(" ").includes(form.way.value || "give");
}
