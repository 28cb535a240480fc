/** The folder of `--out`: a study, and each share of its cells that is finished. */
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { range } from "d3-array";
import { readCached, sha256, writeCached } from "../../core/cache.ts";
import { InputError } from "../../core/errors.ts";
import { replaceFiles } from "../../core/files.ts";
import { listed } from "../../core/format.ts";
import { codeHash, differences, type Identity, identityOf } from "./identity.ts";
import type { Solved } from "./solve_cell.ts";
import { packed, type Study } from "./study.ts";

interface Manifest {
  identity: Identity;
  code: string;
  share_size: number;
}

const MANIFEST = "study.json";

function readManifest(path: string): Manifest | undefined {
  if (!existsSync(path) || readdirSync(path).every((name) => name.startsWith("."))) return;
  try {
    const manifest = JSON.parse(readFileSync(join(path, MANIFEST), "utf8"));
    if (manifest.identity && manifest.share_size >= 1) return manifest;
  } catch { /* It is refused below. */ }
  throw new InputError(
    `${path} has files in it, but no ${MANIFEST} that medwaste can read. Give a new or empty folder.`,
  );
}

export class StudyFolder {
  readonly path: string;
  /** The study, as `packed` gives it. */
  readonly text: string;
  readonly shares: number[];
  #count: number;
  #manifest: Manifest;
  /** Is in every share, so that one copied from another study is not taken for this one's. */
  #id: string;

  /** Starts a folder, or opens one that holds this same study. Any other is refused untouched. */
  constructor(path: string, study: Study) {
    const text = packed(study);
    if (!text) {
      throw new InputError(
        "out: a study with functions of your own cannot be kept, as a change in them would go " +
          "unseen. Put measures in a measuresFile, or keep solves with configureSolver({ cacheDir }).",
      );
    }
    [this.path, this.text, this.#count] = [resolve(path), text, study.cells.count];
    const identity = identityOf(study, text);
    // Few cells are kept one by one, as each may be slow. A million make 4,000 files.
    const fresh = { identity, code: codeHash(), share_size: Math.ceil(Math.sqrt(this.#count) / 4) };
    this.#manifest = this.#onDisk(() => {
      const found = readManifest(this.path);
      if (!found) replaceFiles(this.path, { [MANIFEST]: JSON.stringify(fresh, null, 2) + "\n" });
      return found ?? fresh;
    });
    const changed = differences(identity, this.#manifest.identity);
    if (changed.length > 0) {
      throw new InputError(
        `${this.path} holds another study: it differs in ${listed(changed)}. It was left as it ` +
          "is. Give another folder, or delete this one to start again.",
      );
    }
    this.#id = sha256(JSON.stringify(this.#manifest));
    this.shares = range(Math.ceil(this.#count / this.#manifest.share_size));
  }

  #onDisk<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      if (error instanceof InputError) throw error;
      throw new InputError(`Work cannot be kept in ${this.path}: ${(error as Error).message}`);
    }
  }

  /** Any version may read a finished study, but only the one that began it may add to it. */
  expectSameCode(): void {
    if (this.#manifest.code === codeHash()) return;
    throw new InputError(
      `${this.path} was begun by another version of medwaste, whose results may differ. Finish ` +
        "it with that version, or give another folder.",
    );
  }

  shareOf(index: number): number {
    return Math.floor(index / this.#manifest.share_size);
  }

  cellsIn(share: number): number[] {
    const size = this.#manifest.share_size;
    return range(share * size, Math.min((share + 1) * size, this.#count));
  }

  /** The shares that have a file, whether or not it is sound. */
  listed(): Set<number> {
    const folder = join(this.path, "shares");
    return new Set(existsSync(folder) ? readdirSync(folder).map(Number) : []);
  }

  /** Nothing if the share is missing or damaged. */
  read(share: number): Solved[] | undefined {
    const kept = JSON.parse(readCached(join(this.path, "shares"), `${share}`) ?? "{}");
    return kept.study === this.#id ? kept.cells : undefined;
  }

  keep(share: number, cells: Solved[]): void {
    const text = JSON.stringify({ study: this.#id, cells });
    this.#onDisk(() => writeCached(join(this.path, "shares"), `${share}`, text));
  }
}
