// Features from what every model keeps of its catalogue. The first release knew no others.
import type { Catalogue } from '../../core/dataset';
import type { SparseMatrix } from '../../core/sparse';

/** The commonest words are kept; rarer ones link too few items to learn from. */
const LARGEST_VOCABULARY = 3000;
/** A word of the title says less about an item than a category does. */
const WORD_WEIGHT = 0.4;

/** Each item's categories and title words as a unit-length TF-IDF vector. */
export function titleFeatures({ titles, categories }: Catalogue): SparseMatrix {
  const terms = titles.map((title, item) => termsOf(title ?? '', categories[item]));
  const frequencies = new Map<string, number>();
  for (const own of terms)
    for (const term of own) frequencies.set(term, (frequencies.get(term) ?? 0) + 1);
  const kept = [...frequencies]
    .filter(([, items]) => items > 1)
    .sort((a, b) => b[1] - a[1])
    .slice(0, LARGEST_VOCABULARY);
  const vocabulary = new Map(kept.map(([term], feature) => [term, feature]));
  const weights = kept.map(
    ([term, items]) =>
      Math.sqrt(Math.log(1 + titles.length / items)) * (term.startsWith('word:') ? WORD_WEIGHT : 1),
  );

  const offsets = new Uint32Array(titles.length + 1);
  const columns: number[] = [];
  const values: number[] = [];
  terms.forEach((own, item) => {
    const features = [...own].flatMap((term) => vocabulary.get(term) ?? []).sort((a, b) => a - b);
    const norm = Math.hypot(...features.map((feature) => weights[feature]));
    columns.push(...features);
    values.push(...features.map((feature) => weights[feature] / norm));
    offsets[item + 1] = columns.length;
  });
  return {
    rowCount: titles.length,
    columnCount: kept.length,
    offsets,
    columns: Uint32Array.from(columns),
    values: Float32Array.from(values),
  };
}

/** A year in a title stands for its decade, which acts like a category. */
function termsOf(title: string, categories: string[]): Set<string> {
  const words = title.toLowerCase().match(/[\p{L}\p{N}]{3,}/gu) ?? [];
  return new Set([
    ...categories.map((category) => `category:${category}`),
    ...words.map((word) =>
      /^(1[5-9]|20)\d\d$/.test(word) ? `decade:${word.slice(0, 3)}` : `word:${word}`,
    ),
  ]);
}
