const { availableParallelism } = require('node:os');

// Tests spend much of their time waiting for servers, so `npm test` runs one file more than there are cores.
module.exports = { require: 'test/support/hooks.mjs', timeout: 180_000, jobs: Math.min(availableParallelism() + 1, 8) };
