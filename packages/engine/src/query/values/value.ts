/** What an expression gives. An object is a `Map`, so that no name reaches a prototype. */
export type Value =
  | null
  | boolean
  | number
  | string
  | Value[]
  | Map<string, Value>
  | RegExp
  | DateValue
  | Duration
  | Tag
  | LinkValue
  | FileValue
  | Markup;

export type TypeName =
  | 'null'
  | 'boolean'
  | 'number'
  | 'string'
  | 'list'
  | 'object'
  | 'regexp'
  | 'date'
  | 'duration'
  | 'link'
  | 'file'
  | Markup['type'];

export class DateValue {
  constructor(
    readonly ms: number,
    /** A `day` is at local midnight. A `local` time was written without a zone. */
    readonly form: 'day' | 'local' | 'instant',
  ) {}
}

/** Months and days stay apart from the rest, as their length depends on the date that they are added to. */
export class Duration {
  constructor(
    readonly months: number,
    readonly days: number,
    readonly ms: number,
    /** Set for the difference of two dates, which also counts as a number of milliseconds. */
    readonly between?: [later: DateValue, earlier: DateValue],
  ) {}
}

/** Text that equals the same tag in any case, with or without `#`. */
export class Tag {
  constructor(readonly text: string) {}
}

export interface LinkParts {
  target: string;
  anchor: string | null;
  label: Value;
  embed: boolean;
}

export class LinkValue {
  #file: FileValue | null | undefined;

  constructor(
    readonly written: string,
    readonly parts: LinkParts,
    private readonly resolve: () => FileValue | null,
  ) {}

  /** The file that it reaches. */
  get file(): FileValue | null {
    return this.#file === undefined ? (this.#file = this.resolve()) : this.#file;
  }
}

/** Two of these are the same file if their paths are equal. */
export abstract class FileValue {
  abstract readonly path: string;
  /** False for a page that is linked to, or being written, but has no file yet. */
  abstract readonly exists: boolean;
  abstract readonly properties: Map<string, Value>;
  abstract readonly tags: Tag[];
  abstract readonly links: LinkValue[];
  abstract readonly embeds: LinkValue[];
  abstract readonly backlinks: FileValue[];
  /** `undefined` when it lacks the property; `null` when the property is empty. */
  abstract property(name: string): Value | undefined;
  abstract hasTag(tag: string): boolean;
  abstract stat(field: 'size' | 'mtime' | 'ctime'): number | null;
  /** A link as if this file contained it. */
  abstract link(text: string): LinkValue;
}

/** What `html()`, `image()` and `icon()` give. */
export class Markup {
  constructor(
    readonly type: 'html' | 'image' | 'icon',
    readonly text: string,
    /** Where an image is. */
    readonly link?: LinkValue,
  ) {}
}

/** A value does not suit what is done with it. This empties one cell, and stops nothing. */
export class WrongValue {
  constructor(readonly reason: string) {}
}

/** It is not an `Error`, since a stack trace for each of thousands of rows would cost more than the query. */
export function reject(reason: string): never {
  // eslint-disable-next-line @typescript-eslint/only-throw-error
  throw new WrongValue(reason);
}

export function typeOf(value: Value): TypeName {
  if (value === null) return 'null';
  if (typeof value !== 'object') return typeof value as TypeName;
  if (Array.isArray(value)) return 'list';
  if (value instanceof FileValue) return 'file';
  if (value instanceof DateValue) return 'date';
  if (value instanceof LinkValue) return 'link';
  if (value instanceof Tag) return 'string';
  if (value instanceof Duration) return 'duration';
  if (value instanceof Map) return 'object';
  return value instanceof RegExp ? 'regexp' : value.type;
}

const DESCRIPTIONS: Partial<Record<TypeName, string>> = {
  null: 'an empty value',
  string: 'text',
  boolean: 'true or false',
  regexp: 'a regular expression',
  html: 'HTML',
};

/** A value's type, for a message: `a number`, `text`. */
export function described(value: Value): string {
  const type = typeOf(value);
  return DESCRIPTIONS[type] ?? `${/^[io]/.test(type) ? 'an' : 'a'} ${type}`;
}

export function isEmpty(value: Value): boolean {
  if (Array.isArray(value)) return value.length === 0;
  return value instanceof Map ? value.size === 0 : value === null || value === '';
}

export function isTruthy(value: Value): boolean {
  if (typeof value !== 'object') return Boolean(value);
  return value instanceof Duration ? Boolean(value.months || value.days || value.ms) : !isEmpty(value);
}
