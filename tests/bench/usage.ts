/** Preloaded into a measured process: prints its CPU time and peak memory, workers included. */
import process from "node:process";
import { isMainThread } from "node:worker_threads";

/** On Linux, `maxRSS` starts at the parent's peak. */
function peakKb() {
  return process.platform === "linux"
    ? Deno.readTextFileSync("/proc/self/status").match(/VmHWM:\s*(\d+)/)[1]
    : process.resourceUsage().maxRSS;
}

if (isMainThread) {
  addEventListener("unload", () => {
    const { user, system } = process.cpuUsage();
    console.error(`CPU µs ${user + system}, peak kB ${peakKb()}`);
  });
}
