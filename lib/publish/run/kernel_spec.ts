/** Telling Jupyter how to start the running Deno. */
import { join } from "node:path";
import { replaceFiles } from "../../core/files.ts";

/** Describes the kernel `deno` in a folder meant for JUPYTER_PATH. */
export function writeKernelSpec(dataFolder: string): void {
  const spec = {
    argv: [Deno.execPath(), "jupyter", "--kernel", "--conn", "{connection_file}"],
    display_name: "Deno",
    language: "typescript",
  };
  replaceFiles(join(dataFolder, "kernels", "deno"), { "kernel.json": JSON.stringify(spec) });
}
