// The server renders every page. This file swaps them in without loading Plotly again, and watches for changes.
import { drawPlots } from "./plots.js";

const POLL_MILLISECONDS = 1000, MAX_FAILED_POLLS = 10;
const all = (selector, parent = document) => [...parent.querySelectorAll(selector)];
const page = () => document.getElementById("page");
const typedText = (field) => (field.type !== "checkbox" || field.checked ? field.value : "");
const isChanged = (field) => "saved" in field.dataset && typedText(field) !== field.dataset.saved;
const unsavedFields = () => all("[data-saved]").filter(isChanged);
const isEditing = () => unsavedFields().length || document.querySelector(":checked:is([name=kind], [name=file]), input:not([type=checkbox], [type=range]):focus, select:focus");
const mayLeave = (form) => unsavedFields().every((field) => field.form === form) || confirm("Discard your unsaved changes?");
let latest = 0, busy = false, pointerIsDown = false;

async function load(url, { body, quietly } = {}) {
  const turn = ++latest;
  busy = true;
  document.body.classList.toggle("busy", !quietly);
  try {
    const response = await fetch(url, body && { method: "POST", body });
    const next = new DOMParser().parseFromString(await response.text(), "text/html");
    if (turn !== latest || (quietly && (isEditing() || pointerIsDown))) return;
    const isSameScreen = new URL(response.url).pathname === location.pathname;
    if (response.url !== location.href) history[quietly ? "replaceState" : "pushState"](null, "", response.url);
    document.title = next.title;
    await swap(next.getElementById("page"), isSameScreen, quietly);
  } catch (error) {
    if (!quietly) document.getElementById("offline")?.removeAttribute("hidden");
    console.warn(error);
  } finally {
    if (turn === latest) document.body.classList.toggle("busy", (busy = false));
  }
}

function swap(next, isSameScreen, quietly) {
  const old = page(), twin = (element) => next.querySelector(`#${CSS.escape(element.id)}`);
  const scrolled = isSameScreen ? all("[id]", old).filter((each) => each.scrollTop || each.scrollLeft) : [];
  const positions = scrolled.map((each) => [twin(each), each.scrollLeft, each.scrollTop]);
  for (const plot of all(".js-plotly-plot", old)) twin(plot) ? twin(plot).replaceWith(plot) : Plotly.purge(plot);
  for (const part of all("[data-fragment]", old)) if (twin(part)?.dataset.fragment === part.dataset.fragment) twin(part).replaceWith(part);
  if (quietly) for (const details of all("details[open][id]", old)) twin(details)?.setAttribute("open", "");
  old.replaceWith(next);
  for (const [element, left, top] of positions) element?.scrollTo(left, top);
  return activate(quietly);
}

function activate(quietly) {
  markChanges();
  if (!quietly) {
    document.querySelector(".list [aria-current]")?.scrollIntoView({ block: "nearest" });
    if (unsavedFields().length || isEditing()) document.querySelector("[aria-invalid]")?.focus();
  }
  for (const part of all("[data-fragment]")) {
    const turn = (part.turn = latest);
    part.classList.add("stale");
    fetch(part.dataset.fragment).then(async (response) => {
      const html = response.ok ? await response.text() : "";
      if (part.turn !== turn) return;
      part.innerHTML = html;
      part.classList.remove("stale");
    }, console.warn);
  }
  return drawPlots();
}

function markChanges() {
  for (const field of all("[data-saved]")) field.classList.toggle("changed", isChanged(field));
}

async function poll(failures = 0) {
  const current = page();
  if (!current.dataset.status) return;
  try {
    const status = await (await fetch(current.dataset.status)).json();
    failures = 0;
    if (current === page() && !busy) {
      document.getElementById("offline").hidden = true;
      document.getElementById("activity").textContent = status.activity;
      if (isEditing()) document.getElementById("changed").hidden = status.version === current.dataset.version;
      else if (status.stamp !== current.dataset.stamp && !pointerIsDown) await load(location.href, { quietly: true });
    }
  } catch {
    document.getElementById("offline")?.removeAttribute("hidden");
    if (++failures > MAX_FAILED_POLLS) return; // a new start has a new address
  }
  setTimeout(poll, POLL_MILLISECONDS, failures);
}

addEventListener("click", (event) => {
  document.getElementById(event.target.dataset?.reveal)?.scrollIntoView({ behavior: "smooth" });
  const link = event.target.closest("a[href]:not([target], [download])");
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  if ("discard" in link.dataset) load(location.href);
  else if (mayLeave()) load(link.href);
});

addEventListener("submit", (event) => {
  event.preventDefault();
  const form = event.target, values = new URLSearchParams(new FormData(form, event.submitter));
  if (form.method === "get") return load(`?${values}`);
  if (document.body.classList.contains("busy") || !mayLeave(form)) return;
  // Only changed fields are sent, so a form never writes back a value that it merely showed.
  for (const field of form.elements) if (field.name?.startsWith("[") && !isChanged(field)) values.delete(field.name);
  load(location.href, { body: values });
});

addEventListener("keydown", (event) => {
  const isTyping = event.target.matches("input, select") && event.key !== "Escape";
  if (isTyping || event.ctrlKey || event.metaKey || event.altKey) return;
  const target = document.querySelector(`[data-key~="${CSS.escape(event.key)}" i]`);
  if (!target) return;
  event.preventDefault();
  if (!(event.repeat && target.form)) target.click();
});

for (const type of ["input", "change"]) addEventListener(type, (event) => "saved" in event.target.dataset && event.target.classList.toggle("changed", isChanged(event.target)));
addEventListener("change", (event) => "immediate" in (event.target.form?.dataset ?? {}) && event.target.form.requestSubmit());
addEventListener("pointerdown", () => (pointerIsDown = true), true);
addEventListener("pointerup", () => (pointerIsDown = false), true);
addEventListener("pointermove", (event) => (pointerIsDown = event.buttons > 0), true);
addEventListener("popstate", () => load(location.href));
addEventListener("open-page", (event) => load(event.detail));
addEventListener("beforeunload", (event) => unsavedFields().length && event.preventDefault());
activate();
setTimeout(poll, POLL_MILLISECONDS);
