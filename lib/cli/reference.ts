/** The library's declarations with their comments, as `deno doc` reads them from this very copy. */
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, posix } from "node:path";
import { fileURLToPath } from "node:url";
import { readText } from "../publish/files.ts";

export interface Entry {
  name: string;
  /** Within the library, without its ending. */
  module: string;
  text: string;
}

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const ENDING = import.meta.url.endsWith(".ts") ? ".ts" : ".d.ts";
const ENTRY_POINTS = ["mod", "publish/case_report/mod"];
const PASSED_ON = /^export (?:type )?(?:\*|\{([^}]*)\}) from "(\.[^"]+)\.[jt]s"/gm;
const IMPORT = /^(?:import (?:[^;"]* from )?|export [^;"=(]* from )"[^"]+"[^;\n]*;/gm;
const DECLARATION = /^(?:private )?(?:async )?(?:function|class|const|interface|type) (\w+)/m;

const sourceOf = (module: string): string => readText(join(ROOT, module + ENDING));

/** The names that users can import. */
export function publicNames(modules: string[] = ENTRY_POINTS): string[] {
  return modules.flatMap((module) =>
    [...sourceOf(module).matchAll(PASSED_ON)].flatMap(([, names, path]) =>
      names?.match(/\w+(?=\s*(,|$))/g) ?? publicNames([posix.join(posix.dirname(module), path)])
    )
  );
}

/**
 * Every declaration, since the types of options are mostly not exported. They are read from copies
 * without imports, which `deno doc` cannot follow into an installed package's dependencies.
 */
export function readEntries(): Entry[] {
  const modules = readdirSync(ROOT, { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(ENDING) && !name.startsWith("cli"))
    .map((name) => name.slice(0, -ENDING.length).replaceAll("\\", "/")).sort();
  const folder = mkdtempSync(join(tmpdir(), "medwaste-doc-"));
  try {
    const files = modules.map((module, i) => {
      // With nothing in their place, the file's comment would pass for its first declaration's.
      writeFileSync(join(folder, i + ENDING), sourceOf(module).replace(IMPORT, "export {};"));
      return i + ENDING;
    });
    const { success, stdout, stderr } = new Deno.Command(Deno.execPath(), {
      args: ["doc", "--quiet", "--private", "--no-config", "--no-lock", ...files],
      cwd: folder,
      env: { NO_COLOR: "1" },
    }).outputSync();
    if (!success) throw new Error(`deno doc failed: ${new TextDecoder().decode(stderr)}`);
    return new TextDecoder().decode(stdout).split(/^(?=Defined in |file:)/m).flatMap((block) => {
      const [, index, rest] = block.match(/^Defined in .*\/(\d+)\..*\n([^]*)/) ?? [];
      const name = rest?.match(DECLARATION)?.[1];
      if (!name) return [];
      const text = rest.trim().replace(/^private /, "").replace(/^ +(private |#).*\n?/gm, "");
      return [{ name, module: modules[Number(index)], text }];
    });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** What `name` means within `module`: its own declaration, or the one that it imports. */
export function entryIn(entries: Entry[], module: string, name: string): Entry | undefined {
  const own = entries.find((entry) => entry.name === name && entry.module === module);
  if (own) return own;
  const links = /^(?:import|export) (?:type )?(?:\*|\{([^}]*)\}) from "(\.[^"]+)\.[jt]s"/gm;
  for (const [, names, path] of sourceOf(module).matchAll(links)) {
    if (names && !names.split(/\W+/).includes(name)) continue;
    const found = entryIn(entries, posix.join(posix.dirname(module), path), name);
    if (found) return found;
  }
}

/** What users get when they import `name`. */
export function publicEntry(entries: Entry[], name: string): Entry | undefined {
  return ENTRY_POINTS.map((module) => entryIn(entries, module, name)).find(Boolean);
}
