import { BillingError } from '../../../billing/errors.js';
import { transactionResource } from '../../../billing/resources.js';
import { signatures } from '../../../billing/tables.js';
import { sign, type Signing } from '../../../billing/transactions.js';
import * as f from '../fields.js';
import { rowFor, transactionFor } from '../lookup.js';
import { route } from '../route.js';

// The vendor's clients read only the first error, so the order of these fields matters.
const signatureFields = { data: f.required(f.text('Data', 8192)), mime_type: f.required(f.text('MIME type', 64)) };
const gratuity = f.optional(f.integer('Gratuity', 0, f.MAX_AMOUNT));

/** What a charge or a capture may carry. */
export const signingFields = { signature: f.optional(f.object('Signature', signatureFields)), gratuity };

export function checkSigning({ signature, gratuity }: Signing): void {
  if (gratuity && !signature) throw new BillingError('signature_required');
}

export const signatureRoutes = [
  route(
    {
      verb: 'post',
      path: '/transactions/{id}/sign',
      summary: 'Add a signature to a charge, and perhaps a gratuity',
      body: { ...signatureFields, gratuity },
      reply: 'Transaction',
    },
    async (books, { params, body: { gratuity, ...signature } }) => {
      const charge = await transactionFor(books, params.id);
      sign(books, charge, { signature, gratuity });
      return transactionResource(books.account, charge);
    },
  ),

  route(
    { verb: 'get', path: '/signatures/{id}', summary: 'Get a signature', reply: 'Signature' },
    async (books, { params: { id } }) => ({
      ...(await rowFor(books, { table: signatures, kind: 'signature', type: 'Signature' }, id)),
      id,
    }),
  ),
];
