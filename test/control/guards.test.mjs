import { get } from 'node:http';
import { expect } from 'chai';
import { connect, startEmulator } from '../../dist/src/index.js';
import { request } from '../support/shop.mjs';

describe("The control API's guards", () => {
  let emulator;
  afterEach(() => emulator.close());

  /** `fetch` would not send a Host of our choosing. */
  const statusWith = (headers) =>
    new Promise((resolve) =>
      get(`${emulator.url}/_emulator/accounts`, { headers }, (response) => resolve(response.resume().statusCode)),
    );

  it("refuse a foreign Host or Origin, and admit the console's", async () => {
    emulator = await startEmulator();
    const foreign = [
      { host: 'shop.test' },
      { host: '127.0.0.1.shop.test' },
      { origin: 'https://shop.test' },
      { origin: 'null' },
      { origin: 'http://127.0.0.1:1' },
    ];
    const own = [
      {},
      { origin: emulator.url },
      { host: 'localhost:8080', origin: 'http://localhost:8080' },
      { host: '[::1]:8080' },
    ];

    expect(await Promise.all([...foreign, ...own].map(statusWith))).to.deep.equal([
      403, 403, 403, 403, 403, 200, 200, 200, 200,
    ]);
  });

  it('ask for the admin token when there is one, under any host name', async () => {
    emulator = await startEmulator({ adminToken: 'sesame' });
    const attempts = [
      {},
      { authorization: 'Bearer sesam' },
      { authorization: 'sesame' },
      { authorization: 'Bearer sesame', host: 'shop.test' },
    ];

    expect(await Promise.all(attempts.map(statusWith))).to.deep.equal([401, 401, 401, 200]);
    expect(await connect(emulator.url, { adminToken: 'sesame' }).accounts()).to.deep.equal([]);
    expect((await request(`${emulator.url}//_EMULATOR//accounts`)).status).to.equal(401);
  });

  it('answer every mistake in JSON', async () => {
    emulator = await startEmulator();
    const mistakes = [
      ['POST', '/_emulator/accounts', '{"name":', 400],
      ['POST', '/_emulator/accounts', 'x'.repeat(1_100_000), 413],
      ['PUT', '/_emulator/accounts', '{}', 405],
      ['GET', '/_emulator/accounts?limit=many', undefined, 400],
      ['GET', '/_emulator/accounts/7', undefined, 404],
      ['GET', '/_emulator/accounts/%E0', undefined, 400],
      ['GET', '/_emulator/nothing', undefined, 404],
    ];
    for (const [method, path, body, status] of mistakes) {
      const reply = await request(emulator.url + path, { method, body });
      expect([reply.status, typeof reply.body.error], `${method} ${path}`).to.deep.equal([status, 'string']);
    }
  });
});
