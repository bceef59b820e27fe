import { itemKindIn, wordsOf } from '../columns/names';
import { words } from '../columns/vocabulary';

/** May be a summary of feedback even when they stand alone. */
const PLAIN = words(`rating ratings stars score reviews votes sales sold purchases orders plays
  playcount listens listeners scrobbles views clicks likes dislikes downloads visits transactions
  interactions popularity bestseller salesrank revenue spend spent ltv raters voters buyers
  purchased bewertung bewertungen verkäufe ventes ventas vendas`);
/** A summary beside a word for how it was summed up: a "view" alone may be of the sea. */
const COUNTED = words(`rated star review vote sale purchase order play listen view click like
  download visit transaction interaction bought watched viewed played scored users customers`);
const SUMMING = words(`avg ave average mean median weighted bayesian count counts cnt num number
  no nb n total sum times rank std stddev frequency`);
const FILLING = words(`of by per all is the overall user customer work text units unit quantity
  qty amount given received lifetime last past recent day days week weeks month months year ytd
  daily weekly monthly value`);

/**
 * Whether a column is named like a summary of the ratings: surely for "average_rating" or
 * "review_count", and perhaps for "stars", which a hotel has too. Every word must fit, so that
 * "age_rating", "quality_score" and "sales_price" are not.
 */
export function summaryIn(name: string): 'surely' | 'perhaps' | null {
  const parts = wordsOf(name.replace(/(\D)(\d)/g, '$1 $2'));
  const has = (list: string[]): boolean => parts.some((word) => list.includes(word));
  const fits = (word: string): boolean =>
    [PLAIN, COUNTED, SUMMING, FILLING].some((list) => list.includes(word)) ||
    /^\d+[dwm]?$/.test(word) ||
    itemKindIn(word) !== undefined;
  if (!parts.every(fits)) return null;
  if (has(SUMMING) && (has(PLAIN) || has(COUNTED))) return 'surely';
  return has(PLAIN) ? 'perhaps' : null;
}
