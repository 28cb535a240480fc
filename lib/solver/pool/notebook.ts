/** What we know of the Jupyter kernel that we may be running in: its cells, and its Stop button. */
import process from "node:process";

export function inNotebook(): boolean {
  try {
    return Boolean(Deno.jupyter);
  } catch {
    return false; // Deno throws on the very look, outside a kernel.
  }
}

interface KernelInternals {
  jupyter?: { broadcastResult?(count: number, value: unknown): Promise<void> };
}

/**
 * Passes the last value of each cell that succeeds through `change`, before the kernel shows it.
 * Deno has no public way to this. In a version that lacks this one, `change` is never called.
 */
export function onCellEnd(change: (value: unknown) => unknown): void {
  if (!inNotebook()) return;
  const deno = Deno as unknown as { internal: symbol; [key: symbol]: KernelInternals | undefined };
  const kernel = deno[deno.internal]?.jupyter;
  const broadcast = kernel?.broadcastResult;
  if (!kernel || !broadcast) return;
  kernel.broadcastResult = async (count, value) => {
    await broadcast(count, await change(value));
    if (value !== undefined) await new Promise((resolve) => setTimeout(resolve, FLUSH_MS));
  };
}

const POLL_MS = 100;
/** The kernel can report a cell finished before its value is sent, and clients then drop it. */
export const FLUSH_MS = 20;

/** Windows has no signal to send. Jupyter sets an event there, whose handle the kernel inherits. */
function onInterruptEvent(handle: bigint, stop: () => void): void {
  const { WaitForSingleObject } = Deno.dlopen("kernel32.dll", {
    WaitForSingleObject: { parameters: ["usize", "u32"], result: "u32" },
  }).symbols;
  Deno.unrefTimer(setInterval(() => WaitForSingleObject(handle, 0) === 0 && stop(), POLL_MS));
}

/** Listens for good: a Stop that finds no listener ends the kernel, with every variable in it. */
export function onStopButton(stop: () => void): void {
  if (!inNotebook()) return;
  Deno.addSignalListener("SIGINT", stop);
  const handle = process.env.JPY_INTERRUPT_EVENT ?? "";
  if (process.platform === "win32" && /^\d+$/.test(handle)) onInterruptEvent(BigInt(handle), stop);
}
