// Runs in the page before each of a test's scripts.

const tidy = (text) => (text ?? "").replace(/\s+/g, " ").trim();

const texts = (selector) => [...document.querySelectorAll(selector)].map((found) => tidy(found.innerText));

const callDesk = (name, args) =>
  window.__TAURI_INTERNALS__.invoke("call", { name, args }).catch((error) => {
    throw new Error(error.message ?? error);
  });

// What a person could reach: an open menu or dialog covers the rest.
function named(selector, name, nameOf) {
  const scope = document.querySelector("[role=menu]") ?? [...document.querySelectorAll("dialog[open]")].pop();
  const usable = [...(scope ?? document).querySelectorAll(selector)].filter(
    (found) => !found.disabled && found.getClientRects().length > 0,
  );
  const names = usable.map((found) => tidy(found.getAttribute("aria-label") ?? nameOf(found)));
  const tests = [(shown) => shown === name, (shown) => shown.startsWith(name), (shown) => shown.includes(name)];
  return usable[tests.map((test) => names.findIndex(test)).find((index) => index >= 0)] ?? null;
}

const labelOf = (input) => input.labels?.[0]?.innerText;

const control = (name) =>
  named("button, a, summary, [role=option], [type=checkbox], [type=radio]", name, (found) => labelOf(found) ?? found.innerText);

const field = (label) => named("input, textarea, select", label, labelOf);

// The display's memory is a few frames behind the page.
async function paint(theme) {
  document.documentElement.dataset.theme = theme;
  for (const _ of Array(20)) await new Promise(requestAnimationFrame);
}

async function seriousFaults() {
  const root = document.documentElement.dataset;
  const chosen = root.theme;
  const faults = [];
  for (const [theme, options] of [["light", {}], ["dark", { runOnly: ["color-contrast"] }]]) {
    root.theme = theme;
    const { violations } = await window.axe.run(document, { resultTypes: ["violations"], ...options });
    for (const { id, nodes } of violations.filter(({ impact }) => ["serious", "critical"].includes(impact))) {
      faults.push(...nodes.map((node) => `${theme}: ${id}: ${node.html.slice(0, 160)}: ${node.failureSummary}`));
    }
  }
  root.theme = chosen;
  return faults;
}
