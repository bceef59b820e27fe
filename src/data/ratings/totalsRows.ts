import type { LineLog } from '../findings/lineLog';
import type { RatingLog } from './ratingLog';

const LABEL =
  /^(?:(?:grand |sub)?totals?|sum|average|mean|(?:gesamt)?summe|gesamt(?:ergebnis)?|totale|totaal|total g[ée]n[ée]ral|total geral|somme|suma|итого|всего|合计|总计|合計|総計|합계) ?:?$/i;

export function isTotalsLabel(text: string): boolean {
  return text.length < 20 && LABEL.test(text);
}

/**
 * Among names, "Total" may be a name. It labels a row of totals only at the foot of the table,
 * which shows when the last row has been read.
 */
export class TotalsRows {
  count = 0;
  private readonly suspects: { at: number; line: number; isUser: boolean }[] = [];

  /** For a row, just logged, that is the first with this user or item id. */
  note(id: string, isUser: boolean, log: RatingLog, line: number): void {
    if (isTotalsLabel(id)) this.suspects.push({ at: log.length - 1, line, isUser });
  }

  remove(log: RatingLog, skipped: LineLog): void {
    const lines: number[] = [];
    for (const { at, line, isUser } of this.suspects.toReversed()) {
      if (at !== log.length - 1) continue;
      // A film may be called "Sum", so in the items' column the value must be a sum too.
      if (!isUser && log.values.subarray(0, at).some((value) => value >= log.values[at])) continue;
      log.length--;
      lines.unshift(line);
    }
    for (const line of lines) skipped.add(line, 'a row of totals');
    this.count = lines.length;
  }
}
