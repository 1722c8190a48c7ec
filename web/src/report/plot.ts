/** Draws one of the engine's figures with Observable Plot. */

import * as Plot from "@observablehq/plot";
import type { Figure, Series } from "../engine/types.ts";
import { scaleOf, type Scale } from "./axis.ts";

type Point = [x: number, y: number];

const CHARACTER_WIDTH = 6.2;
const ROW_HEIGHT = 24;

/** The engine's colours suit a white page. The style sheet overrides some of them for a dark one. */
export function themed(colour: string): string {
  return colour === "none" ? colour : `var(--pen-${colour.slice(1)}, ${colour})`;
}

const pointsOf = ({ points }: Series): Point[] => points.map(([x, y]) => [Number(x), Number(y)]);

function markOf(series: Series, x: Scale, y: Scale): Plot.Markish {
  const { pen, mark } = series;
  const points = pointsOf(series).map(([across, up]): Point => [x.place(across), y.place(up)]);
  const line = {
    stroke: themed(pen.colour),
    strokeWidth: pen.thickness,
    strokeDasharray: pen.dashes,
    strokeLinecap: "butt",
  };
  switch (mark) {
    case "line":
      return Plot.line(points, line);
    case "intervals":
      return Plot.line(points, { ...line, z: (_, index: number) => index >> 1 });
    case "area":
      return Plot.line(points, { ...line, strokeWidth: 1, fill: themed(pen.fill), curve: "linear-closed" });
    case "dots": {
      // Plot's own symbols differ from those of the legend and of the downloaded file.
      const render: Plot.RenderFunction = (index, scales, values, dimensions, context, next) => {
        const dots = next?.(index, scales, values, dimensions, context) ?? null;
        dots?.querySelectorAll("path").forEach((path) => path.setAttribute("d", `M0 0${pen.symbol}`));
        return dots;
      };
      return Plot.dot(points, {
        symbol: "square",
        stroke: themed(pen.colour),
        fill: themed(pen.fill),
        strokeWidth: 1.2,
        render,
      });
    }
  }
}

/** The points that can be read off, each with its text. */
function readOuts(figure: Figure, x: Scale, y: Scale): { at: Point; text: string }[] {
  const quantity = (name: string) => name.replace(/ \(.*\)$|:.*$/, "");
  return figure.series.flatMap((series, index) => {
    if (series.mark === "intervals") return [];
    // Dots without a name mark points of the line before them.
    const before = figure.series[index - 1];
    const name = series.name || (before?.pen.colour === series.pen.colour ? before.name : "");
    let points = pointsOf(series).filter((point) => point.every(Number.isFinite));
    // A staircase has two points at each step, and the second has the value there.
    if (series.mark === "line") points = [...new Map(points)];
    // A curve is cut off at the floor of a log axis, so a point there has no true value.
    if (figure.y.scale === "log") points = points.filter(([, up]) => up > (figure.y.start ?? 0));
    return points.map(([across, up]) => ({
      at: [x.place(across), y.place(up)] satisfies Point,
      text: [
        name.replace(/, \S+ here$/, ""),
        `${quantity(figure.x.name)}: ${x.describe(across)}`,
        `${quantity(figure.y.name)}: ${y.describe(up)}`,
      ]
        .join("\n")
        .trim(),
    }));
  });
}

export function draw(figure: Figure, width: number): Element {
  const points = figure.series.flatMap(pointsOf);
  const rows = typeof figure.y.scale === "object" ? figure.y.scale.rows : undefined;
  const y = scaleOf(
    figure.y,
    points.map(([, up]) => up),
    6,
  );
  const marginLeft = rows ? 14 + CHARACTER_WIDTH * Math.max(...rows.map((row) => row.length)) : 50;
  const x = scaleOf(
    figure.x,
    points.map(([across]) => across),
    Math.max(3, Math.floor((width - marginLeft) / 52)),
  );
  const tips = readOuts(figure, x, y);
  const tip = {
    x: tips.map(({ at }) => at[0]),
    y: tips.map(({ at }) => at[1]),
    title: tips.map(({ text }) => text),
    maxRadius: 80,
  };
  const plot = Plot.plot({
    width,
    height: rows ? rows.length * ROW_HEIGHT + 66 : 270,
    marginLeft,
    marginRight: 16,
    marginTop: 26,
    marginBottom: 40,
    x: { ...x.options, labelAnchor: "right", labelArrow: false },
    y: { ...y.options, labelAnchor: "top", labelArrow: false },
    marks: [
      figure.series.map((series) => markOf(series, x, y)),
      Plot.tip(tips, Plot.pointer({ ...tip, fill: "var(--card)", lineWidth: 30 })),
    ],
  });
  // Screen readers get one description here, and the numbers from the tables.
  plot.querySelectorAll("[aria-label]").forEach((part) => {
    part.setAttribute("data-part", part.getAttribute("aria-label") ?? "");
    part.removeAttribute("aria-label");
  });
  plot.setAttribute("role", "img");
  plot.setAttribute("aria-label", `${figure.title}. ${figure.subject}`);
  return plot;
}
