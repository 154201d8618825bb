import { hasAttachmentExtension } from '../links/attachments.js';
import type { Span } from '../markdown/note.js';
import { percentDecode } from '../markdown/scan/escapes.js';
import { markAt, type Mark } from './reference.js';

const APP_URL = /obsidian:\/\/[^\s"<>]{0,500}?[?&]file(?:path)?=((?:[^\s&"<>()\]]|\([^\s&()]{0,100}\)){1,1000})/dg;
const FILE_PARAMETER = /[?&]file/;
const PLAIN_VALUE = /(?::|^[ \t]*-) +["']?([^\s"'[\]:][^"\r\n[\]:]{0,500}\.\w{2,6})["']?[ \t]*$/dgm;
const ENDS_IN_EXTENSION = /\.\w{2,6}["']?[ \t]*$/m;

function groupSpans(text: string, pattern: RegExp): Span[] {
  return Array.from(text.matchAll(pattern), ({ indices }) => {
    const [start = 0, end = 0] = indices?.[1] ?? [];
    return { start, end };
  });
}

/** The files in `obsidian://open?file=Pear` and its like. Such a URL may be meant for another vault. */
export function appUrlMarks(text: string): Mark[] {
  if (!text.includes('obsidian://') || !FILE_PARAMETER.test(text)) return [];
  return groupSpans(text, APP_URL).map((span) => {
    const mark = markAt(text, span, 'link', 'guess');
    const [target = '', ...anchor] = percentDecode(mark.target).split('#');
    return { ...mark, target, anchor: anchor.join('#') || null };
  });
}

/** Properties such as `banner: pics/pear.png`, which only a plugin takes for a file. `yaml` starts where its note does. */
export function fileNameMarks(yaml: string): Mark[] {
  const marks: Mark[] = [];
  if (!ENDS_IN_EXTENSION.test(yaml)) return marks;
  for (const span of groupSpans(yaml, PLAIN_VALUE))
    if (hasAttachmentExtension(yaml.slice(span.start, span.end))) marks.push(markAt(yaml, span, 'link', 'guess'));
  return marks;
}
