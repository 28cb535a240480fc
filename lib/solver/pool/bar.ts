/** A progress bar: in place in a notebook's cell or on a terminal, and now and then in a log. */
import process from "node:process";
import { inNotebook } from "./notebook.ts";

export interface Bar {
  /** Without a `share`, the end is not known. `text` holds no markup. */
  draw(text: string, share?: number): void;
  /** Makes way for other output, until the next `draw`. */
  pause(): void;
  /** Leaves `lastWords` in the bar's place, or else nothing. */
  close(lastWords?: string): void;
}

const CELLS = 20;
const LOG_INTERVAL_MS = 5000;

function notebookBar(): Bar {
  let id: string | undefined;
  let last = "";
  const send = (data: Record<string, string>): void => {
    const type = id ? "update_display_data" : "display_data";
    const transient = { display_id: id ??= crypto.randomUUID() };
    void Deno.jupyter.broadcast(type, { data, metadata: {}, transient });
  };
  return {
    draw(text, share) {
      const value = share === undefined ? "" : ` value="${share}"`;
      const html = `<progress max="1"${value}></progress> ${text}`;
      if (html !== last) send({ "text/plain": text, "text/html": last = html });
    },
    pause() {},
    close(lastWords) {
      if (lastWords || id) send(lastWords ? { "text/plain": lastWords } : {});
    },
  };
}

function terminalBar(): Bar {
  let isDrawn = false;
  const write = (line: string): void => {
    if (line || isDrawn) process.stderr.write(`\r\x1b[K${line}`);
    isDrawn = line !== "";
  };
  return {
    draw(text, share) {
      const bar = share === undefined
        ? ""
        : `${"█".repeat(Math.floor(CELLS * share)).padEnd(CELLS, "░")} `;
      write((bar + text).slice(0, (process.stderr.columns || 80) - 1));
    },
    pause: () => write(""),
    close: (lastWords) => write(lastWords ? `${lastWords}\n` : ""),
  };
}

function logBar(): Bar {
  let loggedAt = Date.now();
  const log = (text: string): void => {
    process.stderr.write(`${text}\n`);
    loggedAt = Date.now();
  };
  return {
    draw: (text) => void (Date.now() - loggedAt >= LOG_INTERVAL_MS && log(text)),
    pause() {},
    close: (lastWords) => void (lastWords && log(lastWords)),
  };
}

export function openBar(): Bar {
  return inNotebook() ? notebookBar() : process.stderr.isTTY ? terminalBar() : logBar();
}
