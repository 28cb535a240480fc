/** The public API of medwaste. */
export * from "./solver/mod.ts";
import "./analysis/load_polars.ts";
export * from "./case/mod.ts";
export * from "./model/mod.ts";
export * from "./figures/mod.ts";
export * from "./publish/mod.ts";
export * from "./analysis/mod.ts";
export * from "./figures/schedule/mod.ts";
export * from "./figures/prepare/mod.ts";
export * from "./figures/explain/mod.ts";
