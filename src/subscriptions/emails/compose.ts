import type { Books } from '../../accounts/books.js';
import { emailOf } from '../../accounts/client.js';
import { recurringCharges, transactions } from '../../billing/tables.js';
import { isMailbox, type Email } from '../../delivery/mail.js';
import { MAIL_RECEIVER, type Message } from '../../delivery/outbox.js';
import { preloadFor } from '../lookup.js';
import {
  customers,
  emailTemplates,
  plans,
  type Action,
  type Charge,
  type EmailTemplate,
  type Subscription,
} from '../tables.js';
import { fillIn } from './template.js';
import { variablesFor } from './variables.js';

/** Something that templates can fire on. */
export interface Occasion {
  action: Action;
  customerId: number | null;
  subscription?: Subscription;
  charge?: Charge;
}

export const liveTemplates = async (books: Books): Promise<EmailTemplate[]> =>
  (await books.all(emailTemplates)).filter(({ deleted }) => !deleted);

/** A template's `plan` is 0 for any plan, and -1 for none. */
export const fitsPlan = (plan: number, planId: number | null | undefined): boolean =>
  plan === 0 || plan === (planId ?? -1);

const firesOn = ({ trigger, plan }: EmailTemplate, { action, subscription }: Occasion) =>
  trigger === action && fitsPlan(plan, subscription?.plan_id);

/** A header is one line, whatever a customer's name holds. */
const oneLine = (text: string) => text.replace(/[\p{Cc}\u2028\u2029]+/gu, ' ');

function messagesFrom(books: Books, template: EmailTemplate, occasion: Occasion): Message[] {
  const { subscription, charge } = occasion;
  const customer = books.loadedIfAny(customers, occasion.customerId);
  const addressOf = (name: string) =>
    name === 'customer' ? customer?.email : name === 'client' ? emailOf(books.account) : name;
  const to = addressOf(template.to_address);
  if (!to) return [];

  const variables = variablesFor(books, occasion.action, { customer, subscription, charge });
  const zone = books.account.time_zone;
  const parts: Omit<Email, 'to'> = {
    from_name: oneLine(template.from_name),
    from_email: template.from_email,
    subject: oneLine(fillIn(template.email_subject, variables, { zone, isHtml: false })),
    body: fillIn(template.email_body, variables, { zone, isHtml: template.is_html }),
    is_html: template.is_html ? '1' : '0',
  };
  return [to, addressOf(template.bcc_address) ?? '']
    .filter((address) => address !== '')
    .map((address) => ({
      channel: 'email',
      action: occasion.action,
      receiver: MAIL_RECEIVER,
      subscription_id: subscription?.id ?? null,
      payload: { to: oneLine(address), ...parts },
      refusal: isMailbox(address) ? undefined : 'The recipient is not a single email address.',
    }));
}

export async function composeEmails(books: Books, occasions: Occasion[]): Promise<Message[]> {
  const templates = occasions.length > 0 ? await liveTemplates(books) : [];
  const fired = occasions.filter((occasion) => templates.some((template) => firesOn(template, occasion)));
  if (fired.length === 0) return [];

  await preloadFor(books, fired, customers, ({ customerId }) => customerId);
  await preloadFor(books, fired, plans, ({ subscription }) => subscription?.plan_id);
  await preloadFor(books, fired, recurringCharges, ({ subscription }) => subscription?.recurring_charge_id);
  await preloadFor(books, fired, transactions, ({ charge }) => charge?.transaction_id);
  return fired.flatMap((occasion) =>
    templates
      .filter((template) => firesOn(template, occasion))
      .flatMap((template) => messagesFrom(books, template, occasion)),
  );
}
