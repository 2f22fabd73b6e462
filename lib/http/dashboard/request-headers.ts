/** What the Node server tells the dashboard about a request. It overwrites whatever the client sent under these names. */
export const REQUEST_HEADERS = {
  nonce: "x-nonce",
  address: "x-dimmer-address",
  path: "x-dimmer-path",
} as const;
