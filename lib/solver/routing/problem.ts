/** Rounds from one depot, as plain numbers. Place 0 is the depot, and places 1 to n are stops. */

export interface RoutingProblem {
  /** What each place adds to a round's load. None is above `capacity`. */
  loads: Float64Array;
  /** From place i to place j, at `i * loads.length + j`. Infinity where there is no way. */
  lengths: Float64Array;
  capacity: number;
  /** The most that a round's length may be, with `stopLength` added for each stop; or Infinity. */
  longest: number;
  stopLength: number;
}

export interface RoutingJob {
  routing: RoutingProblem;
  seed: number;
  /** A count of steps gives the same rounds on any machine. */
  effort: { steps: number } | { seconds: number };
}

/** Every stop once, in the order driven. */
export interface Rounds {
  rounds: number[][];
  /** Rounds that are too long or lack a way, and that the search could not do without. */
  broken: number[][];
  steps: number;
}
