export { createDimmerAdapter, dimmerAdapter, type DimmerAdapter } from "./adapter";
