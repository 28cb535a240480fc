/** What to say when Polars' compiled part does not load. */
import process from "node:process";

/** The cause and the remedy, if `error` comes from Polars' loader. */
export function polarsFault(
  error: unknown,
  { platform, arch }: { platform: string; arch: string } = process,
): string | undefined {
  // A cell that declares `process` hides the global one from Polars. No installing mends that.
  if (error instanceof ReferenceError) return undefined;
  if (!(error instanceof Error && /native-polars|nodejs-polars[-.]\w+-/.test(`${error.stack}`))) {
    return undefined;
  }
  const remedy = platform !== "win32"
    ? "Install medwaste again, with npm's --include=optional."
    : arch === "arm64"
    ? "It has no build for Windows on ARM. Use the x64 builds of Node and Deno, or WSL."
    : "It needs Microsoft's Visual C++ runtime: install vc_redist.x64.exe, and start again.";
  const cause = error.message.split("\n")[0];
  return `Polars, the library for tables, did not load (${cause}). ${remedy}`;
}
