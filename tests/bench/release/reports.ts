/**
 * Cold builds of the reports on two workers, each in a copy: CPU time, kernels included. For a
 * trial, `NOTEBOOKS` is the prefix of the only notebooks to run, and nothing is rendered.
 */
import { textTable } from "../../../lib/cli/output.ts";
import { pathTo } from "../../support.ts";
import { cpu, factor, isAsked, seconds, shown, verdict } from "../cells.ts";
import { COLD, interleaved, output, timed } from "../measure.ts";
import { copyOfRelease, copyToday, releaseOnToday, warmed } from "./checkouts.ts";

const ONLY = Deno.env.get("NOTEBOOKS");

/** The last line of a POSIX shell's `times` is the user and system time of all its descendants. */
async function withChildren(args, root) {
  const shell = ["-c", '"$@" >&2 && times', "sh", Deno.execPath(), ...args];
  const { result: { out }, seconds } = await timed(() => output("sh", shell, root, COLD));
  const [user, system] = [...out.matchAll(/(\d+)m([\d.,]+)s/g)].slice(-2)
    .map(([, minutes, rest]) => 60 * minutes + Number(rest.replace(",", ".")));
  return { seconds, cpuSeconds: user + system };
}

function ownBuild(name, root) {
  const rest = ONLY ? ["--only", ONLY, "--no-render"] : ["--engine", "embedded"];
  return withChildren(["task", "report", name, "--cold", "--workers", "2", ...rest], root);
}

/** This may fail, as the release's notebooks import modules that were never public. */
function sameContent(name, root) {
  const builder = pathTo("tests/bench/release/build_released_report.ts");
  const args = ["run", "-A", "--config", "deno.json", builder, name, ...ONLY ? [ONLY] : []];
  return withChildren(args, root).catch(({ message }) => {
    console.error(message);
    return { failure: "failed" };
  });
}

export async function reports(scratch) {
  const [release, mixed] = [await copyOfRelease(scratch), await releaseOnToday(scratch)];
  const today = await copyToday(Deno.makeTempDirSync({ dir: scratch }));
  for (const root of [release, mixed, today]) await warmed(root);
  const rows = [];
  for (const name of ["paper", "outbreak"].filter(isAsked)) {
    const [theirs, ...others] = await interleaved(
      [() => ownBuild(name, release), () => sameContent(name, mixed), () => ownBuild(name, today)],
      { fastSeconds: Infinity },
    );
    const cells = others.flatMap((run) => {
      if (run.failure) return [run.failure, "", "", verdict(undefined)];
      const share = run.cpuSeconds / theirs.cpuSeconds;
      return [cpu(run), seconds(run), factor(share), verdict(share <= 0.5)];
    });
    const label = ONLY ? `${name}, only ${ONLY}` : name;
    rows.push(shown([label, cpu(theirs), seconds(theirs), ...cells, "0.5×"]));
  }
  const ours = (title) => [title, "Wall", "/ baseline", "Met"];
  const sides = ["Baseline's CPU", "Wall", ...ours("Same content's CPU"), ...ours("Today's CPU")];
  return textTable(["Report", ...sides, "Target"], rows);
}
