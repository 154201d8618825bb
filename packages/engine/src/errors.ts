/** Why an operation failed. */
export type LoreErrorCode =
  | 'NO_VAULT'
  | 'NOT_FOUND'
  | 'AMBIGUOUS'
  | 'ALREADY_EXISTS'
  | 'INVALID_PATH'
  | 'INVALID_INPUT'
  | 'CONFLICT'
  | 'VERSION_REQUIRED'
  | 'READ_ONLY'
  | 'TOO_LARGE'
  | 'BUSY'
  | 'IO';

/** Every expected failure. The message names the cause and the way out. */
export class LoreError extends Error {
  /** Always `'LoreError'`. */
  override readonly name: string = 'LoreError';
  /** The kind of failure, for programs to branch on. */
  readonly code: LoreErrorCode;
  /** Paths of the pages that a ref matched, or nearly matched. Empty for other failures. */
  readonly candidates: string[];

  /** Makes an error; `cause` is the lower-level failure behind it. */
  constructor(code: LoreErrorCode, message: string, options: { cause?: unknown; candidates?: string[] } = {}) {
    super(message, options.cause === undefined ? undefined : { cause: options.cause });
    this.code = code;
    this.candidates = options.candidates ?? [];
  }
}

/** The `code` of a system or SQLite error, or `''`. */
export function codeOf(error: unknown): string {
  const code = (error as { code?: unknown } | null)?.code;
  return typeof code === 'string' ? code : '';
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
