import { newGateway } from '../legacy/helpers.mjs';
import { request } from '../support/shop.mjs';

export const RETURN_URL = 'https://shop.example/thanks?a=x&b=y';
export const CANCEL_URL = 'https://shop.example/cart';
export const PAYPAL = { gateway_id: 1001 };

/** A shop whose default gateway is PayPal's, in euros. `charge` and `recur` send what a plugin sends. */
export async function openPayPalShop(site, options) {
  const shop = await site.openShop(options);
  await shop.call('MakeDefaultGateway', { gateway_id: await newGateway(shop, 'paypal_standard', { currency: 'EUR' }) });
  const customer = { first_name: 'Joe', last_name: 'Sample' };
  const sale = { amount: '10', customer, return_url: RETURN_URL, cancel_url: CANCEL_URL };
  return {
    ...shop,
    charge: (fields) => shop.legacy('Charge', { ...sale, ...fields }),
    recur: (terms, fields) => shop.legacy('Recur', { ...sale, ...fields, recur: { interval: 10, ...terms } }),
  };
}

/** Visits the page, with an answer if one is given, and does not follow a redirect. */
export async function visit({ redirect }, buyer, options) {
  const { status, headers, text } = await request(buyer ? `${redirect}&buyer=${buyer}` : redirect, options);
  return { status, text, location: headers.get('location') };
}
