// A company's network on loopback: a proxy with a password, in plain and behind TLS, and Dimmer behind TLS.
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import http from "node:http";
import https from "node:https";
import net from "node:net";
import tls from "node:tls";
import { createProxy } from "proxy";
import selfsigned from "selfsigned";

const altNames = ["dimmer.corp.test", "proxy.test"].map((value) => ({ type: 2, value }));
const { private: key, cert } = selfsigned.generate([{ name: "commonName", value: "test" }], {
  keySize: 2048,
  algorithm: "sha256",
  extensions: [{ name: "subjectAltName", altNames }],
});
writeFileSync("authority.pem", cert);

function withPassword(server) {
  return Object.assign(createProxy(server), {
    authenticate({ method, url, headers }) {
      console.log(JSON.stringify({ method, url }));
      return headers["proxy-authorization"] === `Basic ${btoa("ann:p@ss word")}`;
    },
  });
}

const servers = {
  proxy: withPassword(http.createServer()),
  secureProxy: withPassword(https.createServer({ key, cert })),
  secureDimmer: tls.createServer({ key, cert }, (socket) => {
    const dimmer = net.connect(Number(process.env.UPSTREAM_PORT), "127.0.0.1");
    socket.on("error", () => dimmer.destroy());
    dimmer.on("error", () => socket.destroy());
    socket.pipe(dimmer).pipe(socket);
  }),
};
const ports = {};
for (const [name, server] of Object.entries(servers)) {
  await once(server.listen(0, "127.0.0.1"), "listening");
  ports[name] = server.address().port;
}
console.log(`ports ${JSON.stringify(ports)}`);
