export { createDimmerAdapter, dimmerAdapter, type DimmerAdapter, type DimmerAdapterOptions } from "./adapter";
