/** Prints the complete front of the named knapsack as JSON, solved on two workers. */
import { completeFront, configureSolver } from "../../lib/solver/mod.ts";
import { mavrotas } from "../reference/mavrotas.ts";

configureSolver({ workers: 2 });
const { milp, objectives } = mavrotas(Deno.args[0]);
console.log(JSON.stringify((await completeFront(milp, objectives)).map((each) => each.objectives)));
