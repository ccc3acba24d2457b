import { eventResources } from '../../../billing/event-resources.js';
import { events } from '../../../billing/tables.js';
import * as f from '../fields.js';
import { pageFields, pageOf } from '../lists.js';
import { rowFor } from '../lookup.js';
import { REPLY_SCHEMAS } from '../reply-schemas.js';
import { route } from '../route.js';

export const eventRoutes = [
  route(
    {
      verb: 'get',
      path: '/events',
      summary: 'List events: newest first, or oldest first from `start_date`',
      query: { start_date: f.optional(f.timestamp('Start date')), ...pageFields },
      reply: 'EventPage',
    },
    (books, { query: { start_date, ...page } }) =>
      pageOf(books, page, {
        table: events,
        filter: (rows) => start_date !== undefined && rows.where('created', '>', start_date),
        isOldestFirst: start_date !== undefined,
        shape: REPLY_SCHEMAS.Event,
        sortedBySql: ['type'],
        show: (rows) => eventResources(books, rows),
      }),
  ),
  route({ verb: 'get', path: '/events/{id}', summary: 'Get an event', reply: 'Event' }, async (books, { params }) => {
    const event = await rowFor(books, { table: events, kind: 'event', type: 'Event' }, params.id);
    return (await eventResources(books, [event]))[0] ?? {};
  }),
];
