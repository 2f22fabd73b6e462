export { isIdAttribute, isPersonId, keysOf, type ContextKey } from "./identity";
