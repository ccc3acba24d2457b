import { formatDay, type Day } from '../../values/day.js';
import { formatMoney, type Cents } from '../../values/money.js';
import { DECISION_KINDS, type DecisionKind } from './decisions.js';
import type { Finding, Proof } from './proof.js';

export const totalOf = (findings: Finding[], valueOf: (finding: Finding) => number): number =>
  findings.reduce((sum, finding) => sum + valueOf(finding), 0);

export const largestShiftOf = (findings: Finding[]): number =>
  findings.reduce((largest, { largestShift }) => Math.max(largest, largestShift), 0);

export const formatChange = (change: Cents): string => (change < 0 ? `-${formatMoney(-change)}` : formatMoney(change));

export function summarize({ findings, paymentsCompared }: Proof, cutover: Day) {
  const count = (test: (finding: Finding) => unknown) => findings.filter(test).length;
  const differences = count(({ difference }) => difference);
  const decisions = DECISION_KINDS.map((kind) => [kind, count((finding) => finding.decisions[kind])]);
  return {
    proven: differences === 0,
    cutover: formatDay(cutover),
    subscriptions: findings.length,
    requests: count(({ request }) => request),
    payments_compared: paymentsCompared,
    differences,
    decisions: Object.fromEntries(decisions) as Record<DecisionKind, number>,
    revenue_before: formatMoney(totalOf(findings, ({ before }) => before.revenue)),
    revenue_after: formatMoney(totalOf(findings, ({ after }) => after.revenue)),
    largest_shift_days: largestShiftOf(findings),
  };
}

export type Summary = ReturnType<typeof summarize>;
