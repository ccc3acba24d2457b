import type { Account, Fault } from './account.js';

/** What is about to happen, in the terms that a fault can be limited by. */
export interface Occasion {
  /** A legacy method, a modern route such as `POST /v1/charges`, or a notification's action. */
  methods: readonly string[];
  /** Every name of the subscription or recurring charge concerned. */
  recurringIds: readonly (string | null | undefined)[];
}

export function findFault(account: Account, kind: Fault['kind'], occasion: Occasion): Fault | undefined {
  return account.faults.find(
    ({ kind: faultKind, method, recurring_id }) =>
      faultKind === kind &&
      (method === undefined || occasion.methods.some((name) => name.toLowerCase() === method.toLowerCase())) &&
      (recurring_id === undefined || occasion.recurringIds.includes(String(recurring_id))),
  );
}

/** Finds a fault and uses it once. The account must be open for writing. */
export function takeFault(account: Account, kind: Fault['kind'], occasion: Occasion): Fault | undefined {
  const fault = findFault(account, kind, occasion);
  if (fault && --fault.times === 0) account.faults = account.faults.filter((other) => other !== fault);
  return fault;
}

export function addFault(account: Account, rule: Omit<Fault, 'id'>): Fault {
  account.last_ids.faults = (account.last_ids.faults ?? 0) + 1;
  const fault = { id: account.last_ids.faults, ...rule };
  account.faults.push(fault);
  return fault;
}
