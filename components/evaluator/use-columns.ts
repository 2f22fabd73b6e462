"use client";

import { useEffect, useState } from "react";
import type { Context } from "@/lib/core/json";
import { contextName } from "./context-text";
import { contextsFromFragment, contextsToFragment } from "./link";

/** One context of the matrix. Its id changes when it is replaced from outside, which resets its form. */
export interface Column {
  id: number;
  context: Context;
}

export const FIRST_CONTEXT: Context = { user: { key: "user-1" } };

/** Browsers limit how often a page may rewrite its address. */
const ADDRESS_DELAY_MS = 300;

let nextId = 0;

export function newColumn(context: Context): Column {
  return { id: nextId++, context };
}

export function columnName({ context }: Column, index: number): string {
  return contextName(context) ?? `Context ${index + 1}`;
}

interface Columns {
  columns: Column[];
  /** The link's contexts could not be read. */
  damaged: boolean;
}

function fromAddress(): Columns {
  const contexts = contextsFromFragment(location.hash);
  return { columns: (contexts?.length ? contexts : [FIRST_CONTEXT]).map(newColumn), damaged: !contexts };
}

export function addressWith(columns: readonly Column[]): string {
  return new URL(contextsToFragment(columns.map(({ context }) => context)), location.href).href;
}

/** The contexts, kept in the address. For use in the browser only. */
export function useColumns(): Columns & { setColumns(columns: Column[]): void } {
  const [state, setState] = useState(fromAddress);

  useEffect(() => {
    const follow = (): void => setState(fromAddress());
    addEventListener("hashchange", follow);
    return () => removeEventListener("hashchange", follow);
  }, []);

  useEffect(() => {
    if (state.damaged) return;
    const timer = setTimeout(
      () => history.replaceState(null, "", addressWith(state.columns)),
      ADDRESS_DELAY_MS,
    );
    return () => clearTimeout(timer);
  }, [state]);

  return { ...state, setColumns: (columns) => setState({ columns, damaged: false }) };
}
