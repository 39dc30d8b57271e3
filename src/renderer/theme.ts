import { Store } from './desk/store.ts';

export type Theme = 'light' | 'dark';

const systemPrefersDark = matchMedia('(prefers-color-scheme: dark)');
const systemTheme = (): Theme => (systemPrefersDark.matches ? 'dark' : 'light');

/** Canvases follow this, as CSS does not reach into them. */
export const theme = new Store<Theme>('light');

function applyTheme(): void {
  const chosen = localStorage.getItem('theme');
  const value = chosen === 'light' || chosen === 'dark' ? chosen : systemTheme();
  document.documentElement.dataset.theme = value;
  theme.set(value);
}

/** Choosing the system's own theme goes back to following the system. */
export function chooseTheme(value: Theme): void {
  if (value === systemTheme()) localStorage.removeItem('theme');
  else localStorage.setItem('theme', value);
  applyTheme();
}

/** A colour of theme.css, as `#rrggbb`. */
export function themeColour(name: string): string {
  const colour = getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
  return colour.length === 4 ? colour.replace(/\w/g, '$&$&') : colour; // The build shortens some.
}

export const plotFont = (weight = 400): string => `${weight} 11px "Inter Variable", system-ui, sans-serif`;

systemPrefersDark.addEventListener('change', applyTheme);
applyTheme();
