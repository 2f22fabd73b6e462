import { createContext, type ComponentType } from "react";

export interface SegmentCreatorProps {
  environment: string;
  onCreated: (key: string) => void;
}

/** The button beside a condition's segment that creates a new one. It is handed in, as its dialog edits conditions too. */
export const SegmentCreator = createContext<ComponentType<SegmentCreatorProps> | null>(null);
