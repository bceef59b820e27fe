const UNSPACED = /[\u3040-\u30ff\u3400-\u9fff]/;
const YEAR = /^(18|19|20)\d\d$/;

/** In lower case. Chinese and Japanese have no spaces, and give their pairs of characters. */
export function wordsIn(text: string): string[] {
  const lower = text.toLowerCase();
  const plain = lower.includes('<') ? lower.replace(/<\/?[a-z][^<>]*>/g, ' ') : lower;
  // Unicode classes are slow, and most text needs none.
  if (!/[^\s -~]/.test(plain)) return plain.match(/[a-z\d]{2,}/g) ?? [];
  const runs = plain.normalize('NFKC').match(/[\p{L}\p{M}\p{N}]{2,}/gu) ?? [];
  return runs.flatMap((run) =>
    UNSPACED.test(run)
      ? Array.from({ length: run.length - 1 }, (_, at) => run.slice(at, at + 2))
      : run,
  );
}

/** The last year among a title's words, or NaN, and the other words. */
export function splitYear(words: string[]): { year: number; words: string[] } {
  const at = words.findLastIndex((word) => YEAR.test(word));
  return at < 0 ? { year: NaN, words } : { year: Number(words[at]), words: words.toSpliced(at, 1) };
}
