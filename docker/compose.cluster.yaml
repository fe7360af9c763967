# POSTGRES_PASSWORD=... docker compose -f docker/compose.cluster.yaml up --build --scale worker=4
x-node: &node
  build: ..
  restart: unless-stopped
  depends_on:
    postgres: {condition: service_healthy}

x-store: &store
  ARCROUTE_DB: postgresql://arcroute@postgres/arcroute
  PGPASSWORD: ${POSTGRES_PASSWORD:?choose a password}

services:
  postgres:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: arcroute
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?choose a password}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, -h, 127.0.0.1, -U, arcroute]
      interval: 2s
      retries: 30

  api:
    <<: *node
    # Open only because the port is published on loopback alone.
    command: [serve, --workers=0, --allow-open]
    environment: *store
    ports:
      - "127.0.0.1:8080:8080"

  worker:
    <<: *node
    command: [worker, --workers=1]
    environment: *store
    deploy:
      replicas: 2

volumes:
  postgres:
