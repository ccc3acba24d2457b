import { z } from 'zod';
import type { Books } from '../accounts/books.js';
import { EVENT_TYPES } from '../billing/events.js';
import { publicId } from '../billing/public-id.js';
import { DELIVERY_STATUSES, type Delivery } from '../delivery/outbox.js';
import type { Refine } from '../store/records.js';
import { ACTIONS } from '../subscriptions/tables.js';
import { definedIn } from '../values/collections.js';
import { eitherId, findByEitherId } from './either-id.js';

export const CHANNELS = { legacy: 'notification', modern: 'webhook' } as const;

const common = { status: z.enum(DELIVERY_STATUSES), recurring_id: eitherId };

export const emailFilters = z.object({ ...common, action: z.enum(ACTIONS).describe('The trigger') }).partial();

export const notificationFilters = z
  .object({ ...common, action: z.enum([...ACTIONS, ...EVENT_TYPES]), api: z.enum(['legacy', 'modern']) })
  .partial();

export async function filterFor(
  books: Books,
  channels: Delivery['channel'][],
  { status, action, recurring_id }: z.output<typeof notificationFilters>,
): Promise<Refine> {
  const halves = recurring_id === undefined ? undefined : await findByEitherId(books, recurring_id);
  return (query) => {
    query.whereIn('channel', channels).where(definedIn({ status, action }));
    if (recurring_id === undefined) return;
    query.where((about) => {
      about.where({ subscription_id: halves?.subscription?.id ?? 0 });
      if (!halves || !channels.includes('webhook')) return;
      // A webhook names its recurring charge only in its body.
      const modernId = publicId(books.account, 'recurring_charge', halves.recurringCharge.id);
      about.orWhereRaw('instr(payload, ?) > 0', [modernId]);
    });
  };
}
