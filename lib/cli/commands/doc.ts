/** `doc`: the library's reference. */
import type { Command } from "commander";
import { closest } from "fastest-levenshtein";
import { InputError } from "../../core/errors.ts";
import { print } from "../output.ts";
import { type Entry, entryIn, publicEntry, publicNames, readEntries } from "../reference.ts";

/** The first sentence of its comment. */
function gist({ text }: Entry): string {
  const comment = text.match(/^.*\n((?: {2}\S.*\n?)+)/)?.[1] ?? "";
  return comment.replace(/\s+/g, " ").trim().split(/(?<=[a-z)`]\.) (?=[A-Z`])/)[0];
}

/** An entry, then the types that it names, and then the options that those build on. */
function withTypes(entries: Entry[], first: Entry): Entry[] {
  const found = new Set([first]);
  for (const entry of found) {
    const heading = entry.text.split("\n")[0];
    const words = (entry === first ? entry.text : heading).match(/\b[A-Z]\w+/g) ?? [];
    for (const word of words) {
      const type = entryIn(entries, entry.module, word);
      // A case is an argument of nearly everything, and has its own page.
      if (type && word !== "Case" && /^(interface|type) /.test(type.text)) found.add(type);
    }
  }
  return [...found];
}

function run(name: string | undefined, { json }: { json?: boolean }): void {
  const entries = readEntries();
  const names = [...new Set(publicNames())].sort((a, b) => a.localeCompare(b, "en"));
  if (name === undefined) {
    const all = names.flatMap((one) => publicEntry(entries, one) ?? [])
      .map((entry) => ({ name: entry.name, summary: gist(entry) }));
    return print(json, all, () => [
      all.map(({ name, summary }) => `${name.padEnd(22)} ${summary}`.trimEnd()).join("\n"),
      "For one of them in full, with its options: medwaste doc solvePlan",
    ]);
  }
  const types = entries.filter((one) => one.name === name && /^(interface|type) /.test(one.text));
  const exported = names.includes(name) && publicEntry(entries, name);
  const shown = (exported ? [exported] : types).flatMap((entry) => withTypes(entries, entry));
  if (shown.length === 0) {
    throw new InputError(`The library has no ${name}. Did you mean ${closest(name, names)}?`);
  }
  print(json, shown.map(({ name, text }) => ({ name, text })), () => shown.map(({ text }) => text));
}

export function define(command: Command): void {
  command
    .description("List what the library exports, or describe one function or type in full.")
    .argument("[name]", "such as solvePlan or Plan")
    .option("--json", "print one JSON value, and nothing else")
    .action(run);
}
