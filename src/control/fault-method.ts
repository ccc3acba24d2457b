// A fault that never strikes makes a test pass for the wrong reason, so its `method` must name something real.
import type { Fault } from '../accounts/account.js';
import { EVENT_TYPES } from '../billing/events.js';
import { ACTIONS } from '../subscriptions/tables.js';
import { UserError } from '../values/errors.js';
import { quote } from '../values/text.js';
import { methodName } from '../api/legacy/dispatcher.js';
import { EXPECTED_METHOD, isRoute } from './method-names.js';

const MESSAGES: readonly string[] = [...ACTIONS, ...EVENT_TYPES];

/** The method, spelt as it is stored. */
export async function readFaultMethod(kind: Fault['kind'], text: string): Promise<string> {
  const legacyMethod = methodName(text);
  if (legacyMethod) return legacyMethod;
  const name = text.toLowerCase();
  const isForMessages = kind.endsWith('_notification');
  if ((isForMessages && MESSAGES.includes(name)) || (await isRoute(name))) return text;

  const expected = isForMessages
    ? 'a legacy method, a route, or an action or event type such as recurring_charge'
    : EXPECTED_METHOD;
  const hint = kind === 'decline' ? ' To decline a scheduled payment, leave it out and send recurring_id.' : '';
  throw new UserError(`method: expected ${expected}, received ${quote(text)}.${hint}`);
}
