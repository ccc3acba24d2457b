// What to send for a request today, or why nothing can be sent.
import { formatDay } from '../../values/day.js';
import type { ModernClient } from '../clients/modern.js';
import { divide } from './fit.js';
import { Halt, dueOn, endOf } from './halt.js';
import { hasPaymentLeft, type LegacySubscription } from './legacy-side.js';
import { dataFor } from './mark.js';
import { remainingRequest } from './remaining-request.js';
import type { Request } from './requests-file.js';
import type { Servers } from './servers.js';
import type { Standing } from './standing.js';

async function checkCard(modern: ModernClient, method: string | undefined, { lastFour }: LegacySubscription) {
  if (method === undefined) throw new Halt('no_method', 'The methods file has no method for it.');
  const digits = await modern.lastFourOf(method);
  if (digits === undefined) throw new Halt('wrong_card', `The modern server has no saved card ${method}.`);
  if (lastFour !== undefined && digits !== lastFour)
    throw new Halt('wrong_card', `Saved card ${method} ends in ${digits}, and the subscription's in ${lastFour}.`);
}

/** `undefined` if nothing is left to bill. */
export async function bodyFor(
  servers: Servers,
  request: Request,
  standing: Standing,
  method: string | undefined,
): Promise<object | undefined> {
  const { subscription } = standing;
  const today = servers.today();
  const division = divide(request, standing, today);
  const first = division.owed[0]?.date;
  const next = hasPaymentLeft(subscription) ? subscription.next : undefined;
  if (first === undefined) {
    // Calendar months can drop a last payment, which the legacy server takes if it still has the subscription.
    if (next !== undefined) throw dueOn(next, 'after the request ends');
    return undefined;
  }
  if (first <= today && next === undefined) {
    const why = subscription.active ? 'It has no payment left on the legacy server.' : endOf(subscription);
    throw new Halt('changed', `${why} Nobody took its payment of ${formatDay(first)}.`);
  }

  await checkCard(servers.modern, method, subscription);
  if (next !== undefined && Math.min(first, next) <= today)
    throw dueOn(next, 'which a new recurring charge cannot bill');
  const body = remainingRequest(request, division, today);
  if (!body) throw dueOn(subscription.next, 'on whose day no schedule can begin');
  return { ...body, data: { ...body.data, ...dataFor(servers.mark, request) }, method };
}
