import { ACTIONS } from '../subscriptions/tables.js';
import { FORM, TEXT, contentOf, refTo, type Json } from './openapi-parts.js';

/** What the emulator posts to a shop. */
export function webhooks(): Json {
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
