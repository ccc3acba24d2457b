import type { components } from './modern-routes.js';

type Routes = components['schemas']['Routes'];

export type ModernVerb = 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';

type FitsStep<Step, Pattern> = Pattern extends `{${string}}` ? true : Step extends Pattern ? true : false;

/** Step by step, so that `{id}` does not swallow the rest of a longer path. */
type Fits<Path, Pattern> = Pattern extends `${infer Wanted}/${infer Rest}`
  ? Path extends `${infer Step}/${infer More}`
    ? FitsStep<Step, Wanted> extends true
      ? Fits<More, Rest>
      : false
    : false
  : Path extends `${string}/${string}`
    ? false
    : FitsStep<Path, Pattern>;

type WithoutQuery<Path> = Path extends `${infer Before}?${string}` ? Before : Path;

/** `never` if there is no such route. */
type RouteAt<Verb extends string, Path extends string> = {
  [Name in keyof Routes]: Fits<`${Verb} ${WithoutQuery<Path>}`, Name> extends true ? Routes[Name] : never;
}[keyof Routes];

/** A path that is known only at run time, such as a translation's, takes any fields. */
export type ModernRequest<Verb extends ModernVerb, Path extends string> = string extends Path
  ? object
  : RouteAt<Verb, Path>['fields'];

export type ModernReply<Verb extends ModernVerb, Path extends string> = string extends Path
  ? unknown
  : RouteAt<Verb, Path>['reply'];
