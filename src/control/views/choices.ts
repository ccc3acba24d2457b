import { z } from 'zod';
import { EVENT_TYPES } from '../../billing/events.js';
import { ACTIONS } from '../../subscriptions/tables.js';
import { METHODS } from '../../api/legacy/dispatcher.js';
import { routeNames } from '../method-names.js';
import { route } from '../route.js';

const names = z.array(z.string());

export const choiceRoutes = [
  route({
    verb: 'get',
    path: '/{id}/choices',
    summary: 'List the values that the filters method and action take',
    reply: z.strictObject({ methods: names, routes: names, actions: names, event_types: names }),
    async handle({ account }) {
      await account();
      const methods = Object.keys(METHODS).sort();
      return { methods, routes: await routeNames(), actions: [...ACTIONS], event_types: [...EVENT_TYPES] };
    },
  }),
];
