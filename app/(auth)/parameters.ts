export interface AuthPageProps {
  searchParams: Promise<Record<string, string | string[] | undefined>>;
}

/** A page's query parameters, without any that are given twice. */
export async function parametersOf({
  searchParams,
}: AuthPageProps): Promise<Partial<Record<string, string>>> {
  const entries = Object.entries(await searchParams);
  return Object.fromEntries(
    entries.flatMap(([name, value]) => (typeof value === "string" ? [[name, value]] : [])),
  );
}
