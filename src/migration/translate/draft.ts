import type { Books } from '../../accounts/books.js';
import { publicId, type IdKind } from '../../billing/public-id.js';
import type { Outcome } from './legacy-call.js';

type NoteKind =
  | 'address'
  | 'coupon'
  | 'currency'
  | 'customer'
  | 'declined'
  | 'declines_go_on'
  | 'differs'
  | 'filter'
  | 'first_price'
  | 'free'
  | 'no_card'
  | 'notification_url'
  | 'overdue'
  | 'paid_elsewhere'
  | 'refused'
  | 'self_billing';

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

  note(kind: NoteKind, text: string): void {
    this.notes.push(`${kind}: ${text}`);
  }

  /** A note that says why /v1 will bill something else than the legacy call. */
  admit(kind: NoteKind, text: string): void {
    this.note(kind, text);
    this.admitsDifference = true;
  }
}

export function pathOf({ route, params, query }: Request): string {
  const path = route.replace(/\{(\w+)\}/g, (_, name: string) => params[name] ?? '');
  return query ? `${path}?${new URLSearchParams(query).toString()}` : path;
}
