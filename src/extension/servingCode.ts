import { isAbsolute, relative, sep } from 'node:path';

/** The lines that serve a model file from a program that runs in `folder`. */
export function servingCode(path: string, folder: string | undefined, userId: string): string {
  const inner = folder === undefined ? path : relative(folder, path);
  const isInside = !isAbsolute(inner) && !inner.startsWith(`..${sep}`);
  return [
    "import { loadModel } from 'recommender-lab';",
    '',
    `const model = await loadModel(${quoted(isInside ? inner.replaceAll(sep, '/') : path)});`,
    `const list = await model.recommend(${quoted(userId)}, { count: 10 });`,
    'console.log(list);',
    '',
  ].join('\n');
}

/** A JavaScript string that holds any text as text. */
function quoted(text: string): string {
  return `'${JSON.stringify(text).slice(1, -1).replaceAll("'", "\\'")}'`;
}
