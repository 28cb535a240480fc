/** Telling Jupyter how to start the running Deno. */
import { join } from "node:path";
import process from "node:process";
import { replaceFiles } from "../../core/files.ts";

/** V8 would spend longer on recompiling HiGHS and our own code than most notebooks spend in them. */
const LATE_COMPILING = "--wasm-tiering-budget=800000000,--invocation-count-for-turbofan=20000";

/** What a kernel's environment gains. The user's own flags come last, and so prevail. */
export function kernelEnv(): Record<string, string> {
  return { DENO_V8_FLAGS: [LATE_COMPILING, process.env.DENO_V8_FLAGS].filter(Boolean).join() };
}

/** Describes the kernel `deno` in a folder meant for JUPYTER_PATH. */
export function writeKernelSpec(dataFolder: string): void {
  const spec = {
    argv: [Deno.execPath(), "jupyter", "--kernel", "--conn", "{connection_file}"],
    display_name: "Deno",
    language: "typescript",
    env: kernelEnv(),
  };
  replaceFiles(join(dataFolder, "kernels", "deno"), { "kernel.json": JSON.stringify(spec) });
}
