import { createRequire } from 'node:module';
import type { Construct, Extension, State } from 'micromark-util-types';
import { WIKI_MASK_START } from './marks.js';

declare module 'micromark-util-types' {
  interface TokenTypeMap {
    wikiLink: 'wikiLink';
  }
}

const OPEN_BRACKET = 0x5b;

const { syntax } = createRequire(import.meta.url)('micromark-extension-wiki-link') as {
  syntax: (options: { aliasDivider: string }) => { text: { [OPEN_BRACKET]: Construct } };
};

const maskAhead: Construct = {
  partial: true,
  tokenize(effects, ok, nok) {
    let matched = 0;
    const next: State = (code) => {
      if (code !== WIKI_MASK_START.charCodeAt(matched)) return nok(code);
      if (matched === 0) effects.enter('wikiLink');
      effects.consume(code);
      if (++matched < WIKI_MASK_START.length) return next;
      effects.exit('wikiLink');
      return ok;
    };
    return next;
  },
};

/**
 * The wiki-link extension, tried only at the links that the scanner found. Left to itself it takes other text for links,
 * and reads to the end of the line at every `[[`.
 */
export function wikiSyntax(): Extension {
  const wikiLink = syntax({ aliasDivider: '|' }).text[OPEN_BRACKET];
  const maskedLink: Construct = {
    tokenize(effects, ok, nok) {
      return effects.check(maskAhead, wikiLink.tokenize.call(this, effects, ok, nok), nok);
    },
  };
  return { text: { [OPEN_BRACKET]: maskedLink } };
}
