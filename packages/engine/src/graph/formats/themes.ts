/** The colours of everything in a picture but its nodes. */
export const THEMES = {
  light: { ground: '#fbfbf9', ink: '#20242c', muted: '#636b78', edge: '#667085' },
  dark: { ground: '#15181e', ink: '#e6e9ef', muted: '#98a1b0', edge: '#7886a0' },
};

export type Theme = (typeof THEMES)['light'];

export const FONT_FAMILY = 'system-ui, -apple-system, Segoe UI, Roboto, Helvetica, Arial, sans-serif';

/** The more edges there are, the fainter each must be for the nodes to show. */
export function edgeOpacity(count: number): number {
  return Math.round(Math.max(0.05, Math.min(0.35, 7 / Math.sqrt(count))) * 100) / 100;
}
