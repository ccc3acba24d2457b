# An emulator on MariaDB, at http://127.0.0.1:8080. In this folder:
#   RECEIVEPAY_ADMIN_TOKEN=choose-one docker compose up --build
services:
  receivepay:
    build: ../..
    command: [serve, --demo, --load, accounts.json]
    environment:
      RECEIVEPAY_ADMIN_TOKEN: ${RECEIVEPAY_ADMIN_TOKEN:?Choose a token for the control API and the console}
      RECEIVEPAY_DATABASE: mysql://receivepay:receivepay@mariadb/receivepay
    ports:
      - 127.0.0.1:8080:8080
    volumes:
      - ./accounts.json:/home/node/accounts.json:ro
    depends_on:
      mariadb:
        condition: service_healthy

  mariadb:
    image: mariadb:10.11
    environment:
      MARIADB_DATABASE: receivepay
      MARIADB_USER: receivepay
      MARIADB_PASSWORD: receivepay
      MARIADB_RANDOM_ROOT_PASSWORD: 'yes'
    volumes:
      - mariadb:/var/lib/mysql
    healthcheck:
      test: [CMD, healthcheck.sh, --connect, --innodb_initialized]
      interval: 2s
      retries: 30

volumes:
  mariadb:
