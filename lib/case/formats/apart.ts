/** Runs a reader in a worker, since one wrong byte can make it loop or fill the memory. */
import { isMainThread, parentPort, Worker, workerData } from "node:worker_threads";
import { Unreadable } from "../problems.ts";

interface Job {
  isReading: true;
  module: string;
  name: string;
  args: unknown[];
}

/** Calls the function `name` that `module` exports. Its result must be plain data. */
export async function apart<T>(
  module: string,
  name: string,
  bytes: Uint8Array,
  ...args: unknown[]
): Promise<T> {
  const mb = bytes.length / 1e6;
  const job: Job = { isReading: true, module, name, args: [bytes, ...args] };
  const worker = new Worker(new URL(import.meta.url), {
    workerData: job,
    resourceLimits: { maxOldGenerationSizeMb: Math.ceil(Math.min(3000, 256 + 200 * mb)) },
  });
  let timer: ReturnType<typeof setTimeout> | undefined;
  try {
    return await new Promise<T>((resolve, reject) => {
      worker.on("error", reject).on("message", ({ value, message, remedy, isReady }) => {
        // The clock starts once the libraries are loaded, which may take a download.
        if (isReady) {
          timer = setTimeout(() => reject(new Error("it takes too long")), 8000 + 3000 * mb);
        } else if (message === undefined) resolve(value);
        else reject(remedy ? new Unreadable(message, remedy) : new Error(message));
      });
    });
  } finally {
    clearTimeout(timer);
    await worker.terminate();
  }
}

/** A reader calls this before it starts on the bytes. */
export function startClock(): void {
  if (isApart) parentPort!.postMessage({ isReady: true });
}

const isApart = !isMainThread && !!workerData?.isReading;
if (isApart) {
  const { module, name, args }: Job = workerData;
  import(module).then((readers) => readers[name](...args)).then(
    (value) => parentPort!.postMessage({ value }),
    ({ message = "", remedy }) => parentPort!.postMessage({ message, remedy }),
  );
}
