import { once } from "node:events";
import { createServer } from "node:http";
import { offer } from "../support/worker.mjs";

// The least that node:http can do for each request that Dimmer is measured on.

const streams = new Set();
let fixed = {};

const server = createServer((request, response) => {
  if (request.url === "/api/v1/stream") {
    response.writeHead(200, { "content-type": "text/event-stream" }).write("\n\n");
    return void streams.add(response);
  }
  if (request.headers["if-none-match"])
    return void response.writeHead(304, { etag: request.headers["if-none-match"] }).end();
  const chunks = [];
  request.on("data", (chunk) => chunks.push(chunk));
  request.on("end", () => {
    JSON.parse(Buffer.concat(chunks).toString());
    if (request.url === "/broadcast") for (const stream of streams) stream.write(fixed.frame);
    response
      .writeHead(200, { "content-type": "application/json", "content-length": fixed.answer.length })
      .end(fixed.answer);
  });
});

offer({
  setFrame: (frame) => void (fixed.frame = Buffer.from(frame)),
  async start({ answer = "{}" }) {
    fixed = { answer: Buffer.from(answer) };
    await once(server.listen({ host: "127.0.0.1", port: 0, backlog: 4096 }), "listening");
    return `http://127.0.0.1:${server.address().port}`;
  },
});
