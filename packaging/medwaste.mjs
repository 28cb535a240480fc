#!/usr/bin/env node
/** The installed command. Node starts it, and it hands over to the Deno that came with it. */
import { spawn } from "node:child_process";
import { createRequire } from "node:module";
import { constants } from "node:os";
import process from "node:process";
import { fileURLToPath } from "node:url";

/**
 * Deno is an optional dependency because Deno itself ignores those: as a plain one, it would be
 * downloaded again in every checkout, and would replace `deno` in its tasks.
 */
function findDeno() {
  try {
    // This works even if npm held back the package's install script. The package's own launcher
    // would too, but it passes no signal on.
    return createRequire(import.meta.url)("deno/install_api.cjs").runInstall();
  } catch (error) {
    console.error(`error: Deno is missing: ${error.message.split("\n")[0]}`);
    console.error("Install medwaste again, with npm's --include=optional.");
    process.exit(1);
  }
}

const deno = findDeno();
const main = fileURLToPath(new URL("../dist/cli/main.js", import.meta.url));
// A deno.json or a lock file in the user's folder must not change what is loaded.
const flags = ["--allow-all", "--no-config", "--no-lock", "--node-modules-dir=manual"];
// V8 would otherwise spend a short solve optimising parts of HiGHS that hardly run.
flags.push("--v8-flags=--wasm-tiering-budget=200000000");
const child = spawn(deno, ["run", ...flags, main, ...process.argv.slice(2)], {
  stdio: "inherit",
  env: { ...process.env, DENO_NO_UPDATE_CHECK: "1" },
});

for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) {
  // On Windows the console tells the child itself, and `kill` would not let it tidy up.
  process.on(signal, () => process.platform === "win32" || child.kill(signal));
}
child.on("error", (error) => {
  console.error(`error: cannot start ${deno}: ${error.message}`);
  process.exit(1);
});
child.on("exit", (status, signal) => {
  process.exitCode = status ?? 128 + constants.signals[signal];
  if (!signal) return;
  process.removeAllListeners(signal);
  process.kill(process.pid, signal);
});
