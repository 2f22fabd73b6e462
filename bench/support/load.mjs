import assert from "node:assert/strict";
import { connect } from "node:net";
import { now } from "./statistics.mjs";

const CONNECTIONS = 32;

export function rawRequest(method, path, headers, body = "") {
  const fields = Object.entries({ host: "127.0.0.1", ...headers, "content-length": Buffer.byteLength(body) });
  return Buffer.from(
    [`${method} ${path} HTTP/1.1`, ...fields.map((field) => field.join(": ")), "", body].join("\r\n"),
  );
}

/**
 * Requests a second, one at a time on each connection. It sends prepared bytes and reads only the status:
 * a usual load tool would saturate its own core first, and make both servers look alike.
 */
export async function requestsPerSecond(url, requests, status, milliseconds) {
  const expected = Buffer.from(`HTTP/1.1 ${status}`);
  const start = now();
  let answered = 0;
  const drive = () =>
    new Promise((resolve, reject) => {
      const next = () => socket.write(requests[answered % requests.length]);
      function callback(_size, buffer) {
        // Each answer is one small write, which arrives whole over loopback.
        assert(expected.compare(buffer, 0, expected.length) === 0, "unexpected status");
        answered++;
        if (now() - start < milliseconds) next();
        else resolve(socket.destroy());
      }
      const socket = connect(
        {
          host: "127.0.0.1",
          port: new URL(url).port,
          noDelay: true,
          onread: { buffer: Buffer.alloc(4096), callback },
        },
        next,
      );
      socket.on("error", reject);
    });
  await Promise.all(Array.from({ length: CONNECTIONS }, drive));
  return (answered * 1000) / (now() - start);
}
