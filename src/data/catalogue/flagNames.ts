// A catalogue with no header cannot name its category columns. A list beside it may.
import { readdir } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { UserError } from '../../protocol/errors';
import { rankName, wordsOf } from '../columns/names';
import { findSource } from '../files/sourceFile';
import { openText } from '../files/textFile';

/** A file named after categories, with exactly one name a line for each of `count` columns. */
export async function findFlagNames(
  catalogueFile: string,
  count: number,
): Promise<{ file: string; names: string[] } | null> {
  const folder = dirname(catalogueFile);
  const namesCategories = (name: string): boolean =>
    wordsOf(name).some((word) => rankName(word, 'category') < Infinity);
  const entries = await readdir(folder).catch(() => []);
  for (const file of entries
    .filter(namesCategories)
    .sort()
    .map((name) => join(folder, name))) {
    const names = await namesIn(file);
    if (names.length === count && new Set(names).size === count) return { file, names };
  }
  return null;
}

/** Empty unless each line is a name, alone or with its position, as in "Drama|7" or "7,Drama". */
async function namesIn(file: string): Promise<string[]> {
  const lines = await linesOf(file);
  const rows = lines.map((line) => line.split(/[|,;\t]|::/).map((cell) => cell.trim()));
  const isPosition = (cell: string): boolean => /^\d+$/.test(cell);
  const positions = rows.flat().filter(isPosition).map(Number);
  const names = rows.map((cells) => cells.filter((cell) => !isPosition(cell)));
  const isInOrder = positions.every((position, line) => position === positions[0] + line);
  return isInOrder && names.every(({ length }) => length === 1) ? names.flat() : [];
}

async function linesOf(file: string): Promise<string[]> {
  try {
    const source = await findSource(file);
    if (!source.stats.isFile()) return [];
    const { head, complete } = await openText(source, false, undefined);
    return complete
      ? head
          .toString()
          .trim()
          .split(/[\r\n]+/)
      : [];
  } catch (error) {
    if (error instanceof UserError) return [];
    throw error;
  }
}
