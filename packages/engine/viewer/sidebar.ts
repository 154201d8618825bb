import type { Picture } from '../src/graph/formats/picture.js';
import { counted } from '../src/graph/formats/text.js';
import { element, rowButton } from './dom.js';
import type { Page } from './pages.js';

const MOST_ROWS = 100;
const MOST_LINKED_ROWS = 10;

type Choose = (page: Page) => void;

function pageList(heading: string, pages: Page[], choose: Choose): HTMLElement[] {
  const rows = pages.slice(0, MOST_ROWS).map((page) => {
    const button = rowButton(page.colour, page.path === null, page.title);
    button.title = page.path ?? page.title;
    button.addEventListener('click', () => choose(page));
    return element('li', '', button);
  });
  const rest = pages.length - rows.length;
  const more = rest > 0 ? [element('p', 'muted', `and ${rest.toLocaleString('en')} more`)] : [];
  return [element('h3', '', heading), element('ul', '', ...rows), ...more];
}

export function pagePanel({ title, path, targets, sources }: Page, choose: Choose): HTMLElement[] {
  return [
    element('h2', '', title),
    element('p', 'muted', path ?? 'Linked to, but not written yet'),
    ...pageList(`Links to ${counted(targets.length, 'page')}`, targets, choose),
    ...pageList(`Linked from ${counted(sources.length, 'page')}`, sources, choose),
  ];
}

export function matchesPanel(pages: Page[], choose: Choose): HTMLElement[] {
  return pageList(pages.length === 0 ? 'No page matches' : counted(pages.length, 'page'), pages, choose);
}

export function startPanel(pages: Page[], choose: Choose): HTMLElement[] {
  const hint = element(
    'p',
    'muted',
    'Point at a page to see its links, and click to keep them. Drag to move, scroll to zoom.',
  );
  const mostLinked = [...pages].sort((a, b) => b.radius - a.radius).slice(0, MOST_LINKED_ROWS);
  return pages.length === 0 ? [] : [hint, ...pageList('Most linked', mostLinked, choose)];
}

export function legendButtons({ legend }: Picture, toggle: (group: number) => void): HTMLButtonElement[] {
  return legend.map(({ name, colour, isPlaceholder, count }, group) => {
    const button = rowButton(colour, isPlaceholder, name);
    button.title = name;
    button.append(element('span', 'muted', count.toLocaleString('en')));
    button.addEventListener('click', () => toggle(group));
    return button;
  });
}
