// How a fault or a filter names a modern route: as the docs write it, or with real IDs in it, in any letter case.

export const EXPECTED_METHOD = 'a legacy method such as Recur, or a route such as "POST /v1/charges/{id}/refund"';

const withoutIds = (route: string) => route.toLowerCase().replace(/\/[\w-]{22}(?=\/|$)|\/\{\w+\}/g, '/{}');

/** Such as `POST /v1/charges/{id}/refund`. The modern API is loaded on first use. */
export async function routeNames(): Promise<string[]> {
  const { REST_ROUTES } = await import('../api/rest/routes/index.js');
  return REST_ROUTES.map(({ verb, path }) => `${verb.toUpperCase()} /v1${path}`);
}

export const isRoute = async (text: string): Promise<boolean> =>
  (await routeNames()).some((route) =>
    text.includes('{') ? text.toLowerCase() === route.toLowerCase() : withoutIds(text) === withoutIds(route),
  );

/** Whether the name, of a legacy method or a route, covers a call that was made. */
export const covers = (name: string, called: string): boolean =>
  name.includes('{') ? withoutIds(name) === withoutIds(called) : name.toLowerCase() === called.toLowerCase();
