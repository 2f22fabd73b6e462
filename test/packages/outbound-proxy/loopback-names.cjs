// Preloaded, so that a test can give servers names that are not localhost, and no name leaves this machine.
const dns = require("node:dns");

const { lookup } = dns;
dns.lookup = (_name, ...rest) => lookup("127.0.0.1", ...rest);
