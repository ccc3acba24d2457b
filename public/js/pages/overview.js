import { h } from '../core/dom.js';
import { plural } from '../core/format.js';
import { serverUrl } from '../core/route.js';
import { copyButton } from '../parts/buttons.js';
import { builderLink, pageHeader, section } from '../parts/page.js';
import { facts } from '../parts/records.js';
import { region } from '../parts/region.js';
import { notice } from '../parts/states.js';
import { accountActions } from './account-actions.js';
import { figures } from './figures.js';

function connectionDetails({ api_id, secret_key, public_key }) {
  const values = {
    'Legacy URL': serverUrl('api'),
    'Modern URL': serverUrl('v1'),
    'API ID': api_id,
    'Secret key': secret_key,
    'Public key': public_key,
  };
  const copyable = ([name, value]) => [
    name,
    h(
      'span.copyable',
      h('code', value),
      copyButton(name, () => value),
    ),
  ];
  return h('div.card.ruled', facts(Object.fromEntries(Object.entries(values).map(copyable))));
}

const settings = (account) =>
  h(
    'div.card.ruled',
    facts({
      'Client ID': String(account.client_id),
      'Client type': account.client_type,
      ...(account.parent_id && { 'Client of': `#${account.parent_id}` }),
      ...((account.deleted || account.suspended) && { Keys: `Locked: ${account.deleted ? 'deleted' : 'suspended'}` }),
      Dialect: account.dialect,
      Timezone: account.timezone !== 'UTC' && account.timezone,
      Email: account.email,
      'Ends after': `${plural(account.failures_allowed, 'decline')} in a row`,
      'Default term': plural(account.open_ended_days, 'day'),
      Deliveries: `${account.deliveries_at_once} at once, ${account.delivery_delay_ms} ms after the reply`,
      'Delivery timeout': `${account.delivery_timeout_ms} ms`,
    }),
  );

export const overviewPage = (workspace) => [
  pageHeader(
    workspace.account.name,
    'Point your client at these URLs, then move the clock to see it billed.',
    builderLink(workspace, 'Recur', 'New subscription', '.primary'),
  ),
  region(async () => {
    const [account, totals] = await Promise.all([workspace.get('/overview'), workspace.get('/totals')]);
    return [
      account.holds_deliveries && notice('warning', 'This account was imported, so it sends no notification or email.'),
      figures(workspace, account, totals),
      h(
        'div.columns.uneven',
        section('Keys and URLs', connectionDetails(account)),
        section('Settings', settings(account)),
      ),
    ];
  }),
  section('Records', accountActions(workspace)),
];
