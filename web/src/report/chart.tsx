/** A figure with its title, legend and caption. It is redrawn to fit its width. */

import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Figure, Series } from "../engine/types.ts";
import { Download } from "./download.tsx";
import { draw, themed } from "./plot.ts";

function Sample({ series: { mark, pen, points } }: { series: Series }) {
  const line = points[0]?.[1] === "-Infinity" ? "M13 0v12" : "M0 6h26";
  const paths = {
    line,
    intervals: line,
    dots: `M13 ${pen.symbol.startsWith("m0 0") ? 11 : 6}${pen.symbol}`,
    area: "M1 1h24v10H1z",
  };
  const isLine = paths[mark] === line;
  return (
    <svg width="26" height="12" aria-hidden="true">
      <path
        d={paths[mark]}
        style={{ stroke: themed(pen.colour), fill: isLine ? "none" : themed(pen.fill) }}
        stroke-width={isLine ? pen.thickness : 1}
        stroke-dasharray={isLine ? pen.dashes : "none"}
      />
    </svg>
  );
}

interface Props {
  figure: Figure;
  caption: ComponentChildren;
  /** The figure as an SVG file. */
  drawing?: string;
}

export function Chart({ figure, caption, drawing }: Props) {
  const frame = useRef<HTMLDivElement>(null);
  const drawn = figure.series.filter(({ points }) => points.length > 0);

  useLayoutEffect(() => {
    const element = frame.current;
    if (!element) return;
    let width = 0;
    const fit = () => {
      if (width === element.clientWidth) return;
      width = element.clientWidth;
      element.replaceChildren(draw(figure, width));
    };
    fit();
    const observer = new ResizeObserver(() => requestAnimationFrame(fit));
    observer.observe(element);
    return () => observer.disconnect();
  }, [figure]);

  return (
    <figure class="card">
      <div class="titled">
        <h3>{figure.title}</h3>
        {drawn.length > 0 && <Download title={figure.title} format="svg" text={drawing} />}
      </div>
      <ul class="legend">
        {drawn
          .filter(({ name }) => name !== "")
          .map((series) => (
            <li>
              <Sample series={series} />
              {series.name}
            </li>
          ))}
      </ul>
      {drawn.length > 0 && <div class="plot" ref={frame} />}
      <figcaption class="hint">{caption}</figcaption>
    </figure>
  );
}
