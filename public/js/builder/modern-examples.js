const card = (today) => ({
  type: 'card',
  number: '4242424242424242',
  exp_month: 12,
  exp_year: Number(today.slice(0, 4)) + 5,
  name: 'Ada Tester',
  email: 'ada@example.com',
});

const MONTHLY = { interval_unit: 'MONTH', interval_delay: 1 };
const inAWeek = (today) => new Date(Date.parse(today) + 7 * 86_400_000).toISOString().slice(0, 10);

/** Each takes the account's `today`, and the IDs of its newest active recurring charge and approved charge. */
export const MODERN_EXAMPLES = {
  'Charge now and every month': ({ today }) => [
    'POST',
    '/charges',
    { amount: 999, method: card(today), recur: MONTHLY },
  ],
  'Charge once': ({ today }) => ['POST', '/charges', { amount: 2500, method: card(today) }],
  'Start after a trial': ({ today }) => [
    'POST',
    '/recurring/charges',
    { amount: 999, method: card(today), schedule: { ...MONTHLY, start: inAWeek(today) } },
  ],
  'List recurring charges': () => ['GET', '/recurring/charges?status=ACTIVE'],
  'List occurrences': ({ recurring }) => ['GET', `/recurring/charges/${recurring}/occurrences`],
  'Change an amount': ({ recurring }) => ['PATCH', `/recurring/charges/${recurring}`, { amount: 1250 }],
  'Cancel a recurring charge': ({ recurring }) => ['POST', `/recurring/charges/${recurring}/cancel`],
  'Refund a charge': ({ charge }) => ['POST', `/charges/${charge}/refund`, { amount: 100 }],
  'List events': () => ['GET', '/events'],
};

export async function modernSamples(workspace) {
  const newest = async (list, status) =>
    (await workspace.get(list, { status, order: 'newest', limit: 1 })).results[0]?.modern_id ?? 'ID';
  const [recurring, charge] = await Promise.all([newest('/subscriptions', 'active'), newest('/charges', 'approved')]);
  return { today: workspace.account.today, recurring, charge };
}
