// Measures each framed report, and replaces this page by the faults found and a count of pages.

const SMALLEST_TEXT = 11;

const box = (element) => element.getBoundingClientRect();

function overlap(a, b) {
  const across = Math.min(a.right, b.right) - Math.max(a.left, b.left);
  const down = Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top);
  return across > 0 && down > 1;
}

function* faultsOfPicture(svg, view) {
  const frame = box(svg);
  const scale = frame.width / svg.viewBox.baseVal.width;
  const labels = [...svg.querySelectorAll("text")];
  for (const [index, label] of labels.entries()) {
    const [own, name] = [box(label), `"${label.textContent}"`];
    const size = scale * parseFloat(view.getComputedStyle(label).fontSize);
    if (size < SMALLEST_TEXT) yield `${name} is ${size} px high`;
    if (own.left < frame.left - 1 || own.right > frame.right + 1 || own.bottom > frame.bottom) {
      yield `${name} is cut off`;
    }
    for (const other of labels.slice(0, index)) {
      if (overlap(own, box(other))) yield `${name} overlaps "${other.textContent}"`;
    }
  }
}

function* faultsOfPage(page) {
  const root = page.documentElement;
  if (root.scrollWidth > root.clientWidth) yield "it scrolls sideways";
  if (page.scripts.length > 0) yield "it holds a script";
  if (page.body.firstElementChild.tagName !== "H1") yield "it does not open with the answer";
  for (const figure of page.querySelectorAll("figure")) {
    const shown = [...figure.querySelectorAll("svg")].filter((svg) => box(svg).width > 0);
    if (shown.length !== 1) yield `a figure shows ${shown.length} drawings`;
    for (const svg of shown) yield* faultsOfPicture(svg, page.defaultView);
  }
}

addEventListener("load", () => {
  const frames = [...document.querySelectorAll("iframe")];
  const faults = frames.flatMap(({ contentDocument: page, width }) => {
    const command = page.querySelector("pre").textContent;
    return [...faultsOfPage(page)].map((fault) => `${command}, at ${width} px: ${fault}`);
  });
  const findings = document.createElement("pre");
  findings.textContent = [...faults, `${frames.length} pages`].join("\n");
  document.body.replaceChildren(findings);
});
