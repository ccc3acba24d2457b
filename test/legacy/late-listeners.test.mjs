import { expect } from 'chai';
import { startReceiver } from '../support/receiver.mjs';
import { describeOnEachDatabase } from '../support/shop.mjs';

describeOnEachDatabase('Reminders that nobody got for months reach', (site) => {
  let shop, plan_id, recurring_id;
  beforeEach(async () => {
    shop = await site.openShop();
    ({ plan_id } = await shop.call('NewPlan', { name: 'Gold', amount: '10', interval: 20 }));
    recurring_id = await shop.subscribe({ plan_id, interval: 20 });
    await shop.advance({ to: '2030-04-07' });
  });

  async function reminderDays(list) {
    await shop.advance({ to: '2030-05-10' });
    const reminders = (await shop[list]()).filter(
      ({ action, trigger }) => (action ?? trigger) === 'recurring_autorecur_in_week',
    );
    return reminders.map(({ created }) => created.slice(0, 10));
  }

  it('a URL that the subscription gets', async () => {
    await shop.call('UpdateRecurring', { recurring_id, notification_url: (await startReceiver()).url });

    expect(await reminderDays('notifications')).to.deep.equal(['2030-04-18', '2030-05-08']);
  });

  it('a URL that its plan gets', async () => {
    await shop.call('UpdatePlan', { plan_id, notification_url: (await startReceiver()).url });

    expect(await reminderDays('notifications')).to.deep.equal(['2030-04-18', '2030-05-08']);
  });

  it('a new email template', async () => {
    const parts = { email_subject: 'Soon', email_body: 'Soon', from_name: 'Shop', from_email: 'shop@example.com' };
    await shop.call('NewEmail', { trigger: 'recurring_autorecur_in_week', to_address: 'client', ...parts });

    expect(await reminderDays('emails')).to.deep.equal(['2030-04-18', '2030-05-08']);
  });
});
