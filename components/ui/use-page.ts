"use client";

import { useState } from "react";

/** A page number, counted from 1, that goes back to the first page whenever the filters change. */
export function usePage(...filters: string[]): [number, (page: number) => void] {
  const filter = JSON.stringify(filters);
  const [chosen, choose] = useState({ filter, page: 1 });
  return [chosen.filter === filter ? chosen.page : 1, (page) => choose({ filter, page })];
}
