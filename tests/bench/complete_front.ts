/**
 * Prints a knapsack's complete front as JSON, solved on two workers by the checkout that it is run
 * in. The argument is the name of a published knapsack, or a random one as JSON.
 */
import { pathToFileURL } from "node:url";

const load = (path) => import(pathToFileURL(path).href);

async function modelOf(text) {
  if (!text.startsWith("{")) return (await load("tests/reference/mavrotas.ts")).mavrotas(text);
  const { profits, weights, limit } = JSON.parse(text);
  return (await load("tests/solver/knapsack.ts")).knapsack(profits, [weights], [limit]);
}

const { completeFront, configureSolver } = await load("lib/solver/mod.ts");
configureSolver({ workers: 2 });
const { milp, objectives } = await modelOf(Deno.args[0]);
console.log(JSON.stringify((await completeFront(milp, objectives)).map((each) => each.objectives)));
