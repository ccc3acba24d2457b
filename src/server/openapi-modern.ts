import { z } from 'zod';
import { PAYER_ADDRESS, needsBody, type Route } from '../api/rest/route.js';
import {
  FORM,
  TEXT,
  contentOf,
  objectWith,
  operationOf,
  propertiesOf,
  refTo,
  replyOf,
  requiredIn,
  type Json,
} from './openapi-parts.js';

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

export function restOperation(path: string, route: Route): Json {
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

export const statusOperation = (): Json => ({
  ...operationOf('/status', { verb: 'get', summary: 'See that the gateway is up' }),
  tags: ['modern'],
  security: [],
  responses: { 200: replyOf('It is', objectWith('status')) },
});
