"use client";

import { useEffect, useRef, useState, type ReactNode } from "react";
import { SkeletonRows } from "./skeleton";

/** Holds back a costly part until the page has loaded, and the part is within half a screen of being seen. */
export function WhenInView({ children }: { children: ReactNode }): ReactNode {
  const [seen, setSeen] = useState(false);
  const placeholder = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const observer = new IntersectionObserver(
      (entries) => entries.some(({ isIntersecting }) => isIntersecting) && setSeen(true),
      { rootMargin: "50%" },
    );
    const observe = (): void => void (placeholder.current && observer.observe(placeholder.current));
    if (document.readyState === "complete") observe();
    else addEventListener("load", observe);
    return () => {
      removeEventListener("load", observe);
      observer.disconnect();
    };
  }, [seen]);
  if (seen) return children;
  return (
    <div ref={placeholder}>
      <SkeletonRows />
    </div>
  );
}
