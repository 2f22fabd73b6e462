const PLANS = ["free", "pro", "team"];
const COUNTRIES = ["US", "DE", "JP", "BR", "GB"];

/** Sample users. Every fourth is staff, with an address at example.com. */
export const users = Array.from({ length: 24 }, (_, index) => ({
  key: `u${index + 1}`,
  email: `user${index + 1}@${index % 4 === 0 ? "example.com" : "example.org"}`,
  plan: PLANS[index % PLANS.length],
  country: COUNTRIES[index % COUNTRIES.length],
}));
