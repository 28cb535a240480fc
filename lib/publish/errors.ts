import { InputError } from "../core/errors.ts";

/** A notebook or a report's source is at fault. The message says where, so it needs no trace. */
export class BuildError extends InputError {
  override name = "BuildError";
}
