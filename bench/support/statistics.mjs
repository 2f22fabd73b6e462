export function percentile(values, share) {
  return values.toSorted((a, b) => a - b)[Math.min(values.length - 1, Math.floor(values.length * share))];
}

export const median = (values) => percentile(values, 0.5);

/** Milliseconds on a clock that every process on this machine shares. */
export const now = () => Number(process.hrtime.bigint()) / 1e6;

export async function timed(task) {
  const start = now();
  await task();
  return now() - start;
}

/** Runs each task in turn, `rounds` times, so that a slow spell of the machine falls on all alike. Gives each one's results. */
export async function interleave(rounds, tasks) {
  const results = tasks.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, task] of tasks.entries()) results[index].push(await task(round));
  }
  return results;
}

export const figure = (value) => value.toLocaleString("en-US", { maximumSignificantDigits: 3 });

export function printRow(cells) {
  console.log(`| ${cells.map((cell) => (typeof cell === "number" ? figure(cell) : cell)).join(" | ")} |`);
}

export function printTable(title, header, rows) {
  console.log(`\n## ${title}\n`);
  for (const row of [header, header.map(() => "---"), ...rows]) printRow(row);
}
