/** Where the user stood when `deno task` moved to the project's folder. */
import { existsSync, readFileSync, realpathSync } from "node:fs";
import { isAbsolute, join, relative, sep } from "node:path";
import process from "node:process";

/** `deno task` itself stays where it was started, and Linux tells where that is. */
function taskFolder(): string | undefined {
  try {
    const parent = `/proc/${process.ppid}`;
    const isTask = readFileSync(`${parent}/cmdline`, "utf8").split("\0").includes("task");
    return isTask ? realpathSync(`${parent}/cwd`) : undefined;
  } catch {
    return undefined;
  }
}

/**
 * Deno puts the folder in INIT_CWD, but keeps one that another program has left there. A task is
 * mostly started within its project, so a folder outside is in doubt: the arguments decide, and
 * the user is told.
 */
export function namedFolder(
  named: string,
  project: string,
  args: string[],
): { folder: string; warning?: string } {
  const path = existsSync(named) ? relative(realpathSync(project), realpathSync(named)) : "..";
  if (path.split(sep)[0] !== ".." && !isAbsolute(path)) return { folder: named };
  const found = (folder: string): number =>
    args.filter((arg) => existsSync(join(folder, arg))).length;
  const folder = !existsSync(named) || found(project) > found(named) ? project : named;
  const warning = `INIT_CWD is ${named}, outside the project, and may be another program's. ` +
    `Relative paths start at ${folder}. If that is wrong, unset INIT_CWD.`;
  return { folder, warning };
}

/** Makes relative paths start where the user stands. */
export function enterUserFolder(args: string[]): void {
  const known = taskFolder();
  const { folder, warning } = known
    ? { folder: known, warning: undefined }
    : namedFolder(process.env.INIT_CWD || ".", process.cwd(), args.slice(1));
  if (warning) console.error(`warning: ${warning}`);
  process.chdir(folder);
}
