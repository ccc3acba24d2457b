import { RECURRING, describeModern } from '../modern/support.mjs';
import { startReceiver } from '../support/receiver.mjs';

const DIALECTS = ['receivepay', 'opengateway'];

/** Runs a suite on each database in each dialect. Its first argument opens a shop that knows both views. */
export function describeInEachDialect(title, defineTests) {
  for (const dialect of DIALECTS) {
    describeModern(`${title}, as ${dialect}`, (openShop) =>
      defineTests(async (options) => withBothViews(await openShop({ dialect, ...options })), dialect),
    );
  }
}

function withBothViews(shop) {
  const modern = async (recurring_id) => (await shop.get(`${RECURRING}?reference=${recurring_id}`)).results[0];
  return {
    ...shop,
    modern,
    /** The subscription, with its dates cut to the day so that both dialects read alike. */
    async legacyView(recurring_id) {
      const fields = Object.entries(await shop.recurring(recurring_id));
      return Object.fromEntries(
        fields.map(([name, value]) => [name, name.endsWith('_date') ? value.slice(0, 10) : value]),
      );
    },
    /** Subscribes, and resolves to the ID, the recurring charge, and a way to read what is announced from here on. */
    async watch(recur, fields) {
      const receiver = await startReceiver();
      const id = await shop.subscribe({ notification_url: receiver.url, ...recur }, fields);
      const [noticesBefore, eventsBefore] = [(await shop.notifications()).length, (await shop.events()).length];
      return {
        id,
        recurringCharge: await modern(id),
        async notices() {
          await shop.advance({ days: 0 });
          return receiver
            .actions()
            .slice(noticesBefore)
            .filter((action) => !action.includes('_in_'));
        },
        events: async () =>
          (await shop.events())
            .slice(eventsBefore)
            .flatMap(({ type }) => /^recurring_charge\.(.+)/.exec(type)?.[1] ?? []),
      };
    },
  };
}
