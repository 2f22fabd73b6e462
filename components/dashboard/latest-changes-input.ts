export const LATEST_CHANGES = { configurationOnly: true, pageSize: 10 };
