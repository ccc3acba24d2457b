// The OpenAPI document, made from the tables of routes and the schemas that check their requests.
import { z } from 'zod';
import { BASE_PATH } from '../control/route.js';
import { CONTROL_ROUTES } from '../control/router.js';
import { jsonSchemaOf } from '../api/http/field.js';
import { METHODS } from '../api/legacy/dispatcher.js';
import { FORMATS } from '../api/legacy/wire/write-reply.js';
import { PAYER_ADDRESS, needsBody, type Route } from '../api/rest/route.js';
import { REST_ROUTES } from '../api/rest/routes/index.js';
import { ANSWERS } from '../subscriptions/checkout/answer.js';
import { CHECKOUT_PATH } from '../subscriptions/checkout/links.js';
import { ACTIONS } from '../subscriptions/tables.js';
import { VERSION } from '../values/version.js';
import { SCHEMAS_URI, describeReplies } from './openapi-replies.js';

type Json = Record<string, unknown>;

const TEXT = { type: 'string' };
const FORM = 'application/x-www-form-urlencoded';
const refTo = (name: string) => ({ $ref: SCHEMAS_URI + name });
const contentOf = (schema: Json, types = ['application/json']) =>
  Object.fromEntries(types.map((type) => [type, { schema }]));
const replyOf = (description: string, schema: Json) => ({
  description,
  content: contentOf(schema),
});
const propertiesOf = (schema: z.ZodType | undefined) =>
  schema ? (jsonSchemaOf(schema).properties as Record<string, Json>) : {};
const requiredIn = (schema: z.ZodType | undefined) => ((schema && jsonSchemaOf(schema).required) ?? []) as string[];

function operationOf(
  path: string,
  { verb, summary, query }: { verb: string; summary: string; query?: z.ZodType },
  headers: string[] = [],
): Json {
  const inPath = [...path.matchAll(/\{(\w+)\}/g)].map(([, name]) => ({
    name,
    in: 'path',
    required: true,
    // The control API's IDs are numbers, where they are not modern ones.
    schema: path.startsWith(BASE_PATH) ? { type: ['integer', 'string'] } : TEXT,
  }));
  const required = requiredIn(query);
  const inQuery = Object.entries(propertiesOf(query)).map(([name, schema]) => ({
    name,
    in: 'query',
    required: required.includes(name),
    schema,
  }));
  return {
    operationId: verb + path.replace(/[\W_]+/g, '_').replace(/_$/, ''),
    summary,
    parameters: [...inPath, ...inQuery, ...headers.map((name) => ({ name, in: 'header', schema: TEXT }))],
  };
}

function restRequest(route: Route): Json {
  const { body, alsoReads = {}, needsOneOf = [], isForBrowsers } = route;
  const isChoice = needsOneOf.length > 1;
  const schema = {
    type: 'object',
    properties: { ...propertiesOf(body), ...propertiesOf(z.object(alsoReads)) },
    required: [...requiredIn(body), ...(isChoice ? [] : needsOneOf.flat())],
    anyOf: isChoice ? needsOneOf.map((required) => ({ required })) : undefined,
  };
  const form = {
    ...schema,
    properties: { ...schema.properties, form_data: undefined, public_key: TEXT, redirect_url: TEXT },
  };
  return {
    required: needsBody(route),
    content: { ...contentOf(schema), ...(isForBrowsers && contentOf(form, [FORM])) },
  };
}

function restOperation(path: string, route: Route): Json {
  const { reply, repliesEmpty, isForBrowsers } = route;
  return {
    ...operationOf(path, route, route.checksPayerAddress ? [PAYER_ADDRESS] : []),
    tags: ['modern'],
    security: [{ secretKey: [] }, ...(isForBrowsers ? [{ publicKey: [] }] : [])],
    requestBody: route.body && restRequest(route),
    responses: {
      200: reply && replyOf('Success', refTo(reply)),
      204: repliesEmpty && { description: 'Done' },
      303: isForBrowsers && { description: 'On to `redirect_url`, with `token_id` added to its query' },
      default: replyOf('An error or a decline', refTo('ModernError')),
    },
  };
}

function legacyRequest(name: string, input: z.ZodType): Json {
  const { properties, required = [] } = jsonSchemaOf(input) as { properties: Json; required?: string[] };
  const authentication = {
    type: 'object',
    required: ['api_id', 'secret_key'],
    properties: { api_id: TEXT, secret_key: TEXT },
  };
  return {
    type: 'object',
    xml: { name: 'request' },
    required: ['authentication', 'type', ...required],
    properties: { authentication, type: { const: name }, format: { enum: Object.keys(FORMATS) }, ...properties },
  };
}

function legacyOperation(): Json {
  const schema = { oneOf: Object.keys(METHODS).map(refTo), discriminator: { propertyName: 'type' } };
  const replyTypes = Object.values(FORMATS).map(({ type }) => type.replace(/;.*/, ''));
  return {
    operationId: 'callLegacyMethod',
    summary: 'Call a legacy method',
    tags: ['legacy'],
    security: [],
    requestBody: {
      required: true,
      content: contentOf(schema, ['application/json', 'text/xml', FORM, 'multipart/form-data']),
    },
    responses: {
      200: {
        description: 'The result, or `error` and `error_text`',
        headers: { 'X-Emulator-Reason': { description: 'The cause of an error', schema: TEXT } },
        content: contentOf({}, replyTypes),
      },
    },
  };
}

const objectWith = (name: string) => ({ type: 'object', required: [name], properties: { [name]: TEXT } });

const statusOperation = (): Json => ({
  ...operationOf('/status', { verb: 'get', summary: 'See that the gateway is up' }),
  tags: ['modern'],
  security: [],
  responses: { 200: replyOf('It is', objectWith('status')) },
});

const checkoutOperation = (verb: string): Json => ({
  ...operationOf(CHECKOUT_PATH, {
    verb,
    summary: "The page that a legacy reply's `redirect` leads to. With `buyer`, it takes the buyer's answer",
    query: z.object({ token: z.string(), buyer: z.enum(ANSWERS).optional() }),
  }),
  tags: ['legacy'],
  security: [],
  responses: {
    302: { description: 'On to `return_url`, or to `cancel_url` with `token` added to its query' },
    default: { description: 'A page for the buyer', content: contentOf(TEXT, ['text/html']) },
  },
});

/** What the emulator posts to a shop. */
function webhooks(): Json {
  const posting = (operationId: string, summary: string, content: Json, status: string) => ({
    post: {
      operationId,
      summary,
      security: [],
      requestBody: { required: true, content },
      responses: { [status]: { description: 'Received. After any other status it is sent again' } },
    },
  });
  const always = {
    action: { enum: ACTIONS },
    client_id: TEXT,
    secret_key: TEXT,
    customer_id: TEXT,
    recurring_id: TEXT,
  };
  const form = {
    type: 'object',
    required: Object.keys(always),
    properties: { ...always, plan_id: TEXT, charge_id: TEXT },
  };
  return {
    event: posting('receiveEvent', 'A modern event, to each of `test_events_urls`', contentOf(refTo('Event')), '200'),
    notification: posting(
      'receiveNotification',
      'A legacy notification, to a `notification_url`',
      contentOf(form, [FORM]),
      '2XX',
    ),
  };
}

export function openApiDocument(): Json {
  const paths: Record<string, Json> = { '/api': { post: legacyOperation() }, '/status': { get: statusOperation() } };
  const add = (path: string, verb: string, operation: Json) => (paths[path] = { ...paths[path], [verb]: operation });
  for (const verb of ['get', 'post']) add(CHECKOUT_PATH, verb, checkoutOperation(verb));
  for (const route of REST_ROUTES) add(`/v1${route.path}`, route.verb, restOperation(`/v1${route.path}`, route));
  const { described, named } = describeReplies(CONTROL_ROUTES.map(({ reply }) => reply));
  for (const [index, route] of CONTROL_ROUTES.entries()) {
    add(BASE_PATH + route.path, route.verb, {
      ...operationOf(BASE_PATH + route.path, route),
      tags: ['control'],
      security: [{}, { adminToken: [] }],
      requestBody: route.body && {
        required: !route.body.safeParse({}).success,
        content: contentOf(jsonSchemaOf(route.body)),
      },
      responses: {
        200: replyOf('The result', described[index] ?? {}),
        default: replyOf('An error', objectWith('error')),
      },
    });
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
