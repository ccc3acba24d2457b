import autocannon from 'autocannon';

const CONNECTIONS = 8;

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

export async function timed(work) {
  const began = performance.now();
  const result = await work();
  return { ms: performance.now() - began, result };
}

export async function medianMs(times, work) {
  const all = [];
  for (let count = 0; count < times; count++) all.push((await timed(work)).ms);
  return median(all);
}

/** A request as a legacy client writes it. */
export const xmlCall = ({ api_id, secret_key }, type, fields = '') =>
  `<?xml version="1.0" encoding="UTF-8"?><request><authentication><api_id>${api_id}</api_id>` +
  `<secret_key>${secret_key}</secret_key></authentication><type>${type}</type>${fields}</request>`;

export const recurCall = (account, trialDays = 0, terms = '<interval>30</interval>') =>
  xmlCall(
    account,
    'Recur',
    '<amount>9.99</amount><credit_card><card_num>4242424242424242</card_num><name>Ada Tester</name>' +
      '<exp_month>12</exp_month><exp_year>2099</exp_year><cvv>123</cvv></credit_card>' +
      `<recur>${terms}<free_trial>${trialDays}</free_trial></recur>`,
  );

/** Posts the bodies in turn, for a `duration` or an `amount`, and resolves to requests a second. Every reply is checked. */
export async function load(url, bodies, expected, extent) {
  const result = await autocannon({
    url: `${url}/api`,
    connections: CONNECTIONS,
    requests: bodies.map((body) => ({ method: 'POST', headers: { 'content-type': 'text/xml' }, body })),
    verifyBody: (body) => body.includes(expected),
    ...extent,
  });
  const failures = result.errors + result.non2xx + result.mismatches;
  if (failures > 0) throw new Error(`${failures} replies lacked ${expected}`);
  return result.requests.total / result.duration;
}

const number = (value) => (value >= 100 ? Math.round(value).toLocaleString('en-US') : value.toPrecision(3));

/** One line: the figure, how it stands against its target, and what it was made from. */
export function report(name, value, { unit = '', atLeast, atMost, from = '' }) {
  const target = atLeast ? `target >= ${atLeast}` : atMost ? `target <= ${atMost}` : '';
  const verdict = !target ? '' : value >= (atLeast ?? 0) && value <= (atMost ?? Infinity) ? 'ok' : 'MISSED';
  console.log(
    [name.padEnd(52), `${number(value)} ${unit}`.padEnd(13), target.padEnd(16), verdict.padEnd(7), from]
      .join('')
      .trimEnd(),
  );
}

export const perSecond = (rate) => `${number(rate)} a second`;
export const pair = (small, large, unit) => `${number(small)} and ${number(large)} ${unit}`;
