// The old site may lock a member out when it hears of a cancellation, so the merchant is told how many there will be.
import { fitsPlan } from '../../subscriptions/emails/compose.js';
import { nodeIn, nodesIn, textIn } from '../clients/legacy-reply.js';
import type { LegacyClient } from '../clients/legacy.js';
import { Refusal } from '../clients/remote.js';
import type { LegacySubscription } from './legacy-side.js';

const TRIGGER = 'recurring_cancel';
const PAGE_SIZE = 100;

interface Template {
  plan: number;
  /** The recipient, and then any Bcc. */
  addresses: string[];
}

/** `null` if the server does not list them, or has more than one page of them. */
async function readTemplates(client: LegacyClient): Promise<Template[] | null> {
  try {
    const reply = await client.get('GetEmails', { trigger: TRIGGER, limit: PAGE_SIZE });
    const records = nodesIn(nodeIn(reply, 'emails'), 'email');
    if (records.length >= PAGE_SIZE) return null;
    return records
      .filter((record) => textIn(record, 'trigger') === TRIGGER)
      .map((record) => ({
        plan: Number(textIn(record, 'plan')),
        addresses: [textIn(record, 'to_address') || 'customer', textIn(record, 'bcc_address')],
      }));
  } catch (error) {
    if (error instanceof Refusal) return null;
    throw error;
  }
}

export async function countingCancelNotices(client: LegacyClient) {
  const templates = await readTemplates(client);
  const counts = { notifications: 0, emails: templates && 0 };
  function add({ hasUrl, hasEmail, plan_id }: LegacySubscription): void {
    if (hasUrl) counts.notifications++;
    const isSent = (address = '') => (address === 'customer' ? hasEmail : address !== '');
    for (const { plan, addresses } of templates ?? []) {
      if (fitsPlan(plan, plan_id) && isSent(addresses[0]))
        counts.emails = (counts.emails ?? 0) + addresses.filter(isSent).length;
    }
  }
  return { counts, add };
}
