/** The build makes this module from `packages/engine/viewer`; see `bundle.ts` there. */

/** The page's code with the libraries that it uses. */
export const script: string;
export const style: string;
/** The page's elements. */
export const body: string;
/** The licences of the libraries in `script`. */
export const notices: string;
