services:
  hookwell:
    build: .
    init: true
    restart: unless-stopped
    ports: ["127.0.0.1:3000:3000"]
    environment:
      DATABASE_URL: postgresql://hookwell:${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD to letters and digits}@postgres/hookwell
      PUBLIC_URL: ${PUBLIC_URL:-http://localhost:3000}
    volumes: ["hookwell:/data"]
    depends_on:
      postgres: { condition: service_healthy }

  postgres:
    image: postgres:18
    restart: unless-stopped
    environment:
      POSTGRES_USER: hookwell
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD}
    volumes: ["postgres:/var/lib/postgresql"]
    healthcheck:
      test: ["CMD", "pg_isready", "--host", "127.0.0.1", "--username", "hookwell"]
      interval: 2s
      retries: 30

volumes:
  hookwell:
  postgres:
