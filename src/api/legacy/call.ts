// A legacy request as faults and the journal see it.
import { z } from 'zod';
import { GATEWAY_TYPES } from '../../subscriptions/gateway-types.js';
import { ensure } from '../../values/collections.js';
import type { Call } from '../http/exchange.js';
import { fieldsReadBy, ignoredIn, type KnownFields } from '../http/ignored-fields.js';
import { HIDDEN } from '../http/mask.js';
import { METHODS, methodName } from './dispatcher.js';
import { envelopeFields } from './envelope.js';
import type { Method } from './method.js';
import { textIn, type Tree } from './wire/tree.js';

export interface LegacyCall extends Call {
  method?: Method;
}

const knownFields = new Map<Method, KnownFields>();

const gatewaySettings = () =>
  z.object(
    Object.fromEntries(
      Object.values(GATEWAY_TYPES).flatMap(({ settings }) => settings.map((name) => [name, z.string()])),
    ),
  );

function ignoredBy(method: Method, tree: Tree, secretKey: string) {
  const { input, takesCredentials } = method;
  const known = ensure(knownFields, method, () =>
    fieldsReadBy(input, envelopeFields, takesCredentials ? gatewaySettings() : undefined),
  );
  // A gateway of a type that is not listed may have settings of any name.
  return ignoredIn(known, tree, secretKey).filter(({ likely }) => likely || !takesCredentials);
}

function withoutCredentials(tree: Tree, method: Method | undefined): object {
  // A gateway's settings are no less secret when the method's name is misspelt.
  const hasSettings = method ? method.takesCredentials : 'gateway_type' in tree || 'enabled' in tree;
  if (!hasSettings && !('password' in tree)) return tree;
  const isRead = (field: string) =>
    field === 'type' || field === 'format' || Object.hasOwn(method?.input.shape ?? {}, field);
  // A name with no value may be the tail of a credential that had a bare `&` in it.
  const fields = Object.entries(tree).filter(([field, value]) => isRead(field) || value !== '');
  return Object.fromEntries(fields.map(([field, value]) => [field, hasSettings && !isRead(field) ? HIDDEN : value]));
}

export function callIn(tree: Tree = {}): LegacyCall {
  const type = textIn(tree.type);
  const name = methodName(type);
  const method = name === undefined ? undefined : METHODS[name];
  return {
    api: 'legacy',
    method,
    methods: [name ?? type],
    fields: withoutCredentials(tree, method),
    recurringIds: [textIn(tree.recurring_id)],
    findIgnored: (secretKey) => (method ? ignoredBy(method, tree, secretKey) : []),
  };
}
