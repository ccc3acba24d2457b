// The yardstick: the least that an Express server can do with a request.
const express = require('express');

const server = express()
  .post('/api', (_, response) => response.send('OK'))
  .listen(0, '127.0.0.1', () => console.log(`listening on http://127.0.0.1:${server.address().port}`));
process.on('SIGTERM', () => process.exit());
