/** Keeps the models within memory. */
import { InputError } from "../../core/errors.ts";
import type { Setting } from "./setting.ts";

/** The most flows in one model, and the most in those that are built ahead of the workers. */
const MOST_FLOWS = 1_500_000;
const FLOWS_AT_ONCE = 400_000;

function flowsPerScenario({ region }: Setting): number {
  const sites = region.sites.filter(({ status }) => status !== "closed");
  const plants = sites.filter(({ kind }) => kind !== "storage");
  const spells = region.mobile.setupDays > 0 ? 2 : 1;
  return spells * sites.length * (region.sources.length + plants.length);
}

/** How many models of this many scenarios may exist together. */
export function modelsAtOnce(setting: Setting, scenarios: number): number {
  const fitting = Math.floor(FLOWS_AT_ONCE / (scenarios * flowsPerScenario(setting)));
  return Math.max(1, Math.min(16, fitting));
}

export function expectRoom(setting: Setting): void {
  const most = Math.max(1, Math.floor(MOST_FLOWS / flowsPerScenario(setting)));
  if (setting.scenarios.length <= most) return;
  throw new InputError(
    `${setting.region.name} is too large to choose a fleet for ${setting.scenarios.length} ` +
      `scenarios at once: the most is ${most}. Use fewer, close some sites, or merge sources.`,
  );
}
