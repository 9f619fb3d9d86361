// Uses a report as a person would, and leaves what it saw in the page for ReportTest to read.
const all = (selector) => [...document.querySelectorAll(selector)];
const button = (text) => all("button").find((each) => each.textContent.startsWith(text));
const ids = () => all("#curves tbody td:first-child").map((cell) => cell.textContent).join(" ");
const key = (target, name) => target.dispatchEvent(new KeyboardEvent("keydown", { key: name, bubbles: true }));
const seen = [];

function type(control, text) {
  control.value = text;
  control.dispatchEvent(new Event("input", { bubbles: true }));
}

/** The id that heads the drawing, once an action has changed it. */
async function drawn(action) {
  await new Promise((resolve) => {
    new MutationObserver(resolve).observe(all("#picked")[0], { childList: true });
    action();
  });
  return all("#picked h2")[0].textContent.split(":")[0];
}

try {
  const first = await drawn(() => button("Clear").click());
  seen.push(`heading: ${all("h1")[0].textContent}`, `first: ${first}`);
  const histogram = all("#histograms svg")[0];
  seen.push(`origin: ${all("#origin code")[0].textContent}`);
  await drawn(() => all("#curves th button").find((each) => each.textContent === "length").click());
  seen.push(`sorted: ${ids()}`);
  seen.push(`row: ${await drawn(() => all("#curves tbody tr")[2].click())}`);
  seen.push(`dates: ${all("[aria-selected=true] td").map((cell) => cell.textContent).filter((text) => /^\d{4}-/.test(text))}`);
  seen.push(`charts: ${all("#picked svg text:not(.tick, .mark)").map((text) => text.textContent).join(" ")}`);
  all("#curves [tabindex='0']")[0].focus();
  seen.push(`down: ${await drawn(() => key(document.activeElement, "ArrowDown"))} ${document.activeElement.cells[0].textContent}`);
  seen.push(`end: ${await drawn(() => key(histogram, "End"))}`);
  const at = { clientX: histogram.getBoundingClientRect().left + 1 };
  seen.push(`histogram: ${await drawn(() => ["pointerdown", "pointerup"].forEach((name) => histogram.dispatchEvent(new PointerEvent(name, at))))}`);
  const filters = {
    verdict: () => button("fail").click(),
    warning: () => button("outliers").click(),
    key: () => type(all("#keys select").at(-1), all("#keys select").at(-1).options[1].value),
    range: () => all(".range input").slice(0, 2).forEach((end, upper) => type(end, upper ? "30" : "20")),
    search: () => type(all("#search")[0], "ONERROR"),
  };
  for (const [name, filter] of Object.entries(filters)) {
    button("Clear").click();
    filter();
    seen.push(`${name}: ${ids()}`);
  }
  seen.push(`markup: ${all("img").length} ${all("script").length}`);
} catch (problem) {
  seen.push(problem.stack);
}
document.body.dataset.seen = encodeURIComponent(seen.join("\n"));
