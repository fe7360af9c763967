services:
  arcroute:
    build: ..
    # Open only because the port is published on loopback alone.
    command: [serve, --allow-open]
    ports:
      - "127.0.0.1:8080:8080"
    volumes:
      - data:/data
    restart: unless-stopped

volumes:
  data:
