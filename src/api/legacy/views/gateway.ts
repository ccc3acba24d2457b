import type { Books } from '../../../accounts/books.js';
import { dialectOf } from '../../../subscriptions/dialect.js';
import { gatewayTypeOf } from '../../../subscriptions/gateway-types.js';
import { showTime } from '../../../subscriptions/shown-dates.js';
import type { Gateway } from '../../../subscriptions/tables.js';
import { formatDay } from '../../../values/day.js';
import { dayAt } from '../../../values/instant.js';
import type { ReplyTree } from '../wire/write-reply.js';

/** Stands for each setting that is not kept. */
const MASK = '********';

/** The real server shows where it reaches the processor. The test processor has no address. */
const PROCESSOR_URLS = { url_live: '', url_test: '', url_dev: '', arb_url_live: '', arb_url_test: '', arb_url_dev: '' };

export const listedGateway = (books: Books, gateway: Gateway): ReplyTree => ({
  id: String(gateway.id),
  library_name: gateway.type,
  gateway: gateway.alias,
  date_created: dialectOf(books).copiesCostlyQuirks
    ? formatDay(dayAt(gateway.created, books.account.time_zone))
    : showTime(books, gateway.created),
});

function settingsOf({ type, mode, currency }: Gateway): ReplyTree {
  const kept = new Map(Object.entries({ mode, currency }));
  const shown = gatewayTypeOf(type).settings.map((name) => [name, kept.has(name) ? (kept.get(name) ?? '') : MASK]);
  // An imported gateway may have a currency although its type is unknown here.
  return { ...(Object.fromEntries(shown) as ReplyTree), ...(currency !== null && { currency }) };
}

export const gatewayView = (books: Books, gateway: Gateway): ReplyTree => ({
  ...(!dialectOf(books).copiesCostlyQuirks && listedGateway(books, gateway)),
  ...PROCESSOR_URLS,
  name: gateway.type,
  alias: gateway.alias,
  enabled: gateway.enabled ? '1' : '0',
  gateway_id: String(gateway.id),
  ...settingsOf(gateway),
});
