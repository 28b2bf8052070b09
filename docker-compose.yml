# PostgreSQL, the API and any number of workers. docs/operations.md has the commands.
x-cascata: &cascata
  build: .
  init: true
  restart: unless-stopped
  stop_grace_period: 20s
  environment:
    DATABASE_URL: postgresql://cascata@postgres/cascata
    PGPASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD}
    CASCATA_CORS_ORIGINS: ${CASCATA_CORS_ORIGINS:-}
  depends_on:
    postgres:
      condition: service_healthy

services:
  postgres:
    image: postgres:17
    restart: unless-stopped
    command: ["postgres", "-c", "max_connections=200"]
    environment:
      POSTGRES_USER: cascata
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      # Over TCP: while the image sets itself up, a temporary server answers on the socket.
      test: ["CMD", "pg_isready", "--host=127.0.0.1", "--username=cascata"]
      interval: 2s
      retries: 30

  # The API and the workers take their health check, on /readyz, from the image.
  api:
    <<: *cascata
    command: ["serve", "--host", "0.0.0.0", "--workers", "0"]
    ports:
      - "4000:4000"

  worker:
    <<: *cascata
    command: ["worker"]
    deploy:
      replicas: 2

volumes:
  database:
