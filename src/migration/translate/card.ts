import { problemsIn, readFields } from '../../api/rest/methods/details.js';
import { PAYER_FIELDS, type PaymentMethod } from '../../billing/payment-method.js';
import { definedIn, pick } from '../../values/collections.js';
import { nameOn } from '../compare/ledger.js';
import type { Draft } from './draft.js';

/** The card that came with the call. /v1 has no customers, so it also says who pays. */
export function cardFor(draft: Draft, stored: PaymentMethod): Record<string, unknown> {
  const { fields, customer } = draft.outcome;
  const card: Record<string, unknown> = definedIn({
    type: 'card',
    ...fields.credit_card,
    ...definedIn(pick(stored, PAYER_FIELDS)),
    name: stored.name ?? (nameOn(stored, customer) || undefined),
  });
  for (const { path, message } of problemsIn(readFields('card', card))) {
    if (!PAYER_FIELDS.some((name) => name === path)) continue;
    delete card[path];
    draft.note('address', `The payer's ${path} is left out, because /v1 refuses it: ${message}.`);
  }
  return card;
}
