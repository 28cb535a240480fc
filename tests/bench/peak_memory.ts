/** Preloaded into a measured process: prints its peak memory, workers included, as it ends. */
import process from "node:process";
import { isMainThread } from "node:worker_threads";

if (isMainThread) {
  addEventListener("unload", () => console.error(`peak kB ${process.resourceUsage().maxRSS}`));
}
