import { type Attributes, openTag } from './html.js';

export type MediaKind = 'image' | 'audio' | 'video' | 'pdf';

const KINDS: [MediaKind, RegExp][] = [
  ['image', /\.(?:png|jpe?g|gif|bmp|svg|webp|avif|ico|apng)$/i],
  ['audio', /\.(?:mp3|wav|m4a|flac|ogg|oga|opus|aac|3gp)$/i],
  ['video', /\.(?:mp4|m4v|mov|mkv|webm|ogv)$/i],
  ['pdf', /\.pdf$/i],
];
const SIZE = /(?:^|\|) ?(\d{1,5})(?:x(\d{1,5}))? ?$/;

/** How a browser can show an attachment; `undefined` if it can only be linked to. */
export function mediaKindOf(path: string): MediaKind | undefined {
  return KINDS.find(([, extension]) => extension.test(path))?.[0];
}

/** An embed's markup. All values are escaped. The label may end in a size: `100`, `100x80` or `A pear|100`. */
export function mediaHtml(
  kind: MediaKind,
  url: string | undefined,
  label: string,
  name: string,
  title?: string,
): string {
  const size = SIZE.exec(label);
  const text = label.slice(0, size?.index).trim() || name;
  const shared: Attributes = { title, width: size?.[1], height: size?.[2] };
  if (kind === 'image') return openTag('img', { src: url, alt: text, ...shared });
  if (kind !== 'pdf') return `${openTag(kind, { src: url, controls: '', ...shared })}${text}</${kind}>`;
  const height = shared.height ?? /[#;]height=(\d{1,5})\b/.exec(url ?? '')?.[1] ?? '600';
  const frame = { data: url, type: 'application/pdf', title, width: shared.width ?? '100%', height };
  return `${openTag('object', frame)}${openTag('a', { href: url })}${text}</a></object>`;
}
