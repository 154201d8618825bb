export function byId<Found extends HTMLElement = HTMLElement>(id: string): Found {
  return document.getElementById(id) as Found;
}

/** Strings become text nodes, so a title is never read as markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

/** A line of a list: a coloured dot and a name. */
export function rowButton(colour: string, isHollow: boolean, name: string): HTMLButtonElement {
  const dot = element('span', isHollow ? 'dot hollow' : 'dot');
  dot.style.color = colour;
  return element('button', '', dot, element('span', 'name', name));
}
