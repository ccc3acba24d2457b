// Declares the fields and the reply of every /v1 route for `shop.modern`, from the schemas that check them.
import { writeFileSync } from 'node:fs';
import openapiTS, { astToString } from 'openapi-typescript';
import { openApiDocument } from '../dist/src/server/openapi.js';

const objectOf = (properties, required = Object.keys(properties)) => ({ type: 'object', properties, required });
const jsonIn = (part) => part?.content?.['application/json']?.schema;

function fieldsOf({ requestBody, parameters }) {
  const query = parameters.filter((parameter) => parameter.in === 'query');
  const required = query.filter((parameter) => parameter.required).map(({ name }) => name);
  return jsonIn(requestBody) ?? objectOf(Object.fromEntries(query.map(({ name, schema }) => [name, schema])), required);
}

const { paths, components } = JSON.parse(JSON.stringify(openApiDocument()));
const routes = {};
for (const [path, operations] of Object.entries(paths).filter(([path]) => path.startsWith('/v1/'))) {
  for (const [verb, operation] of Object.entries(operations)) {
    const reply = jsonIn(operation.responses[200]) ?? {};
    routes[`${verb.toUpperCase()} ${path.slice('/v1'.length)}`] = objectOf({ fields: fieldsOf(operation), reply });
  }
}

const schemas = { ...components.schemas, Routes: objectOf(routes) };
const document = { openapi: '3.1.0', info: { title: 'Routes', version: '1' }, components: { schemas } };
const code = astToString(await openapiTS(document, { defaultNonNullable: false }));
writeFileSync(new URL('../dist/src/library/modern-routes.d.ts', import.meta.url), code);
