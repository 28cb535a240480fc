/** How far the calls that are under way have come. A total is given only if it will not change. */
import { clearInterval, setInterval } from "node:timers";
import { amount, counted } from "../../core/format.ts";
import { total as sumOf } from "../../core/sums.ts";
import { type Bar, openBar } from "./bar.ts";
import { onCellEnd } from "./notebook.ts";

/** Steps done, of all steps. Where those cannot be known: solves done, of those asked for so far. */
export type ProgressListener = (done: number, total: number) => void;

interface Steps {
  done: number;
  total: number;
  unit: string;
}

export interface Tally {
  name: string;
  steps?: Steps;
  hasEnded: boolean;
  wasCancelled?: boolean;
}

/** Calls that overlap in time. */
interface Batch {
  calls: Tally[];
  running: number;
  began: number;
  solved: number;
  asked: number;
  /** The number of calls when progress was first told. One more makes that total untrue. */
  toldAt?: number;
  toldDone?: number;
}

/** Work that ends sooner than this shows nothing. A pause of this length puts the bar away. */
const QUIET_MS = 500;
type Timer = ReturnType<typeof setInterval>;

const TICK_MS = 200;

function stepsOf({ calls, running, toldAt = calls.length }: Batch): Steps | undefined {
  if (toldAt < calls.length) return undefined;
  if (calls.length === 1) return calls[0].steps;
  const unit = calls[0].steps?.unit;
  if (!unit || calls.some(({ steps }) => steps?.unit !== unit)) {
    return { done: calls.length - running, total: calls.length, unit: "call" };
  }
  const sum = (key: "done" | "total"): number => sumOf(calls, ({ steps }) => steps![key]);
  return { done: sum("done"), total: sum("total"), unit };
}

/** Where the steps are called solves, the solver's own count of its turns within them is left out. */
export function countsText(steps: Steps | undefined, solved: number): string {
  return [
    steps && `${amount(steps.done)} of ${counted(steps.total, steps.unit)}`,
    solved > 0 && solved !== steps?.done && steps?.unit !== "solve" && counted(solved, "solve"),
  ].filter(Boolean).join(", ");
}

function clock(ms: number): string {
  const seconds = Math.round(ms / 1000);
  return seconds < 60 ? `${seconds} s` : `${Math.floor(seconds / 60)} min ${seconds % 60} s`;
}

export class Progress {
  listener: ProgressListener | boolean = true;
  #batch?: Batch;
  /** One bar serves batches that follow each other closely, as those of a loop do. */
  #shown?: { bar: Bar; timer: Timer; began: number; lastEnd: number; calls: number };

  constructor() {
    onCellEnd((value) => {
      if (!this.#batch) this.#close();
      return value;
    });
  }

  begin(call: Tally): void {
    const began = Date.now();
    if (!this.#batch && began - (this.#shown?.lastEnd ?? 0) > QUIET_MS) this.#close();
    this.#batch ??= { calls: [], running: 0, began, solved: 0, asked: 0 };
    this.#batch.calls.push(call);
    this.#batch.running++;
    if (this.listener !== true) return;
    if (!this.#shown) {
      const timer = setInterval(() => this.#draw(), TICK_MS).unref();
      this.#shown = { bar: openBar(), timer, began, lastEnd: began, calls: 0 };
    }
    this.#shown.calls++;
  }

  end(call: Tally): void {
    call.hasEnded = true;
    const batch = this.#batch;
    if (!batch?.calls.includes(call)) return;
    if (call.wasCancelled && batch.running === 1) return this.cancel();
    batch.running--;
    if (!call.wasCancelled) this.changed();
    if (batch.running > 0) return;
    this.#batch = undefined;
    if (!this.#shown) return;
    this.#shown.lastEnd = Date.now();
    this.#shown.bar.pause();
  }

  cancel(): void {
    if (!this.#batch) return;
    const words = `Cancelled. ${this.#describe(this.#batch)}`;
    this.#batch = undefined;
    this.#close(words);
  }

  /** Counts solves that go to the workers, and returns a function to call after each. */
  ask(count: number): () => void {
    const batch = this.#batch;
    if (batch) batch.asked += count;
    return () => {
      if (batch) batch.solved++;
    };
  }

  /** A listener hears nothing of a batch that the cache answers alone. */
  changed(): void {
    const batch = this.#batch;
    if (typeof this.listener !== "function" || !batch?.solved) return;
    batch.toldAt ??= batch.calls.length;
    const { done, total } = stepsOf(batch) ?? { done: batch.solved, total: batch.asked };
    if (done === batch.toldDone) return;
    batch.toldDone = done;
    this.listener(done, total);
  }

  #describe(batch: Batch): string {
    const { calls, solved, began } = batch;
    const steps = stepsOf(batch);
    const name = calls.every(({ name }) => name === calls[0].name) ? calls[0].name : "Solving";
    const turn = this.#shown?.calls ?? 0;
    return `${name}${turn > calls.length ? ` (call ${amount(turn)})` : ""}: ` + [
      countsText(steps, solved),
      clock(Date.now() - began),
    ].filter(Boolean).join(", ");
  }

  #draw(): void {
    const [batch, { bar, began, lastEnd }] = [this.#batch, this.#shown!];
    if (!batch && Date.now() - lastEnd > QUIET_MS) this.#close();
    if (!batch || Date.now() - began < QUIET_MS) return;
    batch.toldAt ??= batch.calls.length;
    const steps = stepsOf(batch);
    bar.draw(this.#describe(batch), steps && steps.done / (steps.total || 1));
  }

  #close(lastWords?: string): void {
    clearInterval(this.#shown?.timer);
    this.#shown?.bar.close(lastWords);
    this.#shown = undefined;
  }
}
