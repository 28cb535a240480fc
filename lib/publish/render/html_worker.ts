/** Renders a report's HTML off the main thread. */
import { BuildError } from "../errors.ts";
import { renderHtml } from "./embedded.ts";
import type { Source } from "./source.ts";

const scope = self as unknown as Worker;

scope.onmessage = async ({ data }: MessageEvent<Source>) => {
  try {
    scope.postMessage({ html: await renderHtml(data) });
  } catch (error) {
    if (!(error instanceof BuildError)) throw error;
    scope.postMessage({ fault: error.message });
  }
};
