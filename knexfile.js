// For `npx knex migrate:latest` and `npx knex seed:run`, on the database that RECEIVEPAY_DATABASE names.
const { existsSync } = require('node:fs');

const COMPILED = `${__dirname}/dist/src/cli/knex.js`;

// knex would print a stack for what is only a mistake.
function fail(message) {
  console.error(`error: ${message}`);
  process.exit(1);
}

module.exports = () =>
  existsSync(COMPILED)
    ? require(COMPILED)
        .knexfile()
        .catch((error) => fail(error.message))
    : fail('The migrations are not compiled. Run `npm run build` first.');
