"use client";

import { useLayoutEffect, useState } from "react";
import { contextName } from "@/components/conditions/context-text";
import { contextsFromFragment, contextsToFragment } from "@/components/links/evaluator";
import type { Context } from "@/lib/base/json";

/** One context of the matrix. Its id changes when it is replaced from outside, which resets its form. */
export interface Column {
  id: number;
  context: Context;
  /** Its ids alone are evaluated, and not the context that Dimmer holds for them. */
  asTyped?: boolean;
}

export const FIRST_CONTEXT: Context = { user: { key: "user-1" } };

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
  const [firstFragment] = useState(() => location.hash);

  useLayoutEffect(() => {
    const follow = (): void => setState(fromAddress());
    // Coming from another page, the router changes the address only after the first render.
    if (location.hash !== firstFragment) follow();
    addEventListener("hashchange", follow);
    return () => removeEventListener("hashchange", follow);
  }, [firstFragment]);

  function setColumns(columns: Column[]): void {
    setState({ columns, damaged: false });
    try {
      history.replaceState(null, "", addressWith(columns));
    } catch {
      // Safari limits how often a page may rewrite its address. The next change, and "Copy link", have it all.
    }
  }

  return { ...state, setColumns };
}
