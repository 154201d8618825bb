import type { Link } from './page.js';

/** Options of `renderPage`. */
export interface RenderOptions {
  /**
   * The URL of the page, placeholder or attachment that a link reaches; by default `/slug`, or `/path` for an
   * attachment. The link's fragment is added unless the URL has one. The result is escaped for HTML.
   */
  href?: (link: Link) => string;
}

/** A page as HTML. */
export interface RenderedPage {
  /** A fragment to put in a `<body>`. It holds no script and none of the note's own HTML. */
  html: string;
}
