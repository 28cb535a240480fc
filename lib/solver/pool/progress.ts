/** Shows how many solves are done: on standard error, or in place in a notebook's cell. */
import process from "node:process";

export type ProgressListener = (done: number, total: number) => void;

/** Work that ends sooner than this shows nothing. A gap of this length starts a new count. */
const QUIET_MS = 500;

export function inNotebook(): boolean {
  try {
    return Boolean(Deno.jupyter);
  } catch {
    return false; // Deno throws on the very look, outside a kernel.
  }
}

export class Progress {
  listener: ProgressListener | boolean = true;
  #done = 0;
  #total = 0;
  #idleSince = 0;
  #nextAt = 0;
  #isLogged = false;
  #displayId?: string;

  add(count: number): void {
    if (this.#done === this.#total && Date.now() - this.#idleSince > QUIET_MS) {
      this.#done = this.#total = 0;
      this.#nextAt = Date.now() + QUIET_MS;
      this.#displayId = undefined;
    }
    this.#total += count;
  }

  /** Takes back solves that failed or were cancelled. */
  drop(count: number): void {
    this.#total -= count;
    this.#report();
  }

  advance(count: number): void {
    this.#done += count;
    this.#report();
  }

  #report(): void {
    const isIdle = this.#done === this.#total;
    if (isIdle) this.#idleSince = Date.now();
    if (typeof this.listener === "function") return this.listener(this.#done, this.#total);
    if (!this.listener) return;
    const isDue = this.#total > 0 && Date.now() >= this.#nextAt;
    const text = `Solved ${this.#done} of ${this.#total}`;
    if (inNotebook()) {
      if (isDue || (isIdle && this.#displayId)) this.#display(text);
    } else if (process.stderr.isTTY) {
      if (isIdle || isDue) process.stderr.write(`\r\x1b[K${isIdle ? "" : text}`);
    } else if (isDue || (isIdle && this.#isLogged)) {
      process.stderr.write(`${text}\n`);
      this.#isLogged = !isIdle;
    }
    if (isDue) this.#nextAt = Date.now() + (inNotebook() || process.stderr.isTTY ? 200 : 5000);
  }

  #display(text: string): void {
    const type = this.#displayId ? "update_display_data" : "display_data";
    this.#displayId ??= crypto.randomUUID();
    void Deno.jupyter.broadcast(type, {
      data: { "text/plain": text },
      metadata: {},
      transient: { display_id: this.#displayId },
    });
  }
}
