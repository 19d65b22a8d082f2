export { z } from "zod";
export * from "../authoring/adapter";
export * from "../authoring/helpers";
export { secretsEqual } from "../platform/ids";

export * from "../authoring/workflow";

export { parseExact, stringifyExact } from "../json/exact";
