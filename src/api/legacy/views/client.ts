import type { Account } from '../../../accounts/account.js';
import { emailOf } from '../../../accounts/client.js';
import type { ClientType } from '../../../accounts/settings.js';

export const CLIENT_TYPE_LABELS = {
  service_provider: { client_type_id: '1', client_type: 'Service Provider' },
  end_user: { client_type_id: '2', client_type: 'End User' },
  administrator: { client_type_id: '3', client_type: 'Administrator' },
} satisfies Record<ClientType, object>;

export const clientView = ({ contact, ...account }: Account) => ({
  id: String(account.id),
  ...CLIENT_TYPE_LABELS[account.client_type],
  parent_id: String(account.parent_id ?? 0),
  first_name: contact.first_name ?? '',
  last_name: contact.last_name ?? '',
  company: contact.company ?? account.name,
  address_1: contact.address_1 ?? '',
  address_2: contact.address_2 ?? '',
  city: contact.city ?? '',
  state: contact.state ?? '',
  postal_code: contact.postal_code ?? '',
  country: contact.country ?? null,
  suspended: account.suspended ? '1' : '0',
  timezone: account.timezone,
  phone: contact.phone ?? '000-000-0000',
  email: emailOf({ contact, ...account }),
  api_id: account.api_id,
  secret_key: account.secret_key,
  username: account.username ?? '',
});
