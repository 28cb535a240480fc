/** What the commands print: aligned tables for people, JSON for programs. */
export { textTable } from "../core/text_table.ts";

/** Prints `value` as JSON, or else the blocks of text, followed by the case's assumptions. */
export function print(
  json: boolean | undefined,
  value: unknown,
  blocks: () => string[],
  assumptions: string[] = [],
): void {
  const notes = assumptions.map((text) => `Assumption: ${text}`).join("\n");
  if (json && notes) console.error(notes);
  console.log(json ? JSON.stringify(value) : [...blocks(), notes].filter(Boolean).join("\n\n"));
}
