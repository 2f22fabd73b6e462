export { DimmerProvider } from "./provider";
