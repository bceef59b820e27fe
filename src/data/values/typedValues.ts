// Values as people type them: TRUE, "dislike", "4 stars", "4/5" and "80%".
import { isNumber, parseNumber } from './numbers';

export type Typing =
  /** Yes is 1 and no is 0. */
  | { kind: 'verdicts' }
  /** Fractions and percentages are put on a scale up to `outOf`. */
  | { kind: 'scores'; outOf: number };

const LIKE =
  /^(?:liked?|thumbs?[ _-]?up|up(?:vote)?|positive|recommended|👍.{0,2}|喜欢|いいね|좋아요)$/;
const DISLIKE =
  /^(?:disliked?|thumbs?[ _-]?down|down(?:vote)?|negative|not[ _]recommended|👎.{0,2}|不喜欢|싫어요)$/;
const YES =
  /^(?:true|t|yes|y|wahr|ja|vrai|oui|verdadero|verdadeiro|vero|s[iíì]|sim|да|истина|是|はい)$/;
const NO = /^(?:false|f|no|n|falsch|nein|nee|faux|non|falso|não|нет|ложь|否|いいえ)$/;

const FIGURE = String.raw`(\d+(?:[.,]\d+)?)`;
const UNIT = String.raw`(?:[ -]?(?:stars?|sterne?|[ée]toiles?|estrellas?|estrelas?|stell[ae]|sterren|звезд[аы]?|points?|pts|pcs?|pieces?|units?|plays?|times?|x|h|hrs?|hours?|[颗顆]?星|分|点|점|[*★⭐]))?`;
const SCORE = new RegExp(
  String.raw`^(?:rated |[星★])?${FIGURE}${UNIT}(?: ?(?:/|out of|of|von|sur|de|su|из) ?${FIGURE}| ?(%))?${UNIT}$`,
);
const NUMBER_WORDS = ['zero', 'one', 'two', 'three', 'four', 'five'];
const USUAL_SCALES = [1, 5, 10, 100];
const LONGEST_VALUE = 40;
const MOST_REMEMBERED = 1000;

const tidy = (text: string): string =>
  text.length > LONGEST_VALUE
    ? ''
    : text.replace(/\s+/g, ' ').replaceAll('\ufe0f', '').replace('％', '%').trim().toLowerCase();

/** Whether it says like or dislike, and not just yes or no to some other question. */
export function isOpinion(text: string): boolean {
  return LIKE.test(tidy(text)) || DISLIKE.test(tidy(text));
}

function parseVerdict(text: string): number {
  const word = tidy(text);
  return LIKE.test(word) || YES.test(word) ? 1 : DISLIKE.test(word) || NO.test(word) ? 0 : NaN;
}

function parseScore(text: string): { score: number; outOf: number | null } | null {
  const plain = tidy(text).replace(/^[a-z]+(?= stars?$)/, (word) =>
    String(NUMBER_WORDS.indexOf(word)),
  );
  const [, stars, half] = /^(?=.)([★⭐]*)(½?)☆*$/.exec(plain) ?? [];
  if (stars !== undefined) return { score: stars.length + (half ? 0.5 : 0), outOf: null };
  const [, figure, whole, percent] = SCORE.exec(plain) ?? [];
  if (figure === undefined) return null;
  const score = parseNumber(figure.replace(',', '.'));
  const outOf = percent ? 100 : whole ? parseNumber(whole) : null;
  return whole && !(outOf && score <= outOf) ? null : { score, outOf };
}

/** NaN unless `text` is a value of this kind. */
export function parseTyped(text: string, typing: Typing): number {
  if (typing.kind === 'verdicts') return parseVerdict(text);
  const { score = NaN, outOf = null } = parseScore(text) ?? {};
  return outOf === null ? score : (score * typing.outOf) / outOf;
}

/** `parseTyped` for a whole column, which has few different texts. */
export function typedReader(typing: Typing): (text: string) => number {
  const known = new Map<string, number>();
  return (text) => {
    const value = known.get(text) ?? parseTyped(text, typing);
    if (known.size < MOST_REMEMBERED && text.length <= LONGEST_VALUE) known.set(text, value);
    return value;
  };
}

/** Null if the column has nothing but plain numbers, and text that is no value. */
export function detectTyping(texts: string[]): Typing | null {
  const others = texts.filter((text) => !isNumber(text));
  if (others.length === 0) return null;
  const numbers = texts.filter(isNumber).map((text) => parseNumber(text));
  const verdicts = others.filter((text) => parseVerdict(text) >= 0);
  // A stray "yes" among stars is not one star.
  const isBinary = numbers.filter((value) => value > 1).length <= verdicts.length / 10;
  if (verdicts.length > others.length / 2 && isBinary) return { kind: 'verdicts' };

  const scores = others.map(parseScore).filter((score) => score !== null);
  if (scores.length === 0) return null;
  const wholes = scores.flatMap(({ outOf }) => outOf ?? []).sort((a, b) => a - b);
  const bare = [...numbers, ...scores.flatMap(({ score, outOf }) => (outOf ? [] : score))];
  const scale = USUAL_SCALES.find((top) => bare.every((value) => value <= top)) ?? 100;
  return {
    kind: 'scores',
    outOf: wholes.length > bare.length ? wholes[wholes.length >> 1] : scale,
  };
}
