import type { Instant } from '../../values/instant.js';
import { escapeHtml } from '../../values/text.js';
import { formatLikePhp } from './php-date.js';

/** A date has its usual text, and an instant for a template's own format. */
export type Variable = string | { text: string; instant: Instant };

/** `[[NAME]]` or `[[NAME|"format"]]`. An HTML editor turns the quotes into `&quot;`. */
const PLACEHOLDER = /\[\[(\w{1,40})(?:\|(?:"|&quot;)(.{0,100}?)(?:"|&quot;))?\]\]/g;

/** One pass, so that a customer's text is never read as a placeholder. An unknown name stays, to be noticed. */
export function fillIn(
  template: string,
  variables: Map<string, Variable>,
  { zone, isHtml }: { zone: string; isHtml: boolean },
): string {
  return template.replace(PLACEHOLDER, (placeholder, name: string, format: string | undefined) => {
    const variable = variables.get(name.toLowerCase());
    if (variable === undefined) return placeholder;
    if (typeof variable === 'string') return isHtml ? escapeHtml(variable) : variable;
    return format ? formatLikePhp(variable.instant, zone, format) : variable.text;
  });
}
