// The OpenAPI document, made from the tables of routes and the schemas that check their requests.
import { z } from 'zod';
import { BASE_PATH } from '../api/control/route.js';
import { CONTROL_ROUTES } from '../api/control/router.js';
import { jsonSchemaOf } from '../api/http/field.js';
import { METHODS } from '../api/legacy/dispatcher.js';
import { FORMATS } from '../api/legacy/wire/write-reply.js';
import type { Route } from '../api/rest/route.js';
import { REST_ROUTES } from '../api/rest/routes/index.js';
import { VERSION } from '../values/version.js';

type Json = Record<string, unknown>;

const TEXT = { type: 'string' };
const refTo = (name: string) => ({ $ref: `#/components/schemas/${name}` });
const contentOf = (schema: Json, types = ['application/json']) =>
  Object.fromEntries(types.map((type) => [type, { schema }]));
const replyOf = (description: string, schema: Json = { type: 'object' }) => ({
  description,
  content: contentOf(schema),
});
const propertiesOf = (schema: z.ZodType | undefined) =>
  schema ? (jsonSchemaOf(schema).properties as Record<string, Json>) : {};

function operationOf(
  path: string,
  { verb, summary, query }: { verb: string; summary: string; query?: z.ZodType },
): Json {
  const inPath = [...path.matchAll(/\{(\w+)\}/g)].map(([, name]) => ({
    name,
    in: 'path',
    required: true,
    schema: TEXT,
  }));
  const inQuery = Object.entries(propertiesOf(query)).map(([name, schema]) => ({ name, in: 'query', schema }));
  return {
    operationId: verb + path.replace(/[\W_]+/g, '_').replace(/_$/, ''),
    summary,
    parameters: [...inPath, ...inQuery],
  };
}

function restOperation(path: string, route: Route): Json {
  const body = route.body && jsonSchemaOf(route.body);
  const properties = { ...propertiesOf(route.body), ...propertiesOf(z.object(route.alsoReads ?? {})) };
  const types = ['application/json', ...(route.isForBrowsers ? ['application/x-www-form-urlencoded'] : [])];
  const success = route.repliesEmpty
    ? { 204: { description: 'Done' } }
    : { 200: replyOf('The resource, or a page of them') };
  return {
    ...operationOf(path, route),
    tags: ['modern'],
    security: [{ secretKey: [] }],
    requestBody: body && { content: contentOf({ ...body, properties }, types) },
    responses: { ...success, default: replyOf('An error or a decline', refTo('ModernError')) },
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
      content: contentOf(schema, [
        'application/json',
        'text/xml',
        'application/x-www-form-urlencoded',
        'multipart/form-data',
      ]),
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

const objectOf = (required: string[], optional: string[] = []) => ({
  type: 'object',
  required,
  properties: Object.fromEntries([...required, ...optional].map((name) => [name, TEXT])),
});

export function openApiDocument(): Json {
  const paths: Record<string, Json> = { '/api': { post: legacyOperation() } };
  const add = (path: string, verb: string, operation: Json) => (paths[path] = { ...paths[path], [verb]: operation });
  for (const route of REST_ROUTES) add(`/v1${route.path}`, route.verb, restOperation(`/v1${route.path}`, route));
  for (const route of CONTROL_ROUTES) {
    add(BASE_PATH + route.path, route.verb, {
      ...operationOf(BASE_PATH + route.path, route),
      tags: ['control'],
      security: [{}, { adminToken: [] }],
      requestBody: route.body && { content: contentOf(jsonSchemaOf(route.body)) },
      responses: { 200: replyOf('The result'), default: replyOf('An error', objectOf(['error'])) },
    });
  }

  const message = objectOf(['level', 'code', 'message', 'facility'], ['context', 'sub_code', 'entity_id']);
  return {
    openapi: '3.1.0',
    info: { title: 'ReceivePay emulator', version: VERSION },
    servers: [{ url: '/' }],
    tags: [{ name: 'modern' }, { name: 'legacy' }, { name: 'control' }],
    paths,
    components: {
      securitySchemes: {
        secretKey: {
          type: 'http',
          scheme: 'basic',
          description: "The account's secret_key as the user name, with no password",
        },
        adminToken: { type: 'http', scheme: 'bearer' },
      },
      schemas: {
        ModernError: {
          type: 'object',
          required: ['messages'],
          properties: { messages: { type: 'array', items: message } },
        },
        ...Object.fromEntries(Object.entries(METHODS).map(([name, { input }]) => [name, legacyRequest(name, input)])),
      },
    },
  };
}
