// A list has the rows that match every filter. A value that nothing could match, such as a misspelt method, is refused.
import type { Notification, RequestRecord } from './types.js';

interface AboutSubscription {
  /** A legacy or a modern ID. Given as `undefined`, it is an error, and not "any". */
  recurring_id?: number | string;
}

export interface EmailFilters extends AboutSubscription {
  status?: Notification['status'];
  /** The trigger, such as `recurring_charge`. */
  action?: string;
}

export interface NotificationFilters extends AboutSubscription {
  status?: Notification['status'];
  /** A legacy action or a modern event type. */
  action?: string;
  /** `legacy` for notifications, `modern` for webhooks. */
  api?: RequestRecord['api'];
}

export interface RequestFilters extends AboutSubscription, Partial<Pick<RequestRecord, 'api' | 'status' | 'source'>> {
  /** Such as `Recur` or `POST /v1/charges/{id}/refund`. */
  method?: string;
  has_ignored_fields?: boolean;
}
