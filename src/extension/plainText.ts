const ZERO_WIDTH_SPACE = '\u200b';

/**
 * Notifications turn `[text](command:…)` into a link, and labels turn `$(name)` into an icon. File
 * names and ids end up in both, and must stay text.
 */
export function plainText(text: string): string {
  return text.replace(/([\]$])\(/g, `$1${ZERO_WIDTH_SPACE}(`);
}
