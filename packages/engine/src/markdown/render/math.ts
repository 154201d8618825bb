import { compile } from 'micromark';
import { mathHtml } from 'micromark-extension-math';
import type { CompileContext, Token } from 'micromark-util-types';
import { escapeHtml } from './html.js';
import { LIMITS } from './limits.js';

/** KaTeX prints these to the console. */
const SILENCED = ['\\message', '\\errmessage', '\\show'];

function toMathMl(tex: string, display: boolean): string {
  // A formula can add to the macros, so each has its own.
  const macros = Object.fromEntries(SILENCED.map((name) => [name, '']));
  const { exit } = mathHtml({ output: 'mathml', strict: 'ignore', maxSize: 100, macros });
  function typeset(this: Omit<CompileContext, 'sliceSerialize'>): undefined {
    this.buffer();
    this.raw(tex);
    exit?.[display ? 'mathFlow' : 'mathText']?.call(this as CompileContext, {} as Token);
  }
  // The extension's handler also closes the element that it would have opened.
  return compile({ htmlExtensions: [{ exit: { null: typeset } }] })([]).replace(/<\/\w+>$/, '');
}

/** A formula as MathML, which browsers show without fonts or styles. One that is faulty or too long shows as code. */
export function mathToHtml(tex: string, display: boolean): string {
  const kind = display ? 'math math-display' : 'math math-inline';
  try {
    if (tex.length <= LIMITS.formulaSize) return `<span class="${kind}">${toMathMl(tex, display)}</span>`;
  } catch {
    // KaTeX reports faulty TeX, and TeX nested too deeply, by throwing.
  }
  return `<code class="${kind} math-error">${escapeHtml(tex)}</code>`;
}
