/** A Plot mark for labels that keep clear of each other. */
import * as Plot from "@observablehq/plot";
import type { Segment } from "../geometry.ts";
import { placeLabels } from "../labels.ts";
import { shorten } from "../text.ts";
import { FONT_SIZE } from "../theme.ts";

/**
 * Like `Plot.text`, but each label finds a free place beside its point, with a leader line if it
 * must stand off. Rows whose `text` is empty are points to keep clear of. With `z`, so are the lines
 * that join each series' rows. Earlier rows choose first; a label that fits nowhere is left out.
 */
export function pointLabels(
  data: Plot.Data,
  options: Pick<Plot.TextOptions, "x" | "y" | "text" | "fx" | "fy"> & { z?: Plot.ChannelValue },
): Plot.Markish {
  const [texts, series] = [options.text, options.z].map((value) =>
    Plot.valueof(data, value ?? null)
  );
  return Plot.dot(data, {
    x: options.x,
    y: options.y,
    fx: options.fx,
    fy: options.fy,
    render(index, scales, values, size, context) {
      const middle = (name: "x" | "y") => (scales.scales[name]?.bandwidth ?? 0) / 2;
      const at = (i: number) => ({ x: values.x![i] + middle("x"), y: values.y![i] + middle("y") });
      const anchors = Array.from(index, (i) => {
        const text = shorten(String(texts?.[i] ?? ""), 150, FONT_SIZE.small);
        return { ...at(i), radius: text ? 6.5 : 4, text };
      });
      const lines = Array.from(index).flatMap((i, n): Segment[] =>
        n && series && series[i] === series[index[n - 1]] ? [[at(index[n - 1]), at(i)]] : []
      );
      const bounds = {
        left: size.marginLeft + 1,
        top: size.marginTop - 6,
        right: size.width - size.marginRight + 6,
        bottom: size.height - size.marginBottom - 1,
      };
      // Outside an <svg> element, the HTML parser would not close self-closing tags.
      const holder = context.document.createElement("div");
      holder.innerHTML = `<svg><g>${placeLabels(anchors, { bounds, lines }).body}</g></svg>`;
      return holder.querySelector("g");
    },
  });
}
