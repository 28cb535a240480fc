/** Packages that are loaded only when they are needed. */
import { readFileSync } from "node:fs";

/**
 * `lazily("proj4", () => import("proj4"))`. The `deno.json` beside a user's notebook may be older
 * than the package and lack its name. The version in our `package.json` is then asked for by number.
 */
export async function lazily<T>(specifier: string, load: () => Promise<T>): Promise<T> {
  try {
    return await load();
  } catch (error) {
    if ((error as { code?: string }).code !== "ERR_MODULE_NOT_FOUND") throw error;
    const manifest = readFileSync(new URL("../../package.json", import.meta.url), "utf8");
    const { dependencies } = JSON.parse(manifest);
    const pinned = specifier.replace(
      /^(@[^/]+\/)?[^/]+/,
      (name) => `npm:${name}@${dependencies[name]}`,
    );
    return await (pinned.endsWith(".json")
      ? import(pinned, { with: { type: "json" } })
      : import(pinned));
  }
}
