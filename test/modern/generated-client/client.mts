// A shop's client, typed only by what openapi-typescript makes of /openapi.json.
import createClient from 'openapi-fetch';
import type { paths, webhooks } from './schema.js';

type Event = webhooks['event']['post']['requestBody']['content']['application/json'];

function must<T>({ data, error }: { data?: T; error?: unknown }): T {
  if (data === undefined) throw new Error(JSON.stringify(error));
  return data;
}

/** An event's `type` tells the compiler what its `data` is. */
export function lineFor(event: Event): string | undefined {
  switch (event.type) {
    case 'transaction.failed':
      return `order ${String(event.data.data?.order)} failed: ${event.data.failure_code}`;
    case 'recurring_charge.occurrence.paid':
      // @ts-expect-error Only a transaction has this field.
      void event.data.failure_code;
      return `paid for ${event.data.due_date}`;
  }
}

export async function run(baseUrl: string, test_events_urls: string) {
  const control = createClient<paths>({ baseUrl });
  const account = must(await control.POST('/_emulator/accounts', { body: { now: '2030-01-15' } }));
  const params = { path: { id: account.client_id } };
  const v1 = createClient<paths>({ baseUrl, headers: { authorization: `Basic ${btoa(`${account.secret_key}:`)}` } });

  await v1.PATCH('/v1/merchant', { body: { test_events_urls } });
  const card = { number: '4242424242424242', exp_month: 12, exp_year: 2035 };
  const token = must(await v1.POST('/v1/tokens', { body: { ...card, form_data: { step: 2 } } }));
  const saved = must(await v1.POST('/v1/cards', { body: { token_id: token.id } }));
  const recur = { interval_unit: 'MONTH', interval_delay: 1 } as const;
  const charge = must(
    await v1.POST('/v1/charges', { body: { amount: 2000, method: saved.id, data: { order: 17 }, recur } }),
  );
  const refused = await v1.POST('/v1/charges', {
    params: { header: { 'X-Relayed-IP-Address': '190.92.112.1' } },
    body: { amount: 500, method: { type: 'card', ...card }, data: { order: 18 } },
  });

  await control.POST('/_emulator/accounts/{id}/faults', { params, body: { kind: 'failed_settlement' } });
  const move = must(await control.POST('/_emulator/accounts/{id}/clock', { params, body: { days: 31 } }));
  const sent = must(
    await control.GET('/_emulator/accounts/{id}/notifications', { params: { ...params, query: { limit: 1 } } }),
  );
  // @ts-expect-error A control reply has the fields that it names, and no others.
  void move.refunds;

  return {
    amount: charge.amount satisfies number,
    refusal: refused.error?.messages[0]?.code,
    payments: move.payments satisfies number,
    firstSent: sent.results[0]?.status,
  };
}
