// The legacy methods as `account.call` takes and returns them: the server's JSON form, in which most numbers are strings.

type Id = number | string;
type Count = number | string;
/** Such as `"9.99"`. */
type Money = string | number;
type Flag = 0 | 1 | '0' | '1' | boolean;

type CustomerField =
  | 'internal_id'
  | 'first_name'
  | 'last_name'
  | 'company'
  | 'address_1'
  | 'address_2'
  | 'city'
  | 'state'
  | 'postal_code'
  | 'country'
  | 'email'
  | 'phone';
type CustomerDetails = Partial<Record<CustomerField, string>>;

interface CreditCard {
  card_num: string;
  exp_month: Count;
  exp_year: Count;
  name?: string;
  cvv?: string;
}

interface Payment {
  amount: Money;
  credit_card?: CreditCard;
  customer_id?: Id;
  customer?: CustomerDetails;
  gateway_id?: Id;
  coupon?: string;
  customer_ip_address?: string;
  /** Where a PayPal checkout sends a buyer who approves. */
  return_url?: string;
  /** Where it sends one who gives up. */
  cancel_url?: string;
}

interface Terms {
  amount?: Money;
  interval?: Count;
  free_trial?: Count;
  occurrences?: Count;
  notification_url?: string;
}

type PlanDetails = Terms & { name?: string; plan_type?: 'free' | 'paid' };

interface Template {
  trigger: string;
  email_subject: string;
  email_body: string;
  from_name: string;
  from_email: string;
  is_html?: Flag;
  to_address?: string;
  bcc_address?: string;
  plan?: Id;
}

interface Paging<Sort extends string = never> {
  offset?: Count;
  limit?: Count;
  sort?: Sort;
  sort_dir?: 'asc' | 'desc';
}

interface RecordFilters extends Paging<'date' | 'amount' | 'customer_first_name' | 'customer_last_name'> {
  id?: Id;
  gateway_id?: Id;
  customer_id?: Id;
  customer_last_name?: string;
  customer_internal_id?: string;
  amount?: Money;
}

type Strings<Name extends string> = Record<Name, string>;
type CustomerRecord = Strings<'id' | Exclude<CustomerField, 'country'>> & { country: string | null };
type PlanSummary = Strings<'id' | 'type' | 'name' | 'amount' | 'interval' | 'notification_url'>;
type Plan = PlanSummary & Strings<'free_trial' | 'occurrences' | 'num_customers' | 'status'>;
type Gateway = Strings<'id' | 'library_name' | 'gateway' | 'date_created'>;
/** Only the `receivepay` dialect has the list's fields here. Settings other than `mode` and `currency` are masked. */
type GatewayDetails = Gateway &
  Strings<'name' | 'alias' | 'enabled' | 'gateway_id'> & { [setting: string]: string | undefined };

type Customer = CustomerRecord &
  Strings<'date_created' | 'status'> & {
    plans?: { plan: Strings<'id' | 'name' | 'amount' | 'interval' | 'notification_url' | 'status'>[] };
  };

type Recurring = Strings<
  | 'id'
  | 'gateway_id'
  | 'date_created'
  | 'amount'
  | 'interval'
  | 'start_date'
  | 'end_date'
  | 'renewed'
  | 'updated'
  | 'last_charge_date'
  | 'next_charge_date'
  | 'number_occurrences'
  | 'notification_url'
  | 'card_last_four'
  | 'coupon'
> & {
  status: 'active' | 'inactive';
  cancel_date?: string;
  customer: CustomerRecord & { customer_id: string; date_created?: string };
  plan?: PlanSummary;
};

type Charge = Strings<'id' | 'gateway_id' | 'date' | 'amount' | 'card_last_four' | 'refunded' | 'type' | 'coupon'> & {
  status: 'ok' | 'failed';
  refund_date?: string;
  recurring_id?: string;
  customer?: Omit<Customer, 'plans'>;
};

/** With no records, there is no container. */
type List<Name extends string, Item, Total = string | 0> = { results: number; total_results: Total } & {
  [Container in `${Name}s`]?: Record<Name, Item[]>;
};

interface Outcome {
  response_code: number | string;
  response_text: string;
}

interface Subscribed {
  /** A decline has none, although it is typed as a number. The result of `attempt` tells the two apart. */
  recurring_id: number;
}

/** A decline has a `reason` and no IDs. With a `redirect`, nothing is paid until the buyer approves there. */
type Sale = Outcome & {
  amount: string;
  reason?: string;
  redirect?: string;
  charge_id?: number | false;
  customer_id?: number;
};
type GatewaySettings = { alias?: string; enabled?: Flag; [credential: string]: unknown };

type ContactField = Exclude<CustomerField, 'internal_id'>;
/** `client_type` is 1 for a service provider, or 2 for an end user. */
type ClientDetails = Partial<Strings<ContactField | 'username' | 'password' | 'timezone'>> & { client_type?: Id };
type Client = Omit<CustomerRecord, 'internal_id'> &
  Strings<
    'client_type_id' | 'client_type' | 'parent_id' | 'suspended' | 'timezone' | 'api_id' | 'secret_key' | 'username'
  >;

/** Each method's request and reply. */
interface Methods {
  Recur: [
    Payment & { renew?: Id; recur: Terms & { plan_id?: Id; start_date?: string; end_date?: string } },
    Sale & Subscribed & { recur_amount: string; free_trial: number; start_date: string },
  ];
  UpdateCreditCard: [
    { recurring_id: Id; credit_card: CreditCard; plan_id?: Id; gateway_id?: Id },
    Outcome & Subscribed & { reason?: string },
  ];
  GetRecurring: [{ recurring_id: Id }, { recurring: Recurring }];
  GetRecurrings: [
    RecordFilters & { active?: Flag; plan_id?: Id; created_before?: string; created_after?: string },
    List<'recurring', Recurring>,
  ];
  ChangeRecurringPlan: [{ recurring_id: Id; plan_id: Id }, Outcome & { recurring_id?: number }];
  UpdateRecurring: [
    {
      recurring_id: Id;
      amount?: Money;
      customer_id?: Id;
      notification_url?: string;
      recur?: { interval: Count };
      next_charge_date?: string;
      end_date?: string;
    },
    Outcome,
  ];
  CancelRecurring: [{ recurring_id: Id }, Outcome];
  RecordSubscriptionPayment: [
    { recurring_id: Id; amount: Money },
    { charge_id: number; next_charge: string; end_date: string },
  ];

  NewPlan: [PlanDetails & { name: string; interval: Count }, Outcome & { plan_id: number }];
  UpdatePlan: [PlanDetails & { plan_id: Id }, Outcome];
  DeletePlan: [{ plan_id: Id }, Outcome];
  GetPlan: [{ plan_id: Id }, { plan: Plan }];
  GetPlans: [
    PlanDetails & Paging<'id' | 'amount'> & { id?: Id; plan_id?: Id; deleted?: Flag },
    List<'plan', Plan, number>,
  ];

  NewCustomer: [CustomerDetails & Strings<'first_name' | 'last_name'>, Outcome & { customer_id: number }];
  UpdateCustomer: [CustomerDetails & { customer_id: Id }, Outcome];
  DeleteCustomer: [{ customer_id: Id }, Outcome];
  GetCustomer: [{ customer_id: Id }, { customer: Customer }];
  GetCustomers: [
    CustomerDetails &
      Paging<'last_name' | 'first_name' | 'date'> & {
        id?: Id;
        customer_id?: Id;
        plan_id?: Id;
        active_recurring?: Flag;
        deleted?: Flag;
      },
    List<'customer', Customer>,
  ];

  Charge: [Payment, Sale & { charge_id: number }];
  Refund: [{ charge_id: Id }, Outcome];
  GetCharge: [{ charge_id: Id }, { charge: Charge }];
  GetLatestCharge: [{ customer_id: Id; gateway_id?: Id }, { charge: Charge }];
  GetCharges: [
    RecordFilters & {
      recurring_id?: Id;
      recurring_only?: Flag;
      /** 0 to 3 stand for the four names, in this order. */
      status?: 'failed' | 'ok' | 'refunded' | 'failed_repeat' | 0 | 1 | 2 | 3;
      card_last_four?: string;
      start_date?: string;
      end_date?: string;
    },
    List<'charge', Charge>,
  ];
  CouponValidate: [
    { coupon: string; plan_id?: Id; customer_id?: Id; amount?: Money },
    { status: 'valid' | 'invalid'; amount?: string; free_trial?: number },
  ];

  NewGateway: [GatewaySettings & { gateway_type: string }, Outcome & { gateway_id: number }];
  UpdateGateway: [GatewaySettings & { gateway_id: Id }, Outcome];
  DeleteGateway: [{ gateway_id: Id }, Outcome];
  MakeDefaultGateway: [{ gateway_id: Id }, Outcome];
  GetGateway: [{ gateway_id: Id }, { gateway: GatewayDetails }];
  GetGateways: [Paging & { deleted?: Flag }, List<'gateway', Gateway, number>];
  TestConnection: [{ gateway_id?: Id }, Outcome];

  NewEmail: [Template, Outcome & { email_id: number }];
  UpdateEmail: [Partial<Template> & { email_id: Id }, Outcome];
  DeleteEmail: [{ email_id: Id }, Outcome];
  GetEmail: [{ email_id: Id }, { email: Strings<'id' | keyof Template> }];
  GetEmails: [
    Paging & Partial<Strings<'trigger' | 'to_address' | 'email_subject'>> & { id?: Id; plan_id?: Id; deleted?: Flag },
    List<'email', Strings<'id' | keyof Template>, number>,
  ];
  GetEmailVariables: [{ trigger: string }, { variables: { variable: string[] } }];

  NewClient: [
    ClientDetails & Strings<'first_name' | 'last_name' | 'company' | 'email' | 'username' | 'password'>,
    Outcome & { client_id: number; api_id: string; secret_key: string },
  ];
  UpdateClient: [ClientDetails & { client_id: Id }, Outcome];
  UpdateAccount: [ClientDetails, Outcome];
  SuspendClient: [{ client_id: Id }, Outcome];
  UnsuspendClient: [{ client_id: Id }, Outcome];
  DeleteClient: [{ client_id: Id }, Outcome];
  GetClient: [{ client_id: Id }, { client: Client }];
  GetClients: [
    Pick<Paging<'first_name' | 'last_name' | 'email' | 'username'>, 'sort' | 'sort_dir'> & {
      client_id?: Id;
      username?: string;
      email?: string;
      suspended?: Flag;
    },
    { results: number; total_results: number; clients?: { client: Client[] } },
  ];
}

export type LegacyMethod = keyof Methods;
export type LegacyRequest<Method extends LegacyMethod> = Methods[Method][0];
export type LegacyReply<Method extends LegacyMethod> = Methods[Method][1];

export type DeclinableMethod = 'Recur' | 'Charge' | 'UpdateCreditCard';
type NewId = 'recurring_id' | 'charge_id' | 'customer_id';

/** A reply as it really is: a decline has a `reason`, and none of the IDs. */
export type PaymentResult<Method extends DeclinableMethod> =
  | (Omit<LegacyReply<Method>, 'reason'> & { declined: false; reason?: undefined })
  | (Omit<LegacyReply<Method>, NewId> & { declined: true; reason: string } & { [Id in NewId]?: undefined });
