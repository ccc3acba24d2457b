import { h } from '../core/dom.js';
import { copyButton } from './buttons.js';

/** Each group's name is the class of what it matches. */
const TOKENS = {
  json: /(?<name>"(?:[^"\\]|\\.)*"(?=:))|(?<string>"(?:[^"\\]|\\.)*")|(?<literal>-?\d[\d.e+-]*|true|false|null)/g,
  xml: /(?<name><[^<>]*>)|(?<string>[^<>\s][^<>]*)/g,
};

function highlight(text, language) {
  if (!TOKENS[language]) return text;
  const parts = [];
  let end = 0;
  for (const { 0: token, index, groups } of text.matchAll(TOKENS[language])) {
    const kind = Object.keys(groups).find((name) => groups[name] !== undefined);
    parts.push(text.slice(end, index), h(`span.token-${kind}`, token));
    end = index + token.length;
  }
  return [parts, text.slice(end)];
}

export const codePanel = (title, text, language) =>
  h(
    'figure.code',
    h(
      'figcaption',
      title,
      copyButton(title, () => text),
    ),
    h('pre', { tabindex: 0, 'data-key': title, 'data-language': language }, highlight(text, language)),
  );

export const jsonPanel = (title, value) => codePanel(title, JSON.stringify(value, null, 2), 'json');

/** A reply as it was sent, which may be XML, JSON, PHP's serialization, or JSON that the journal cut short. */
export function replyPanel(title, text) {
  if (text.startsWith('<')) return codePanel(title, text, 'xml');
  try {
    return jsonPanel(title, JSON.parse(text));
  } catch {
    return codePanel(title, text);
  }
}
