import type { ReactNode } from "react";
import { requireCaller } from "@/app/session";
import { Evaluator } from "@/components/flags/evaluator/evaluator";

export const metadata = { title: "Evaluator" };

/** Nothing is prefetched: the contexts stand in the address's fragment, which only the browser sees. */
export default async function EvaluatorPage(): Promise<ReactNode> {
  await requireCaller();
  return <Evaluator />;
}
