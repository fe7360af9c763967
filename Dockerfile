FROM debian:12-slim AS build
WORKDIR /src
COPY packages packages
COPY scripts scripts
RUN scripts/install-packages build
COPY . .
RUN make -j"$(nproc)" && strip build/arcroute

FROM debian:12-slim
RUN apt-get update \
    && apt-get install -y --no-install-recommends libjansson4 libmicrohttpd12 libsqlite3-0 zlib1g \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --system --uid 10001 --home-dir /data arcroute \
    && install -d -o arcroute -g arcroute /data
COPY --from=build /src/build/arcroute /usr/local/bin/arcroute
USER 10001
WORKDIR /data
VOLUME /data
# Loopback inside a container is out of reach, so publish the port only where it is wanted.
ENV ARCROUTE_HOST=0.0.0.0 ARCROUTE_DB=/data/arcroute.db
EXPOSE 8080
ENTRYPOINT ["arcroute"]
CMD ["serve"]
