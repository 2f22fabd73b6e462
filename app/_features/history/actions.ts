import { action } from "@/app/action";
import { undoEvent } from "@/lib/features/history";

export const undoEventAction = action(undoEvent);
