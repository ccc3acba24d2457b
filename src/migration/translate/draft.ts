import type { Books } from '../../accounts/books.js';
import { publicId, type IdKind } from '../../billing/public-id.js';
import type { Outcome } from './legacy-call.js';

/** Each kind of note, and whether it means that /v1 will bill something else than the legacy call. */
const CHANGES_BILLING = {
  declined: false,
  free: false,
  notification_url: false,
  coupon: false,
  customer: false,
  address: false,
  first_price: false,
  filter: false,
  declines_go_on: false,
  paid_elsewhere: false,
  currency: true,
  self_billing: true,
  no_card: true,
  overdue: true,
  refused: true,
  differs: true,
};

export interface Request {
  method: 'GET' | 'POST' | 'PATCH';
  /** As in the table of routes. */
  route: string;
  params: Record<string, string>;
  query?: Record<string, string>;
  body?: Record<string, unknown>;
}

/** A translation in the making. Its books are as they were before the legacy call. */
export class Draft {
  readonly requests: Request[] = [];
  readonly notes: string[] = [];
  admitsDifference = false;

  constructor(
    readonly books: Books,
    readonly outcome: Outcome,
  ) {}

  idOf(kind: IdKind, id: number): string {
    return publicId(this.books.account, kind, id);
  }

  send(method: Request['method'], route: string, params: Request['params'], body?: Request['body']): void {
    this.requests.push({ method, route, params, body });
  }

  note(kind: keyof typeof CHANGES_BILLING, text: string): void {
    this.notes.push(`${kind}: ${text}`);
    this.admitsDifference ||= CHANGES_BILLING[kind];
  }
}

export function pathOf({ route, params, query }: Request): string {
  const path = route.replace(/\{(\w+)\}/g, (_, name: string) => params[name] ?? '');
  return query ? `${path}?${new URLSearchParams(query).toString()}` : path;
}
