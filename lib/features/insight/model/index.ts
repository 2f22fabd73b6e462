export { isPersonId, keysOf, type ContextKey } from "./identity";
