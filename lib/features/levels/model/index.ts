export { boostInputSchema } from "./boost-input";
export { boostContents, describeLevelRule, describeNarrowing } from "./describe";
export { generalLevels, type GeneralLevels } from "./general-levels";
export { LEVEL_KINDS } from "./kinds";
export { loggerMeantBy, searchableName } from "./logger-search";
export { previewMoves, type LoggerMove } from "./moves";
export {
  levelSettingSchema,
  loggerSchema,
  logGroupSchema,
  type Boost,
  type Logger,
  type LogGroup,
} from "./schema";
export {
  blankLogger,
  BOOST_LEVELS,
  DEFAULT_BOOST_SECONDS,
  distinctLevels,
  followsInstanceBoosts,
  groupRemoval,
  isManaged,
  isRunning,
  isUnconditional,
  levelIn,
  settingIn,
  targetOfBoost,
  withLevel,
  withSetting,
  type LevelTarget,
} from "./settings";
