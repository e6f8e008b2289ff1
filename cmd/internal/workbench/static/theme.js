// Light and dark. The system decides until the user does.

const system = matchMedia('(prefers-color-scheme: dark)');

function apply() {
  document.documentElement.dataset.theme = localStorage.getItem('theme') ?? (system.matches ? 'dark' : 'light');
  dispatchEvent(new Event('themechange'));
}

export function followTheme() {
  system.addEventListener('change', apply);
  apply();
}

export function switchTheme() {
  const dark = document.documentElement.dataset.theme !== 'dark';
  if (dark === system.matches) {
    localStorage.removeItem('theme');
  } else {
    localStorage.setItem('theme', dark ? 'dark' : 'light');
  }
  apply();
}
