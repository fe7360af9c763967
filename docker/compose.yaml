services:
  arcroute:
    build: ..
    ports:
      - "127.0.0.1:8080:8080"
    volumes:
      - data:/data
    restart: unless-stopped

volumes:
  data:
