export { conditionParts, describeCondition, describeConditions, operatorVerb } from "./condition";
export { describeEdit, summariseEdit } from "./edit";
export { describeBoost, describeLevelRule } from "./logging";
export { describeRule, describeServing } from "./rule";
