// The checks on a snapshot that keep the daily run and the courier from meeting a state that they could never make.
import { WEEKDAY } from '../billing/schedule.js';
import { occurrences, recurringCharges, transactions } from '../billing/tables.js';
import { deliveries, type Delivery } from '../delivery/outbox.js';
import type { Row, Table } from '../store/table.js';
import { charges, checkouts, gateways, subscriptions } from '../subscriptions/tables.js';
import { jsonIn } from '../values/json.js';

/** The rows are parsed anew each time, and a check keeps no more of them than numbers. */
export type RowsOf = <R extends Row>(table: Table<R>) => Iterable<R>;

export function idsOf<R extends Row>(rows: Iterable<R>, isWanted: (row: R) => boolean = () => true): Set<unknown> {
  const ids = new Set<number>();
  for (const row of rows) if (isWanted(row)) ids.add(row.id);
  return ids;
}

function faultOf({ status, due_at, channel, payload }: Delivery, holdsDeliveries: boolean): string | undefined {
  if (status !== 'pending' && due_at !== null) return 'is due, but not pending';
  if (status === 'pending' && holdsDeliveries) return 'is pending in an account that holds its deliveries';
  return channel === 'webhook' && jsonIn(payload.body ?? '') === undefined ? 'has a body that is not JSON' : undefined;
}

function findCheckoutFault(rowsOf: RowsOf): string | undefined {
  const gatewayIds = idsOf(rowsOf(gateways));
  const chargeIds = idsOf(rowsOf(charges), (row) => gatewayIds.has(row.gateway_id));
  const activeIds = idsOf(rowsOf(subscriptions), ({ active }) => active);
  for (const { id, status, charge_id, subscription_id } of rowsOf(checkouts)) {
    if ((charge_id === null) === (subscription_id === null))
      return `checkouts ${id} must be for a charge or a subscription`;
    if (charge_id !== null && !chargeIds.has(charge_id))
      return `checkouts ${id} is for a charge whose gateway is missing`;
    if (status === 'waiting' && activeIds.has(subscription_id ?? 0))
      return `checkouts ${id} waits for a subscription that is active`;
  }
  return undefined;
}

/** Describes the first row whose fields contradict each other or another row's. */
export function findContradiction(rowsOf: RowsOf, holdsDeliveries: boolean): string | undefined {
  const [attemptsMade, pendingFor] = [new Map<number | null, number>(), new Map<number | null, number>()];
  for (const { id, status, attempts, recurring_charge_id } of rowsOf(occurrences)) {
    attemptsMade.set(id, attempts);
    if (status === 'PENDING') pendingFor.set(id, recurring_charge_id);
  }
  for (const { id, status, pending_occurrence_id: pending, schedule } of rowsOf(recurringCharges)) {
    const isSound = status === 'ACTIVE' ? pendingFor.get(pending) === id : pending === null;
    if (!isSound) return `recurring_charges ${id} is ${status}, which its pending occurrence does not fit`;
    if (schedule.interval_unit === 'WEEK' && schedule.days?.some((day) => !WEEKDAY.test(day))) {
      return `recurring_charges ${id} has a weekday that is not 1 to 7`;
    }
  }
  for (const { id, occurrence_id, attempt } of rowsOf(transactions)) {
    const attempts = attemptsMade.get(occurrence_id) ?? Infinity;
    if ((attempt ?? 0) > attempts) return `transactions ${id} is an attempt that its occurrence has not made`;
  }
  const checkoutFault = findCheckoutFault(rowsOf);
  if (checkoutFault) return checkoutFault;
  for (const delivery of rowsOf(deliveries)) {
    const fault = faultOf(delivery, holdsDeliveries);
    if (fault) return `deliveries ${delivery.id} ${fault}`;
  }
  return undefined;
}
