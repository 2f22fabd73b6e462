import { action } from "@/app/action";
import { deleteContext } from "@/lib/features/insight";

export const deleteContextAction = action(deleteContext);
