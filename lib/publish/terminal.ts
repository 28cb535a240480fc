/** A build's messages, on standard error. */
import process from "node:process";

/** A log that is not a terminal cannot redraw a line, so it gets one this often. */
const LOG_INTERVAL_MS = 5000;
const CLEAR_LINE = "\r\x1b[K";

export interface Terminal {
  /** Prints a line that stays. */
  say(text: string): void;
  /** Shows a passing state, in place of the one before. */
  progress(text: string): void;
}

export function openTerminal(): Terminal {
  const { stderr } = process;
  let loggedAt = Date.now();
  return {
    say(text) {
      stderr.write(`${stderr.isTTY ? CLEAR_LINE : ""}${text}\n`);
    },
    progress(text) {
      const line = text.replace(/\s+/g, " ").trim();
      if (!line) return;
      if (stderr.isTTY) stderr.write(CLEAR_LINE + `  ${line}`.slice(0, (stderr.columns || 80) - 1));
      else if (Date.now() - loggedAt >= LOG_INTERVAL_MS) {
        stderr.write(`  ${line}\n`);
        loggedAt = Date.now();
      }
    },
  };
}
