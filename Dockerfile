# docs/shared-instance.md has how to run it. scripts/package-check/docker.mjs follows these steps without an engine.
FROM node:24-slim AS build
WORKDIR /source
COPY . .
RUN npm pack

FROM node:24-slim
USER node
WORKDIR /home/node
COPY --from=build /source/*.tgz .
RUN npm install --prefix . --ignore-scripts --cache .cache ./*.tgz && rm -r .cache *.tgz && mkdir data
ENV RECEIVEPAY_HOST=0.0.0.0 RECEIVEPAY_PORT=8080 RECEIVEPAY_DATABASE=data/receivepay.sqlite
VOLUME /home/node/data
EXPOSE 8080
HEALTHCHECK --interval=5s CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.RECEIVEPAY_PORT}/healthz`).then(({ ok }) => process.exit(ok ? 0 : 1))"]
ENTRYPOINT ["node_modules/.bin/receivepay"]
CMD ["serve"]
