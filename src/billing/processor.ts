import type { Day } from '../values/day.js';
import type { BillingCode } from './errors.js';
import { splitList, type CardAccount } from './merchant.js';
import { isExpired, type Card, type PaymentMethod } from './payment-method.js';

export interface Verdict {
  failure_code: BillingCode | null;
  cvv_result: string | null;
  avs_result: string | null;
}

export interface Circumstances {
  today: Day;
  policy: CardAccount;
  /** The payer is not there: this pays an occurrence. */
  isScheduled: boolean;
}

export const verdictOf = (failure_code: BillingCode | null): Verdict => ({
  failure_code,
  cvv_result: null,
  avs_result: null,
});

const UNCHECKED = [null, 'UNAVAILABLE', 'AVS_ERROR_INELIGIBLE'];

function cvvResult({ has_cvv, behaviour }: Card, { cvv_policy }: CardAccount): string | null {
  return has_cvv && cvv_policy !== 'DISABLED' ? (behaviour?.cvv ?? 'MATCHED') : null;
}

function avsResult({ address1, postal_code, behaviour }: Card, { avs_policy }: CardAccount): string | null {
  if (avs_policy === 'DISABLED') return null;
  if (behaviour?.avs === 'POSTAL_CODE' && !postal_code) return 'NO_MATCH';
  if (behaviour?.avs === 'ADDRESS' && !address1) return 'NO_MATCH';
  if (behaviour?.avs) return behaviour.avs;
  if (address1) return postal_code ? 'ADDRESS_AND_POSTAL_CODE' : 'ADDRESS';
  return postal_code ? 'POSTAL_CODE' : null;
}

function passesCvv(result: string | null, { cvv_policy }: CardAccount): boolean {
  if (result === null) return !cvv_policy.startsWith('REQUIRE');
  return result === 'MATCHED' || (result === 'UNAVAILABLE' && !cvv_policy.endsWith('STRICT'));
}

function passesAvs(result: string | null, { avs_policy }: CardAccount): boolean {
  if (avs_policy === 'SUBMIT_IGNORE_RESULT' || result === 'ADDRESS_AND_POSTAL_CODE') return true;
  if (UNCHECKED.includes(result)) return !avs_policy.endsWith('STRICT');
  if (result === 'ADDRESS') return avs_policy.startsWith('ADDR_');
  return result === 'POSTAL_CODE' && (avs_policy.startsWith('ADDR_OR') || avs_policy.startsWith('POSTAL_CODE'));
}

function judgeCard(card: Card, { today, policy, isScheduled }: Circumstances): Verdict {
  const accepted = splitList(policy.accepted_card_types);
  if (isExpired(card, today)) return verdictOf('card_expired');
  if (!accepted.includes('*') && !accepted.includes(card.card_type)) return verdictOf('card_type_not_accepted');
  if (isScheduled && card.behaviour?.declines_when_scheduled) return verdictOf('card_declined');

  const checks = { cvv_result: cvvResult(card, policy), avs_result: avsResult(card, policy) };
  if (!passesCvv(checks.cvv_result, policy)) return { failure_code: 'card_cvv_incorrect', ...checks };
  const isExcused = policy.ignore_avs_failure_if_cvv_match && checks.cvv_result === 'MATCHED';
  return { failure_code: isExcused || passesAvs(checks.avs_result, policy) ? null : 'card_avs_rejected', ...checks };
}

/** The test processor. It moves no money, and its answer depends on its arguments alone. */
export function judge(method: PaymentMethod | null, circumstances: Circumstances): Verdict {
  if (!method) return verdictOf('no_payment_method');
  if (method.behaviour?.decline) return verdictOf(method.behaviour.decline);
  return method.type === 'card' ? judgeCard(method, circumstances) : verdictOf(null);
}
