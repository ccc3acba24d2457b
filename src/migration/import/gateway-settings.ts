import type { Tree } from '../../api/legacy/wire/tree.js';
import { nodeIn, textIn } from '../clients/legacy-reply.js';
import type { LegacyClient } from '../clients/legacy.js';
import { Refusal } from '../clients/remote.js';

/** Adds what only GetGateway shows to a page of gateways. The rest of that reply, with the credentials, ends here. */
export async function withSettings(source: LegacyClient, page: Tree[]): Promise<Tree[]> {
  const gateways: Tree[] = [];
  for (const listed of page) {
    const reply = await source.get('GetGateway', { gateway_id: textIn(listed, 'id') }).catch((error: unknown) => {
      if (!(error instanceof Refusal)) throw error;
      return undefined;
    });
    const settings = nodeIn(reply, 'gateway');
    gateways.push({ ...listed, enabled: textIn(settings, 'enabled'), currency: textIn(settings, 'currency') });
  }
  return gateways;
}
