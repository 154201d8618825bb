import { FONT_FAMILY, type Theme, THEMES } from '../src/graph/formats/themes.js';

/** Follows the system's light or dark setting, and a button that swaps them. Calls `onChange` at once too. */
export function followTheme(button: HTMLElement, onChange: (theme: Theme) => void): void {
  const system = matchMedia('(prefers-color-scheme: dark)');
  let isDark = false;
  const use = (dark: boolean): void => {
    isDark = dark;
    const name = dark ? 'dark' : 'light';
    const { style } = document.documentElement;
    for (const [part, value] of Object.entries({ ...THEMES[name], font: FONT_FAMILY }))
      style.setProperty(`--${part}`, value);
    style.colorScheme = name;
    onChange(THEMES[name]);
  };
  system.addEventListener('change', () => use(system.matches));
  button.addEventListener('click', () => use(!isDark));
  use(system.matches);
}
