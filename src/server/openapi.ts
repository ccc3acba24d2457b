// The OpenAPI document, made from the tables of routes and the schemas that check their requests.
import { BASE_PATH, type Route } from '../control/route.js';
import { CONTROL_ROUTES } from '../control/router.js';
import { jsonSchemaOf } from '../api/http/field.js';
import { METHODS } from '../api/legacy/dispatcher.js';
import { REST_ROUTES } from '../api/rest/routes/index.js';
import { CHECKOUT_PATH } from '../subscriptions/checkout/links.js';
import { VERSION } from '../values/version.js';
import { checkoutOperation, legacyOperation, legacyRequest } from './openapi-legacy.js';
import { restOperation, statusOperation } from './openapi-modern.js';
import { contentOf, objectWith, operationOf, replyOf, type Json } from './openapi-parts.js';
import { describeReplies } from './openapi-replies.js';
import { webhooks } from './openapi-webhooks.js';

const controlOperation = (route: Route, reply: Json): Json => ({
  ...operationOf(BASE_PATH + route.path, route),
  tags: ['control'],
  security: [{}, { adminToken: [] }],
  requestBody: route.body && {
    required: !route.body.safeParse({}).success,
    content: contentOf(jsonSchemaOf(route.body)),
  },
  responses: {
    200: replyOf('The result', reply),
    default: replyOf('An error', objectWith('error')),
  },
});

export function openApiDocument(): Json {
  const paths: Record<string, Json> = { '/api': { post: legacyOperation() }, '/status': { get: statusOperation() } };
  const add = (path: string, verb: string, operation: Json) => (paths[path] = { ...paths[path], [verb]: operation });
  for (const verb of ['get', 'post']) add(CHECKOUT_PATH, verb, checkoutOperation(verb));
  for (const route of REST_ROUTES) add(`/v1${route.path}`, route.verb, restOperation(`/v1${route.path}`, route));
  const { described, named } = describeReplies(CONTROL_ROUTES.map(({ reply }) => reply));
  for (const [index, route] of CONTROL_ROUTES.entries()) {
    add(BASE_PATH + route.path, route.verb, controlOperation(route, described[index] ?? {}));
  }

  return {
    openapi: '3.1.0',
    info: { title: 'ReceivePay emulator', version: VERSION },
    servers: [{ url: '/' }],
    tags: [{ name: 'modern' }, { name: 'legacy' }, { name: 'control' }],
    paths,
    webhooks: webhooks(),
    components: {
      securitySchemes: {
        secretKey: {
          type: 'http',
          scheme: 'basic',
          description: "The account's secret_key as the user name, with no password",
        },
        publicKey: { type: 'http', scheme: 'basic', description: "The account's public_key as the user name" },
        adminToken: { type: 'http', scheme: 'bearer' },
      },
      schemas: {
        ...named,
        ...Object.fromEntries(Object.entries(METHODS).map(([name, { input }]) => [name, legacyRequest(name, input)])),
      },
    },
  };
}
