// A fast receiver: it reads each post and says OK.
const { createServer } = require('node:http');

const server = createServer((request, response) => request.resume().on('end', () => response.end('OK')));
server.listen(0, '127.0.0.1', () => console.log(`listening on http://127.0.0.1:${server.address().port}`));
process.on('SIGTERM', () => process.exit());
