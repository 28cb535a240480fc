/** `deno task lab`: opens the notebooks in JupyterLab. Further arguments go to JupyterLab. */
import { delimiter, resolve } from "node:path";
import process from "node:process";
import { findProgram } from "./files.ts";
import { writeKernelSpec } from "./run/kernel_spec.ts";

const HOW_TO_INSTALL = `JupyterLab is not on PATH. It needs Python 3. Install it with one of these:

  pipx install jupyterlab
  uv tool install jupyterlab
  python3 -m pip install jupyterlab     (in an active virtual environment)

Then run this command again. Building the reports needs none of this.`;

const program = findProgram("jupyter-lab");
if (!program) {
  console.error(HOW_TO_INSTALL);
  process.exit(2);
}

// Jupyter searches JUPYTER_PATH first, so this kernel is found, and the user's own is left alone.
const dataFolder = resolve(".cache", "jupyter");
writeKernelSpec(dataFolder);
const lab = new Deno.Command(program, {
  args: ["--ServerApp.root_dir=.", "--LabApp.default_url=/lab/tree/notebooks", ...Deno.args],
  env: {
    JUPYTER_PATH: [dataFolder, process.env.JUPYTER_PATH].filter(Boolean).join(delimiter),
    MEDWASTE_CACHE: process.env.MEDWASTE_CACHE ?? resolve(".cache"),
  },
}).spawn();
// Ctrl-C reaches JupyterLab by itself, and it asks before it stops.
Deno.addSignalListener("SIGINT", () => {});
if (process.platform !== "win32") Deno.addSignalListener("SIGTERM", () => lab.kill());
process.exit((await lab.status).code);
