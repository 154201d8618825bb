import { applyEdits } from '../../packages/engine/src/markdown/edit/apply-edits.js';
import { checkEdits } from '../../packages/engine/src/markdown/edit/check-edits.js';

/** The text after these edits. */
export function edited(text, ...edits) {
  return applyEdits(text, checkEdits(edits));
}

/** The failure of these edits, as `CODE message`. */
export function refusal(text, ...edits) {
  try {
    return `applied: ${edited(text, ...edits)}`;
  } catch (error) {
    return `${error.code} ${error.message}`;
  }
}
