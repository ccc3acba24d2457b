require('receivepay-emulator')
  .startEmulator()
  .then(({ url }) => console.log(`listening on ${url}`));
process.on('SIGTERM', () => process.exit());
