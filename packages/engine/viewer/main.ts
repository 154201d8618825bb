import type { Picture } from '../src/graph/formats/picture.js';
import { byId, element } from './dom.js';
import { type Highlight, Overlay } from './overlay.js';
import { type Page, pagesOf, searchAmong, withNeighbours } from './pages.js';
import { legendButtons, matchesPanel, pagePanel, startPanel } from './sidebar.js';
import { Stage } from './stage.js';
import { followTheme } from './theme.js';

const MOVE_MS = matchMedia('(prefers-reduced-motion: reduce)').matches ? 1 : 350;

const picture = JSON.parse(byId('picture').textContent) as Picture;
const pages = pagesOf(picture);
const search = searchAmong(pages);
const searchBox = byId<HTMLInputElement>('search');
const legend = legendButtons(picture, (group) => narrow(searchBox.value, group === chosenGroup ? null : group));
const stage = openStage();
const overlay = stage && new Overlay(byId('overlay'), stage, pages);

let hovered: Page | null = null;
let selected: Page | null = null;
let chosenGroup: number | null = null;
/** The pages that the search and the legend leave; `null` when neither is in use. */
let matches: Page[] | null = null;

function showNotice(text: string): void {
  byId('notice').textContent = text;
  byId('notice').hidden = false;
}

function openStage(): Stage | null {
  try {
    return new Stage(byId('stage'), picture);
  } catch {
    showNotice('This browser has no WebGL, so it cannot draw the graph. The search works, and so does the SVG format.');
    return null;
  }
}

function currentHighlight(): Highlight | null {
  const centre = hovered ?? selected;
  if (centre) return { centre, pages: withNeighbours(centre) };
  return matches && { centre: null, pages: matches };
}

function update(): void {
  const highlight = currentHighlight();
  const panel = highlight?.centre
    ? pagePanel(highlight.centre, visit)
    : matches
      ? matchesPanel(matches, visit)
      : startPanel(pages, visit);
  byId('panel').replaceChildren(...panel);
  byId('panel').scrollTop = 0;
  legend.forEach((button, group) => button.setAttribute('aria-pressed', String(group === chosenGroup)));
  byId('stage').classList.toggle('dimmed', highlight !== null);
  byId('stage').classList.toggle('pointing', hovered !== null);
  if (!overlay) return;
  overlay.highlight = highlight;
  overlay.draw();
}

function hover(page: Page | null): void {
  hovered = page;
  update();
}

function select(page: Page | null): void {
  selected = page;
  hover(null);
}

function visit(page: Page): void {
  select(page);
  stage?.goTo(page, MOVE_MS);
}

function narrow(query: string, group: number | null): void {
  searchBox.value = query;
  chosenGroup = group;
  const isOpen = query.trim() === '' && group === null;
  matches = isOpen ? null : search(query).filter((page) => group === null || page.group === group);
  select(null);
}

function connectControls(): void {
  searchBox.addEventListener('input', () => narrow(searchBox.value, chosenGroup));
  searchBox.addEventListener('keydown', ({ key, isComposing }) => {
    if (key === 'Enter' && !isComposing && matches?.[0]) visit(matches[0]);
  });
  document.addEventListener('keydown', (event) => {
    if (event.key === 'Escape') narrow('', null);
    if (event.key !== '/' || event.target === searchBox) return;
    event.preventDefault();
    searchBox.select();
  });
  followTheme(byId('theme'), (theme) => stage?.useTheme(theme));
}

function connectStage(stage: Stage): void {
  const { sigma } = stage;
  const pageAt = (key: string): Page | null => pages[Number(key)] ?? null;
  sigma.on('afterRender', () => overlay?.draw());
  sigma.on('enterNode', ({ node }) => hover(pageAt(node)));
  sigma.on('leaveNode', () => hover(null));
  sigma.on('clickNode', ({ node }) => select(pageAt(node)));
  sigma.on('clickStage', () => select(null));
  byId('zoom-in').addEventListener('click', () => stage.zoom(1 / 1.6, MOVE_MS));
  byId('zoom-out').addEventListener('click', () => stage.zoom(1.6, MOVE_MS));
  byId('fit').addEventListener('click', () => stage.showAll(MOVE_MS));
  window.addEventListener('resize', () => stage.refit());
  stage.showAll(0);
}

byId('heading').textContent = picture.heading;
byId('summary').textContent = picture.summary;
byId('legend').append(...legend.map((button) => element('li', '', button)));
if (pages.length === 0) showNotice('There are no pages to show.');
connectControls();
if (stage) connectStage(stage);
update();
