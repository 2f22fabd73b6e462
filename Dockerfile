FROM node:22-slim AS build
WORKDIR /source
COPY . .
RUN npm ci --ignore-scripts && npm pack --pack-destination /tmp

FROM node:22-slim
WORKDIR /opt/dimmer
COPY --from=build /tmp/dimmer-server-*.tgz /tmp/
RUN npm install --omit=dev /tmp/dimmer-server-*.tgz && npm cache clean --force \
  && mkdir /data && chown node:node /data
ENV PATH=/opt/dimmer/node_modules/.bin:$PATH DIMMER_HOST=0.0.0.0 DIMMER_DATA_DIR=/data
USER node
VOLUME /data
EXPOSE 3000
HEALTHCHECK --start-period=30s CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.PORT || 3000}/healthz`).then((r) => process.exit(r.ok ? 0 : 1))"]
ENTRYPOINT ["dimmer"]
CMD ["serve"]
