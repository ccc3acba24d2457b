import { expect } from 'chai';
import { CONTROL_ROUTES } from '../../dist/src/control/router.js';
import { METHODS } from '../../dist/src/api/legacy/dispatcher.js';
import { REST_ROUTES } from '../../dist/src/api/rest/routes/index.js';
import { describeReplies } from '../../dist/src/server/openapi-replies.js';
import { SQLITE } from '../support/databases.mjs';
import { openShop, request, sharedEmulator } from '../support/shop.mjs';
import { card, monthly } from './support.mjs';

function* nodesOf(value) {
  if (typeof value !== 'object' || value === null) return;
  yield value;
  for (const member of Object.values(value)) yield* nodesOf(member);
}

describe('/openapi.json', () => {
  let emulator, document;
  before(async () => {
    emulator = await sharedEmulator(SQLITE);
    document = (await request(`${emulator.url}/openapi.json`)).body;
  });

  const bodyOf = (verb, path) => document.paths[`/v1${path}`][verb].requestBody.content['application/json'].schema;

  it('is version 3.1, with every route of /v1, its parameters and its reply', () => {
    expect(document.openapi).to.equal('3.1.0');
    for (const { verb, path } of REST_ROUTES) {
      const { parameters, responses } = document.paths[`/v1${path}`][verb];
      const inPath = parameters.filter((parameter) => parameter.in === 'path').map(({ name }) => `{${name}}`);
      expect(inPath).to.deep.equal(path.match(/\{\w+\}/g) ?? []);
      if (path !== '/credits') expect(responses, path).to.have.any.keys('200', '204');
    }
  });

  it('gives each operation an ID of its own', () => {
    const ids = Object.values(document.paths).flatMap((item) =>
      Object.values(item).map(({ operationId }) => operationId),
    );
    expect(new Set(ids).size).to.equal(ids.length);
  });

  it('resolves every $ref', () => {
    const refs = [...nodesOf(document)].flatMap(({ $ref }) => $ref ?? []);
    const targets = Object.keys(document.components.schemas).map((name) => `#/components/schemas/${name}`);
    expect(refs).to.include('#/components/schemas/RecurringCharge');
    expect(targets).to.include.members([...new Set(refs)]);
  });

  it('names no reply as a legacy method, since the two share a list', () => {
    const { named } = describeReplies(CONTROL_ROUTES.map(({ reply }) => reply));
    expect(named).to.include.keys('Event', 'Fault').and.not.have.any.keys(Object.keys(METHODS));
  });

  it('gives every field and parameter a type', () => {
    const modern = Object.entries(document.paths).filter(([path]) => path.startsWith('/v1'));
    for (const { properties = {}, parameters = [] } of nodesOf(modern)) {
      for (const [name, schema] of [
        ...Object.entries(properties),
        ...parameters.map(({ name, schema }) => [name, schema]),
      ]) {
        expect(schema, name).to.have.any.keys('type', 'anyOf');
      }
    }
    const { amount, schedule } = bodyOf('post', '/recurring/charges').properties;
    expect(amount).to.deep.equal({ type: ['integer', 'string'], minimum: 1, maximum: 10 ** 14 - 1 });
    expect(schedule.properties.start).to.deep.equal({ type: 'string', format: 'date' });
    expect(bodyOf('patch', '/recurring/charges/{id}').properties.reference.type).to.deep.equal(['string', 'null']);
  });

  it('marks the required fields', () => {
    const { required, properties } = bodyOf('post', '/recurring/charges');
    expect(properties.schedule.required).to.have.members(['start', 'interval_unit', 'interval_delay']);
    expect(properties.method.anyOf[1].required).to.have.members(['type', 'number', 'exp_month', 'exp_year']);
    expect(required).to.have.members(['amount', 'method', 'schedule']);
    expect(bodyOf('patch', '/recurring/charges/{id}').required).to.deep.equal([]);
    expect(bodyOf('post', '/cards').anyOf).to.deep.equal([
      { required: ['token_id'] },
      { required: ['number', 'exp_month', 'exp_year'] },
    ]);
  });

  it('requires what the server requires, and no less', async () => {
    const shop = await openShop(emulator);
    const values = { amount: 1, method: card, schedule: monthly };
    for (const [verb, path] of [
      ['post', '/charges'],
      ['post', '/recurring/charges'],
      ['put', '/recurring/charges/{id}'],
      ['post', '/charges/{id}/schedule'],
      ['post', '/charges/{id}/capture'],
      ['post', '/charges/{id}/refund'],
    ]) {
      const { required } = bodyOf(verb, path);
      const { id } = await shop.v1('POST', path.replace(/\/\{id.*/, ''), values);
      const statusWith = async (names) =>
        (
          await shop.rest(
            verb.toUpperCase(),
            path.replace('{id}', id),
            Object.fromEntries(names.map((name) => [name, values[name]])),
          )
        ).status;

      for (const name of required)
        expect(await statusWith(required.filter((other) => other !== name)), `${path} without ${name}`).to.equal(422);
      expect(await statusWith(required), path).to.equal(200);
    }
  });
});
