// What the descriptions of all three APIs are made of.
import type { z } from 'zod';
import { BASE_PATH } from '../control/route.js';
import { jsonSchemaOf } from '../api/http/field.js';

export type Json = Record<string, unknown>;

export const SCHEMAS_URI = '#/components/schemas/';

export const TEXT = { type: 'string' };
export const FORM = 'application/x-www-form-urlencoded';
export const refTo = (name: string) => ({ $ref: SCHEMAS_URI + name });
export const contentOf = (schema: Json, types = ['application/json']) =>
  Object.fromEntries(types.map((type) => [type, { schema }]));
export const replyOf = (description: string, schema: Json) => ({
  description,
  content: contentOf(schema),
});
export const propertiesOf = (schema: z.ZodType | undefined) =>
  schema ? (jsonSchemaOf(schema).properties as Record<string, Json>) : {};
export const requiredIn = (schema: z.ZodType | undefined) =>
  ((schema && jsonSchemaOf(schema).required) ?? []) as string[];

export function operationOf(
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

export const objectWith = (name: string) => ({ type: 'object', required: [name], properties: { [name]: TEXT } });
