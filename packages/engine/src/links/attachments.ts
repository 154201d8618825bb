const KNOWN_EXTENSIONS = new Set(
  `png jpg jpeg gif bmp svg webp avif heic tif tiff ico psd
   mp3 wav m4a flac ogg oga opus aac 3gp mp4 m4v mov mkv webm ogv avi
   pdf epub canvas base doc docx xls xlsx ppt pptx odt ods odp rtf
   txt csv tsv json xml yaml yml html htm css bib tex ics zip gz tar 7z rar`.split(/\s+/),
);

function extensionOf(name: string): string | undefined {
  return /[^/]\.([a-z0-9]{1,10})$/i.exec(name.slice(-12))?.[1]?.toLowerCase();
}

/** By a list, because `Node.js`, `example.com` and `Plan v1.2` are ordinary page names. */
export function hasAttachmentExtension(name: string): boolean {
  return KNOWN_EXTENSIONS.has(extensionOf(name) ?? '');
}

/** A Markdown link spells out a file name, so there any short extension but a page's marks an attachment. */
export function namesAttachment(target: string, style: 'wiki' | 'markdown'): boolean {
  if (hasAttachmentExtension(target)) return true;
  const extension = extensionOf(target);
  return style === 'markdown' && extension !== 'md' && /^[a-z][a-z0-9]{0,4}$/.test(extension ?? '');
}
