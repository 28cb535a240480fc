/** Copies of the project in the scratch folder: the release, which is the baseline, and today's. */
import { appendFileSync, cpSync, existsSync, mkdirSync, readdirSync, renameSync } from "node:fs";
import { dirname, join } from "node:path";
import { pathTo } from "../../support.ts";
import { folderOf } from "../cases.ts";
import { command, output } from "../measure.ts";

export const RELEASE = "030de35";

const git = (...args) => output("git", args, pathTo(""));

export async function copyOfRelease(scratch) {
  await git("cat-file", "-e", `${RELEASE}^{commit}`).catch(() => {
    throw new Error(
      `The baseline is commit ${RELEASE}, which git does not find here. ` +
        "Use a full clone, or run `git fetch --unshallow`.",
    );
  });
  const [root, archive] = [Deno.makeTempDirSync({ dir: scratch }), join(scratch, "release.tar")];
  await git("archive", "--output", archive, RELEASE);
  await output("tar", ["-xf", archive], root);
  return root;
}

/** Copies today's `paths` into `root`, uncommitted changes included, but nothing that is ignored. */
export async function copyToday(root, paths = ["."]) {
  const { out } = await git("ls-files", "-zco", "--exclude-standard", "--", ...paths);
  for (const file of out.split("\0").filter((file) => file && existsSync(pathTo(file)))) {
    cpSync(pathTo(file), join(root, file));
  }
  return root;
}

/** Helpers that the release's notebooks took from inside `lib`, and that are no longer there. */
const FORWARDS = {
  "lib/figures/format.ts": 'export * from "../core/format.ts";',
  "lib/publish/files.ts": 'export { replaceFiles } from "../core/files.ts";',
  "lib/figures/diagrams/mod.ts": 'export * from "../../../released_lib/figures/diagrams/mod.ts";',
};

/** The release's notebooks and reports, on today's `lib`. */
export async function releaseOnToday(scratch) {
  const root = await copyOfRelease(scratch);
  renameSync(join(root, "lib"), join(root, "released_lib"));
  await copyToday(root, ["lib", "deno.json", "deno.lock", "package.json"]);
  for (const [file, line] of Object.entries(FORWARDS)) {
    mkdirSync(dirname(join(root, file)), { recursive: true });
    appendFileSync(join(root, file), `${line}\n`);
  }
  return root;
}

/** Fetches and compiles a copy's modules, so that no timed run pays for being the first. */
export async function warmed(root) {
  const modules = readdirSync(join(root, "lib"), { recursive: true })
    .filter((file) => /(^|[\\/])(mod|main|build_reports)\.ts$|commands.*\.ts$/.test(file))
    .map((file) => join("lib", file));
  await output(Deno.execPath(), ["cache", ...modules], root);
  await command(["solve", folderOf("region-41")], { root });
  return root;
}

let unpacked;

/** The release, unpacked once for all parts. */
export const baseline = (scratch) => unpacked ??= copyOfRelease(scratch).then(warmed);
