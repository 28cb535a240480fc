/** Drawings for the report's method chapter. They are not part of the public API. */
export { networkDiagram } from "./network_diagram.ts";
export { studyDiagram } from "./study_diagram.ts";
