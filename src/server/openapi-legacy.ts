import { z } from 'zod';
import { jsonSchemaOf } from '../api/http/field.js';
import { METHODS } from '../api/legacy/dispatcher.js';
import { FORMATS } from '../api/legacy/wire/write-reply.js';
import { ANSWERS } from '../subscriptions/checkout/answer.js';
import { CHECKOUT_PATH } from '../subscriptions/checkout/links.js';
import { FORM, TEXT, contentOf, operationOf, refTo, type Json } from './openapi-parts.js';

export function legacyRequest(name: string, input: z.ZodType): Json {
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

export function legacyOperation(): Json {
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

export const checkoutOperation = (verb: string): Json => ({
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
