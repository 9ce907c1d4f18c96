// Draws the figures that the server describes, and passes zooming, hovering and dragging on.
const byId = (id) => document.getElementById(id);
const resizing = new ResizeObserver((entries) => entries.forEach(({ target }) => hasNewSize(target) && Plotly.Plots.resize(target)));
const hasNewSize = (plot) => plot.offsetParent && plot.drawnSize !== (plot.drawnSize = `${plot.clientWidth} ${plot.clientHeight}`);
let wantedCycle = null, fetchingLoop = false;

export function drawPlots() {
  const specs = [...document.querySelectorAll("script[data-plot]")];
  return Promise.all(specs.map((spec) => draw(byId(spec.dataset.plot), JSON.parse(spec.textContent))));
}

async function draw(plot, { data, layout }) {
  const isNew = !plot.data, isHistory = plot.id === "history";
  const config = { displayModeBar: false, showTips: false, doubleClick: isHistory ? "autosize" : "reset", edits: { shapePosition: isHistory } };
  hasNewSize(plot);
  await Plotly.react(plot, data, { ...layout, autosize: true }, config);
  if (plot.id === "loop") byId("cycle").value = JSON.parse(byId("cycle").dataset.cycles).indexOf(layout.meta.cycle);
  plot.hasProposal = false;
  if (isHistory) showProposal();
  if (!isNew) return;
  resizing.observe(plot);
  plot.on("plotly_click", ({ points: [point] }) => point.customdata && dispatchEvent(new CustomEvent("open-page", { detail: point.customdata })));
  if (!isHistory) return;
  plot.on("plotly_hover", ({ xvals, points }) => showLoop(Math.round(xvals?.[0] ?? points[0].x)));
  plot.on("plotly_relayout", (change) => {
    const moved = Object.keys(change).find((key) => /^shapes\[\d+\]\.x0$/.test(key));
    if (moved) dropLife(plot, Number(moved.match(/\d+/)[0]));
    else if ("xaxis.autorange" in change) zoom(null);
    else if (Object.keys(change).some((key) => key.startsWith("xaxis.range"))) zoom(plot.layout.xaxis.range);
  });
}

// Draws a figure from the server, unless the user has gone to another specimen meanwhile.
async function redraw(id, query) {
  const address = location.href, response = await fetch(`specimens/${id}?${query}`);
  const figure = response.ok && (await response.json());
  if (figure && address === location.href && byId(id)) await draw(byId(id), figure);
}

function zoom(range) {
  const query = new URLSearchParams({ name: new URLSearchParams(location.search).get("name"), ...(range && { from: range[0], to: range[1] }) });
  history.replaceState(null, "", `?${query}`);
  return redraw("history", query);
}

async function showLoop(cycle) {
  wantedCycle = cycle;
  if (fetchingLoop || !byId("loop")) return;
  fetchingLoop = true;
  await redraw("loop", `${location.search.slice(1)}&cycle=${cycle}`).finally(() => (fetchingLoop = false));
  if (wantedCycle !== cycle) showLoop(wantedCycle);
}

function dropLife(plot, index) {
  const { name, x0, x1, y0 } = plot.layout.shapes[index];
  const cycles = Math.max(1, Math.round(y0 === 0 && x0 !== x1 ? x1 : x0)); // Plotly lets one end be moved alone
  proposeLife(name, cycles).reason.focus();
  showProposal();
  showLoop(cycles);
}

// Puts each line where it would be if the form were saved.
function showProposal() {
  const plot = byId("history"), { kind, criterion, cycles } = byId("correct").elements;
  const typed = kind.value === "life" && Number(cycles.value);
  if (!plot?.layout || !(typed || plot.hasProposal)) return;
  plot.hasProposal = Boolean(typed);
  for (const shape of plot.layout.shapes) {
    const lane = plot.layout.meta[shape.name], x = (["", shape.name].includes(criterion.value) && typed) || lane.cycles;
    Object.assign(shape, { x0: x, x1: x, y0: 0, y1: lane.top });
  }
  Plotly.redraw(plot);
}

function proposeLife(criterion, cycles) {
  const fields = byId("correct").elements;
  [fields.kind.value, fields.criterion.value, fields.cycles.value] = ["life", criterion, cycles];
  return fields;
}

addEventListener("click", ({ target: { dataset } }) => {
  if (dataset?.zoom) zoom(JSON.parse(dataset.zoom));
  if (!dataset?.criterion) return;
  proposeLife(dataset.criterion, dataset.cycles).cycles.select();
  showProposal();
});
addEventListener("input", ({ target }) => {
  if (target.id === "cycle") showLoop(JSON.parse(target.dataset.cycles)[target.value]);
  if (target.name === "kind") {
    target.form.elements.cycles.value = "";
    target.form.elements[["life", "fracture"].includes(target.value) ? "cycles" : "reason"].focus();
  }
  if (["kind", "criterion", "cycles"].includes(target.name) && target.form.id === "correct") showProposal();
});
