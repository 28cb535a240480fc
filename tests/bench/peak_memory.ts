/** Preloaded into a measured process: prints its peak memory, workers included, as it ends. */
import process from "node:process";
import { isMainThread } from "node:worker_threads";

/** On Linux, `maxRSS` starts at the parent's peak. */
function peakKb() {
  return process.platform === "linux"
    ? Deno.readTextFileSync("/proc/self/status").match(/VmHWM:\s*(\d+)/)[1]
    : process.resourceUsage().maxRSS;
}

if (isMainThread) addEventListener("unload", () => console.error(`peak kB ${peakKb()}`));
