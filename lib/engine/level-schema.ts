import { z } from "zod";
import { LEVELS } from "./level";

export const levelSchema = z.enum(LEVELS, { error: `A level is one of ${LEVELS.join(", ")}.` });
