import { z } from 'zod';
import { REPLY_SCHEMAS } from '../api/rest/reply-schemas.js';
import { SCHEMAS_URI, type Json } from './openapi-parts.js';

/** The JSON Schema of each reply, in order, and those of the named schemas that they and `/v1` refer to. */
export function describeReplies(replies: z.ZodType[]): { described: Json[]; named: Json } {
  // In one conversion, so that a schema which many replies share is defined once.
  const all = z.toJSONSchema(z.object({ replies: z.tuple(replies as [z.ZodType]), ...REPLY_SCHEMAS }));
  const { properties, $defs } = JSON.parse(JSON.stringify(all).replaceAll('"#/$defs/', `"${SCHEMAS_URI}`)) as {
    properties: { replies: { prefixItems: Json[] } };
    $defs: Json;
  };
  return { described: properties.replies.prefixItems, named: $defs };
}
