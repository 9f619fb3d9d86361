// Explores the data that BatchPage writes. Users' text only ever enters the page as text nodes and attributes.
const ROWS_ON_A_PAGE = 25;
const ROWS_IN_PRINT = 500;
const MOST_CHOICES = 500;
const MOST_ITEMS = 32;
/** A normal value lies so many deviations from the median once in 16,000 times. */
const UNUSUAL = 4;

const $ = (selector) => document.querySelector(selector);
const grouped = (count) => String(count).replace(/\B(?=(\d{3})+$)/g, ",");
const counted = (count) => `${grouped(count)} curve${count === 1 ? "" : "s"}`;
const collator = new Intl.Collator("en", { numeric: true });

/** Attributes that are functions listen for the event of their name. */
function make(tag, attributes = {}, ...children) {
  const element = /^(svg|path|text)$/.test(tag)
    ? document.createElementNS("http://www.w3.org/2000/svg", tag)
    : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else element.setAttribute(name, value);
  }
  element.append(...children);
  return element;
}

// Numbers, dates and times

const SECONDS_IN = { DATE: 86400, DATE_TIME: 1, INSTANT: 1, TIME_OF_DAY: 1 };

function format(value, axis, digits = 4) {
  if (value == null) return "";
  if (axis === "TIME_OF_DAY") {
    const size = Math.abs(value);
    const hours = String(Math.floor(size / 3600)).padStart(2, "0");
    return (value < 0 ? "-" : "") + hours + new Date(Math.round(1000 * size)).toISOString().slice(13).replace(/(\.000)?Z/, "");
  }
  const date = new Date(Math.round(1000 * SECONDS_IN[axis] * value));
  if (!isNaN(date)) return date.toISOString().replace(/(T00:00:00)?\.000Z|Z/, "").replace("T", " ");
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e15)) return value.toExponential(digits - 1);
  return Number.isInteger(value) || size >= 10 ** digits ? String(Math.round(value)) : value.toPrecision(digits);
}

function parse(text, axis) {
  const clock = /^(-?)(\d+):(\d+)(?::([\d.]+))?$/.exec(text);
  if (clock && axis === "TIME_OF_DAY") return (clock[1] ? -1 : 1) * (3600 * clock[2] + 60 * clock[3] + Number(clock[4] ?? 0));
  if (axis === "NUMBER") return Number(text);
  const zone = /[T ][\d:.]+$/.test(text) ? "Z" : "";
  return /^\d{4}-\d\d/.test(text) ? Date.parse(text.replace(" ", "T") + zone) / 1000 / SECONDS_IN[axis] : NaN;
}

// The batch

const data = JSON.parse($("#data").textContent);
const advice = new Map(data.advice);
const curves = data.kinds.flatMap((kind) =>
  kind.curves.map(([id, keys, labels, axis, values, [score, oddIn], drawing]) => {
    const named = (prefix) => labels.filter((label) => label.startsWith(prefix)).map((label) => label.slice(prefix.length));
    const [status] = named("status ");
    const broken = named("broken_limit ");
    const warnings = named("warning ");
    if (warnings.length === 0 && status === "ok") labels.push("warning none");
    const fails = status !== "ok" || broken.length > 0;
    const standsFor = kind.count / kind.curves.length;
    return { id, keys, labels, axis, values, score, oddIn, drawing, status, broken, warnings, fails, standsFor };
  }),
);
curves.sort((a, b) => b.fails - a.fails || (b.score ?? -1) - (a.score ?? -1) || collator.compare(a.id, b.id));

const labelsOf = (wanted) => data.labels.filter(([kind]) => kind === wanted);
const total = labelsOf("curves")[0]?.[2] ?? 0;
const isSample = curves.length < total;
const limits = labelsOf("broken_limit").map(([, text]) => /^(.*)=(.*)$/.exec(text).slice(1));

const measures = data.spreads.map(([name, axis, , , deviation, [least, , median, , most]]) => {
  const index = data.measures.indexOf(name);
  const of = ({ values: { [index]: own = [] } }) => (own.includes(null) ? own.filter((value) => value !== null) : own);
  // Values that differ only far along need more digits.
  const digits = Math.min(15, Math.max(4, deviation > 0 ? 2 + Math.ceil(Math.log10(Math.abs(median) / deviation)) : 0));
  const isWhole = (value) => Math.abs(Math.round(value) - value) <= 1e-12 * Math.abs(value);
  const isExact = (decimals) => curves.every((curve) => of(curve).every((value) => isWhole(value * 10 ** decimals)));
  const decimals = axis === "NUMBER" ? [0, 1, 2, 3].find(isExact) : undefined;
  const figure = (value, curve) => (decimals === undefined ? format(value, axis === "NUMBER" ? axis : curve.axis, digits) : value.toFixed(decimals));
  const text = (curve) => of(curve).slice(0, MOST_ITEMS).map((value) => figure(value, curve)).join(", ") + (of(curve).length > MOST_ITEMS ? ", …" : "");
  const ends = limits.filter(([field]) => field === name).flatMap(([, range]) => range.split("..")).filter(Boolean);
  const isMinor = /^(n|dropped|log_likelihood|bic|level.*|piece_.*|noise_.*)$/.test(name);
  const rank = ends.length ? 0 : /^(length|changes)$/.test(name) ? 1 : (isMinor ? 3 : 2) + (least === most ? 2 : 0);
  return { name, axis, digits, of, text, rank, limits: ends.map((end) => parse(end, axis)) };
});
const foremost = measures.toSorted((a, b) => a.rank - b.rank);

/** Each reads its control, and gives a test of whether a curve gets through. */
const filters = [];
let matching = curves;
let picked;
let page = 0;

// Filters by label and by key

function addLabelFilter(kind) {
  const counts = labelsOf(kind).map(([, name, count]) => [name, grouped(count)]);
  if (counts.every(([name]) => name === "ok")) return;
  if (kind === "warning") counts.push(["none", ""]);
  const buttons = counts.map(([name, count]) => {
    const click = () => {
      button.ariaPressed = button.ariaPressed !== "true";
      refresh();
    };
    const title = advice.get(name) ?? "";
    const button = make("button", { type: "button", "aria-pressed": false, value: `${kind} ${name}`, title, click }, `${name} `, make("b", {}, count));
    return button;
  });
  const heading = kind.replace("_", " ");
  $("#labels").append(make("span", { role: "group", "aria-label": heading }, heading, ...buttons));
  filters.push(() => {
    const wanted = buttons.filter((button) => button.ariaPressed === "true").map((button) => button.value);
    return (curve) => wanted.length === 0 || wanted.some((label) => curve.labels.includes(label));
  });
}

function containing(input, textOf) {
  return () => {
    const part = input.value.toLowerCase();
    return (curve) => textOf(curve).toLowerCase().includes(part);
  };
}

function addKeyFilter(name, k) {
  const cell = (curve) => curve.keys[k] ?? "";
  const choices = [...new Set(curves.map(cell))];
  const isFew = choices.length <= MOST_CHOICES;
  if (!isFew && curves.every((curve) => cell(curve) === curve.id)) return;
  const control = isFew
    ? make("select", {}, ...["all", ...choices.sort(collator.compare)].map((choice) => make("option", {}, choice || "(empty)")))
    : make("input", { type: "search", placeholder: "part of a value" });
  $("#keys").append(make("label", {}, `${name} `, control));
  filters.push(isFew ? () => (curve) => control.selectedIndex < 1 || cell(curve) === choices[control.selectedIndex - 1] : containing(control, cell));
}

// Histograms

/** Far outliers share the end bins. Values on a grid get bins that hold the same number of its points. */
function binsFor(sorted, marks) {
  const quantile = (share) => sorted[Math.round(share * (sorted.length - 1))];
  const reach = 2 * (quantile(0.9) - quantile(0.1)) || Infinity;
  const near = marks.filter((mark) => mark > quantile(0.1) - 2 * reach && mark < quantile(0.9) + 2 * reach);
  const low = Math.min(Math.max(sorted[0], quantile(0.1) - reach), ...near);
  const high = Math.max(Math.min(sorted.at(-1), quantile(0.9) + reach), ...near);
  const gaps = sorted.map((value, i) => value - sorted[i - 1]).filter((gap) => gap > 1e-6 * (high - low));
  const grid = gaps.reduce((a, b) => Math.min(a, b), high - low) || Math.abs(low) / 100 || 1;
  const step = grid * Math.max(1, Math.ceil((high - low) / grid / Math.min(40, 5 + Math.sqrt(sorted.length))));
  const start = sorted[0] - grid * (Math.round((sorted[0] - low) / grid) + 0.5);
  return { low, high, start, step, count: Math.floor((high - start) / step) + 1 };
}

class Histogram {
  static WIDTH = 240;
  static TOP = 18;
  static BASE = 100;

  constructor(measure) {
    const options = measures.map((each) => make("option", each === measure ? { selected: "" } : {}, each.name));
    const input = () => this.ends.forEach((end) => (end.value = ""));
    this.choice = make("select", { "aria-label": "Measure of a histogram", input }, ...options);
    this.ends = ["from", "to"].map((placeholder) => make("input", { placeholder }));
    this.svg = make("svg", {
      viewBox: `0 0 ${Histogram.WIDTH} 120`,
      role: "slider",
      tabindex: 0,
      pointerdown: (event) => this.press(event),
      pointermove: (event) => this.drag(event),
      pointerup: (event) => this.release(event),
      pointercancel: () => (this.pressed = undefined),
      keydown: (event) => this.step(event),
    });
    $("#histograms").append(make("div", {}, this.choice, this.svg, make("div", { class: "range" }, ...this.ends)));
    filters.push(() => this.filter());
  }

  get measure() {
    return measures[this.choice.selectedIndex];
  }

  /** As with a limit, the ends are included, to twelve digits. One item of a list is enough. */
  filter() {
    const { name, axis, of } = this.measure;
    const [low, high] = this.ends.map((end, upper) => {
      const value = end.value.trim() ? parse(end.value.trim(), axis) : undefined;
      end.ariaInvalid = Number.isNaN(value);
      end.ariaLabel = `${name} ${end.placeholder}`;
      return (upper ? 1 : -1) * (isNaN(value) ? Infinity : 1e-12 * Math.abs(value)) + (value || 0);
    });
    this.holds = (value) => value >= low && value <= high;
    return (curve) => (low === -Infinity && high === Infinity) || of(curve).some(this.holds);
  }

  count() {
    const { of, limits } = this.measure;
    const matches = new Set(matching);
    this.all = [];
    for (const curve of curves) for (const value of of(curve)) if (this.holds(value)) this.all.push({ curve, value });
    this.all.sort((a, b) => a.value - b.value);
    this.points = this.all.filter(({ curve }) => matches.has(curve));
    this.bins = this.all.length ? binsFor(this.all.map(({ value }) => value), limits.filter(this.holds)) : undefined;
  }

  draw() {
    const { WIDTH, TOP, BASE } = Histogram;
    const { name, axis, digits, of, text, limits } = this.measure;
    const label = (x, y, words, anchor = "") => make("text", { x, y, class: anchor }, words);
    this.svg.ariaLabel = `Curves in order of ${name}`;
    this.svg.ariaValueMax = this.points.length;
    this.svg.ariaValueNow = this.points.findIndex(({ curve }) => curve === picked) + 1;
    this.svg.ariaValueText = picked ? `${picked.id}: ${text(picked)}` : "none";
    if (!this.bins) return this.svg.replaceChildren(label(WIDTH / 2, 60, "No values", "middle"));
    const { low, high, start, step, count } = this.bins;
    const x = (value) => ((Math.min(Math.max(value, low), high) - start) / (step * count)) * WIDTH;
    const heights = (points) => {
      const sums = Array(count).fill(0);
      for (const { curve, value } of points) sums[Math.min(count - 1, Math.floor((x(value) / WIDTH) * count))] += curve.standsFor;
      return sums;
    };
    const tallest = Math.max(...heights(this.all));
    const width = WIDTH / count;
    const bar = (sum, bin) => (sum ? `M${bin * width + 0.4} ${BASE}v${-Math.max(1.5, (sum / tallest) * (BASE - TOP))}h${width - 0.8}V${BASE}Z` : "");
    const bars = (style, points) => make("path", { class: style, d: heights(points).map(bar).join("") });
    const marks = (style, values, shape) => make("path", { class: style, d: values.map((value) => `M${x(value)} ${BASE}V${TOP}${shape}`).join("") });
    this.brush = make("path", { class: "span" });
    this.svg.replaceChildren(
      bars("all", this.all),
      bars("matching", this.points),
      bars("failing", this.points.filter(({ curve }) => curve.fails)),
      make("path", { class: "axis", d: `M0 ${BASE}H${WIDTH}` }),
      marks("limit", limits.filter((limit) => limit >= low && limit <= high), "v-6"),
      marks("here", picked ? of(picked).filter(this.holds) : [], "l-3 -4h6l-3 4"),
      label(WIDTH, 10, `tallest bar ${isSample ? `about ${grouped(Math.round(tallest.toPrecision(2)))}` : grouped(tallest)}`, "end"),
      label(0, 115, (this.all[0].value < low ? "≤ " : "") + this.edge(low, axis, digits)),
      label(WIDTH, 115, (this.all.at(-1).value > high ? "≥ " : "") + this.edge(high, axis, digits), "end"),
      this.brush,
    );
  }

  edge(value, axis, digits) {
    if (axis === "NUMBER") return String(Number(format(value, axis, digits)));
    return format(this.bins.step < 1 ? value : Math.round(value), axis);
  }

  across(event) {
    return new DOMPoint(event.clientX, event.clientY).matrixTransform(this.svg.getScreenCTM().inverse()).x;
  }

  press(event) {
    if (!this.bins || event.button !== 0) return;
    this.pressed = this.across(event);
    if (event.isTrusted) this.svg.setPointerCapture(event.pointerId);
  }

  drag(event) {
    if (this.pressed !== undefined) this.brush.setAttribute("d", `M${this.pressed} ${Histogram.TOP}H${this.across(event)}V${Histogram.BASE}H${this.pressed}Z`);
  }

  release(event) {
    if (this.pressed === undefined) return;
    const pixels = [this.pressed, this.across(event)].sort((a, b) => a - b);
    this.pressed = undefined;
    const { low, high, start, step, count } = this.bins;
    const [from, to] = pixels.map((pixel) => start + (pixel / Histogram.WIDTH) * step * count);
    if (pixels[1] - pixels[0] < 4) {
      const distance = ({ value }) => Math.abs(Math.min(Math.max(value, low), high) - from);
      if (this.points.length) pick(this.points.reduce((a, b) => (distance(b) < distance(a) ? b : a)).curve);
      return;
    }
    // To drag past an end takes in the outliers there.
    const { axis, digits } = this.measure;
    if (from > low) this.ends[0].value = this.edge(from, axis, digits);
    if (to < high) this.ends[1].value = this.edge(to, axis, digits);
    refresh();
  }

  step(event) {
    const order = [...new Set(this.points.map(({ curve }) => curve))];
    const leap = Math.ceil(order.length / 20);
    move(event, order, { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1, PageDown: -leap, PageUp: leap });
  }
}

/** Picks another curve of some order, if the key is one that moves. */
function move(event, order, steps) {
  const step = { Home: -Infinity, End: Infinity, ...steps }[event.key];
  if (step === undefined || order.length === 0 || event.altKey || event.metaKey) return;
  event.preventDefault();
  pick(order[Math.min(Math.max(order.indexOf(picked) + step, 0), order.length - 1)]);
}

// The table

const textColumn = (name, text, more) => ({ name, text, order: (curve) => text(curve) || undefined, shown: true, ...more });
const columns = [
  textColumn("curve", (curve) => curve.id),
  ...data.keys.map((name, k) => textColumn(name, (curve) => curve.keys[k] ?? "", { shown: curves.some((curve) => curve.keys[k] !== curve.id) })),
  textColumn("verdict", (curve) => (curve.status !== "ok" ? curve.status : curve.fails ? "fail" : limits.length ? "pass" : ""), {
    isBad: (curve) => curve.fails,
    shown: limits.length > 0 || curves.some((curve) => curve.fails),
  }),
  { name: "unusual", text: (curve) => curve.score?.toFixed(1) ?? "", order: (curve) => curve.score, isBad: (curve) => curve.score > UNUSUAL, numeric: true, shown: true },
  ...foremost.map(({ name, text, of, rank }, place) => ({
    name,
    text,
    order: (curve) => of(curve)[0],
    isBad: (curve) => curve.broken.some((limit) => limit.startsWith(`${name}=`)),
    numeric: true,
    shown: rank === 0 || (rank < 3 && place < 8),
  })),
  textColumn("unusual\u00a0in", (curve) => (curve.score > UNUSUAL ? curve.oddIn : "")),
  textColumn("warnings", (curve) => curve.warnings.join(", "), { shown: labelsOf("warning").length > 0 }),
];
const sorting = { column: undefined, sign: 1 };

/** Empty cells come last either way. */
function sorted(some) {
  const { column, sign } = sorting;
  if (!column) return some;
  const compare = column.numeric ? (a, b) => a - b : collator.compare;
  return some
    .map((curve) => [column.order(curve), curve])
    .sort(([a], [b]) => (a === undefined || b === undefined ? (a === undefined) - (b === undefined) : sign * compare(a, b)))
    .map(([, curve]) => curve);
}

function drawHeadings() {
  const headings = columns.filter((column) => column.shown).map((column) => {
    const click = () => {
      sorting.sign = sorting.column === column ? -sorting.sign : column.name === "unusual" ? -1 : 1;
      sorting.column = column;
      headings.forEach((other) => other.removeAttribute("aria-sort"));
      heading.ariaSort = sorting.sign > 0 ? "ascending" : "descending";
      picked = undefined;
      refresh();
    };
    const heading = make("th", { scope: "col", class: column.numeric ? "n" : "" }, make("button", { click }, ...column.name.split(/(?<=_)(?=\D)/).flatMap((part) => [part, make("wbr")])));
    if (column === sorting.column) heading.ariaSort = sorting.sign > 0 ? "ascending" : "descending";
    return heading;
  });
  $("#curves thead").replaceChildren(make("tr", {}, ...headings));
}

function drawRows(first = page * ROWS_ON_A_PAGE, most = ROWS_ON_A_PAGE) {
  const body = $("#curves tbody");
  const hadFocus = body.contains(document.activeElement);
  const some = matching.slice(first, first + most);
  const rows = some.map((curve) => {
    const cells = columns.filter((column) => column.shown).map(({ text, numeric, isBad }) =>
      make("td", { class: `${numeric ? "n" : ""} ${isBad?.(curve) ? "bad" : ""}`, title: text(curve) }, text(curve)));
    return make("tr", { tabindex: curve === picked ? 0 : -1, "aria-selected": curve === picked, click: () => pick(curve) }, ...cells);
  });
  body.replaceChildren(...rows);
  if (hadFocus) rows[some.indexOf(picked)]?.focus();
  $("#pages span").textContent = some.length ? `${grouped(first + 1)} to ${grouped(first + some.length)}` : "";
  $("#previous").ariaDisabled = first === 0;
  $("#next").ariaDisabled = first + most >= matching.length;
  $("#printed").textContent = most === ROWS_IN_PRINT && matching.length > most ? `Only the first ${most} rows are printed.` : "";
}

function drawWholeBatch() {
  const row = (tag, name, cells) => make("tr", {}, make("th", {}, name), ...cells.map((cell) => make(tag, { class: "n" }, cell)));
  const isBinned = data.spreads.some((spread) => spread.at(-1) > 0);
  const headings = ["count", "mean", "sd", "min", "5%", "median", "95%", "max", ...(isBinned ? ["quantile error"] : [])];
  const rows = data.spreads.map(([name, axis, count, mean, deviation, quantiles, error], m) => {
    const figure = (value) => format(axis === "DATE" ? Math.round(value) : value, axis, measures[m].digits);
    const distance = (value) => format(value, "NUMBER") + (axis === "NUMBER" || value == null ? "" : axis === "DATE" ? " days" : " s");
    return row("td", name, [grouped(count), figure(mean), distance(deviation), ...quantiles.map(figure), ...(isBinned ? [distance(error)] : [])]);
  });
  $("#whole table").append(make("thead", {}, row("th", "measure", headings)), make("tbody", {}, ...rows));
  $("#whole").hidden = rows.length === 0;
}

// The picked curve

async function drawPicked(curve) {
  let html = "";
  if (curve) {
    const bytes = Uint8Array.from(atob(curve.drawing), (character) => character.charCodeAt(0));
    html = await new Response(new Response(bytes).body.pipeThrough(new DecompressionStream("deflate"))).text();
  }
  if (curve !== picked) return;
  // The text in a drawing was escaped when it was made.
  $("#picked").innerHTML = html || "<h2>No curve matches the filters.</h2>";
  const remark = (style, heading, words) => make("li", {}, make("b", { class: style }, heading), words);
  const remarks = make("ul", {},
    ...(curve?.broken ?? []).map((limit) => remark("bad", "Fails", ` the limit ${limit}`)),
    ...(curve?.score > UNUSUAL ? [remark("", "Unusual", ` in ${curve.oddIn}: ${curve.score.toFixed(1)} robust deviations from the batch's median.`)] : []),
    ...(curve?.warnings ?? []).map((warning) => remark("", warning, `: ${advice.get(warning)}.`)),
  );
  $("#picked").insertBefore(remarks, $("#picked pre"));
}

function pick(curve) {
  picked = curve;
  page = Math.max(0, Math.floor(matching.indexOf(curve) / ROWS_ON_A_PAGE));
  drawRows();
  histograms.forEach((histogram) => histogram.draw());
  drawPicked(curve);
}

function refresh() {
  const tests = filters.map((filter) => filter());
  matching = sorted(curves.filter((curve) => tests.every((test) => test(curve))));
  $("#count").textContent = `${matching.length < curves.length ? `${grouped(matching.length)} of ` : ""}${counted(curves.length)}${isSample ? " on this page" : ""}`;
  histograms.forEach((histogram) => histogram.count());
  pick(matching.includes(picked) ? picked : matching[0]);
}

// The start

const countOf = (kind, name) => labelsOf(kind).find((label) => label[1] === name)?.[2] ?? 0;
const failing = limits.length ? countOf("verdict", "fail") : total - countOf("status", "ok");
$("h1").textContent = counted(total) + (limits.length || failing ? `: ${grouped(failing)} ${limits.length ? "failed" : "not fitted"}` : "");
$("#legend").textContent = `Blue: the curves that match. ${failing ? "Dark red: those of them that fail. " : ""}Grey: the rest. ${limits.length ? "Dashed: limits. " : ""}Black: the picked curve.`;
if (isSample) {
  const listed = curves.filter((curve) => curve.fails).length;
  const ofFailing = listed < failing
    ? `Even the failing curves do not all fit: it has ${grouped(listed)} of the ${grouped(failing)}, mostly drawn at random. It also has`
    : failing ? `It has every failing curve,` : "It has";
  $("#left-out").hidden = false;
  $("#left-out").textContent = `This page has room for ${grouped(curves.length)} of the ${counted(total)}. ${ofFailing} the most unusual ones and a random sample of the rest. `
    + "The counts on the buttons are of the whole batch, and the histograms are weighted to estimate it. Use -o for a record of every curve.";
}
["verdict", "status", "broken_limit", "warning"].forEach(addLabelFilter);
filters.push(containing($("#search"), (curve) => curve.id));
data.keys.forEach(addKeyFilter);
const histograms = foremost.slice(0, 3).map((measure) => new Histogram(measure));
for (const column of columns.slice(1)) {
  const change = () => {
    column.shown = !column.shown;
    drawHeadings();
    drawRows();
  };
  $("#columns").append(make("label", {}, make("input", { type: "checkbox", ...(column.shown && { checked: "" }), change }), column.name));
}

$("#filters").addEventListener("input", refresh);
$("#filters").addEventListener("submit", (event) => event.preventDefault());
$("#filters").addEventListener("reset", (event) => {
  // The histograms keep their measures.
  event.preventDefault();
  document.querySelectorAll("#filters input").forEach((input) => (input.value = ""));
  document.querySelectorAll("#keys select").forEach((select) => (select.selectedIndex = 0));
  document.querySelectorAll("#labels button").forEach((button) => (button.ariaPressed = false));
  refresh();
});
$("#curves tbody").addEventListener("keydown", (event) =>
  move(event, matching, { ArrowUp: -1, ArrowDown: 1, PageUp: -ROWS_ON_A_PAGE, PageDown: ROWS_ON_A_PAGE }));
$("#previous").addEventListener("click", () => pick(matching[(page - 1) * ROWS_ON_A_PAGE] ?? picked));
$("#next").addEventListener("click", () => pick(matching[(page + 1) * ROWS_ON_A_PAGE] ?? picked));
addEventListener("beforeprint", () => drawRows(0, ROWS_IN_PRINT));
addEventListener("afterprint", () => drawRows());

drawHeadings();
drawWholeBatch();
refresh();
