ARG BASE=debian:12-slim

FROM $BASE AS build
WORKDIR /src
COPY packages packages
COPY scripts scripts
RUN scripts/install-packages build
COPY . .
RUN make -j"$(nproc)" && strip build/arcroute

FROM $BASE
COPY packages/run.txt /tmp/packages/
COPY scripts/install-packages /tmp/scripts/
RUN /tmp/scripts/install-packages run \
    && rm -rf /tmp/* /var/lib/apt/lists/* /var/cache/apt \
    && useradd --uid 10001 --home-dir /data arcroute \
    && install -d -o arcroute -g arcroute /data
COPY --from=build /src/build/arcroute /usr/local/bin/arcroute
USER 10001
WORKDIR /data
VOLUME /data
# Loopback inside a container is out of reach. So it needs a key, or ARCROUTE_ALLOW_OPEN=true.
ENV ARCROUTE_HOST=0.0.0.0 ARCROUTE_DB=/data/arcroute.db
EXPOSE 8080
ENTRYPOINT ["arcroute"]
CMD ["serve"]
