/**
 * Writes `dist/`: lib as JavaScript with its types, and its other files beside them. Deno does not
 * strip types under node_modules. npm runs this, with Node alone, to pack or to install from git.
 */
import { cpSync, readdirSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import ts from "typescript";

const [lib, dist] = ["../lib", "../dist"].map((path) =>
  fileURLToPath(new URL(path, import.meta.url))
);
const isModule = (path) => path.endsWith(".ts");

rmSync(dist, { recursive: true, force: true });
cpSync(lib, dist, {
  recursive: true,
  filter: (path) => statSync(path).isDirectory() || !isModule(path),
});

const modules = readdirSync(lib, { recursive: true }).filter(isModule);
const program = ts.createProgram(modules.map((name) => join(lib, name)), {
  rootDir: lib,
  outDir: dist,
  target: ts.ScriptTarget.ESNext,
  module: ts.ModuleKind.Preserve,
  strict: true,
  declaration: true,
  rewriteRelativeImportExtensions: true,
  noCheck: true, // `deno check` does that, with Deno's own types.
});

// TypeScript rewrites the extensions in the code, but not in the declarations.
const { diagnostics } = program.emit(undefined, (path, text) => {
  const rewritten = text.replace(/((?:from |import\()"\.[^"]*)\.ts"/g, '$1.js"');
  // An installed package finds its dependencies by name, beside itself.
  const named = text.replace(/(import\(")npm:(@?[^@"]+)@[^"/]+/g, "$1$2");
  ts.sys.writeFile(path, isModule(path) ? rewritten : named);
});

const faults = [...program.getSyntacticDiagnostics(), ...diagnostics];
if (faults.length > 0) {
  throw new Error(ts.formatDiagnostics(faults, ts.createCompilerHost({})));
}
