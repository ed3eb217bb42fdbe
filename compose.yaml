# Toolgate with its own PostgreSQL. docs/deploying.md tells how to make the secrets.
services:
  toolgate:
    build: .
    init: true
    restart: unless-stopped
    # Open streams get 30 seconds to finish.
    stop_grace_period: 45s
    depends_on:
      database:
        condition: service_healthy
    environment:
      TOOLGATE_DATABASE_URL: postgres://toolgate:${POSTGRES_PASSWORD:?must be set}@database:5432/toolgate
      TOOLGATE_SECRET_KEY: ${TOOLGATE_SECRET_KEY:?must be set}
      TOOLGATE_ADMIN_PASSWORD: ${TOOLGATE_ADMIN_PASSWORD:?must be set}
      TOOLGATE_ADMIN_KEY: ${TOOLGATE_ADMIN_KEY:-}
    ports:
      - "127.0.0.1:4000:4000"
      - "127.0.0.1:8080:8080"
    volumes:
      - data:/data

  database:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: toolgate
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?must be set}
    healthcheck:
      # Over TCP, since the server that sets up a new volume answers on its socket alone.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=toolgate]
      interval: 2s
      retries: 30
    volumes:
      - database:/var/lib/postgresql/data

volumes:
  data:
  database:
