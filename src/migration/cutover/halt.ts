import { formatDay, type Day } from '../../values/day.js';
import type { LegacySubscription } from './legacy-side.js';
import type { CutoverOutcome } from './types.js';

/** Ends a move before its last step. */
export class Halt extends Error {
  constructor(
    readonly outcome: CutoverOutcome,
    detail: string,
  ) {
    super(detail);
  }
}

export const dueOn = (day: Day, why: string): Halt =>
  new Halt('due', `The legacy server has yet to take the payment of ${formatDay(day)}, ${why}.`);

export const endOf = ({ endedOn }: LegacySubscription): string =>
  `It ended on the legacy server${endedOn === undefined ? '' : ` on ${formatDay(endedOn)}`}.`;
