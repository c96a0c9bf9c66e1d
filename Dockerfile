# The frontend image. `docker build -t localhost/tinsmith .` makes it from source. `tinsmith image` builds this same
# file, with its own bundle, and on Linux its own Node.js, in folders of the context that BUNDLE and RUNTIME select.
# It uses nothing that Docker 20.10 lacks.
ARG NODE_IMAGE=node:22-bookworm-slim
ARG BUNDLE=built
ARG RUNTIME=collected

FROM --platform=$BUILDPLATFORM ${NODE_IMAGE} AS build
WORKDIR /src
COPY package.json package-lock.json ./
RUN --mount=type=cache,target=/root/.npm npm ci --ignore-scripts --include=dev
COPY . .
RUN npm run build

FROM scratch AS built
COPY --from=build /src/dist/frontend.cjs /

FROM ${NODE_IMAGE} AS collect
COPY cli/images/collect-runtime.sh cli/images/trim-node.cjs /
RUN sh /collect-runtime.sh "$(command -v node)" /runtime /trim-node.cjs

FROM scratch AS collected
COPY --from=collect /runtime /

FROM scratch AS given-bundle
COPY given/frontend.cjs /

FROM scratch AS given-runtime
COPY given/runtime /

FROM ${BUNDLE} AS bundle
FROM ${RUNTIME} AS runtime

FROM scratch AS interpreter
COPY --from=runtime / /

FROM interpreter AS installed
COPY --from=bundle /frontend.cjs /
RUN ["/lib/ld.so", "--library-path", "/lib", "/bin/node", "/frontend.cjs", "/installed"]

FROM interpreter
COPY --from=installed /installed /
LABEL moby.buildkit.frontend.network.none="true" \
      moby.buildkit.frontend.caps="moby.buildkit.frontend.inputs,moby.buildkit.frontend.subrequests,moby.buildkit.frontend.contexts,moby.buildkit.frontend.gitquerystring"
# Started through the loader, so that the image also runs where it is mounted into another container.
ENTRYPOINT ["/lib/ld.so", "--library-path", "/lib", "/bin/node", "/tinsmith.cjs"]
