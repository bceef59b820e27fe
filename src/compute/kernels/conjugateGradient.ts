// The order in which rows make their conjugate-gradient passes (see rowSearch.ts).
import {
  columnCount,
  columns,
  longestShortRow,
  offsets,
  partCount,
  rowCount,
  rows,
  steps,
  tileLength,
} from './inputs';
import { clearRow } from './rowProblem';
import {
  continuePass,
  finishPass,
  reserveSearches,
  RowSearch,
  startSearch,
  takeSearch,
} from './rowSearch';
import { resetScratch, takeScratch } from './scratch';
import { intAt, setInt } from './vectors';

/** A short row's vectors stay in cache from pass to pass, so it is solved in one go. */
export function solveShortRows(begin: i32, end: i32): void {
  resetScratch();
  reserveSearches();
  const search = takeSearch();
  for (let row = begin; row < end; row++) {
    const count = intAt(offsets, row + 1) - intAt(offsets, row);
    if (count === 0) clearRow(row);
    if (count === 0 || count > longestShortRow) continue;
    startSearch(search, row);
    for (let pass = 0; !search.finished; pass++) {
      continuePass(search, pass, search.last);
      finishPass(search, pass);
    }
  }
}

/**
 * A long row's vectors would come from main memory in every pass. So long rows go in step, through
 * one cache-sized tile of the other side at a time. A task is every `partCount`th of `rows`.
 */
export function solveLongRows(begin: i32, end: i32): void {
  for (let part = begin; part < end; part++) {
    resetScratch();
    reserveSearches();
    const count = (rowCount - part + partCount - 1) / partCount;
    const searches = takeScratch(count);
    for (let at = 0; at < count; at++) {
      setInt(searches, at, changetype<i32>(takeSearch()));
      startSearch(searchAt(searches, at), intAt(rows, part + at * partCount));
    }

    for (let pass = 0; pass <= steps; pass++) {
      for (let left = 0; left < columnCount; left += tileLength) {
        for (let at = 0; at < count; at++)
          continueThrough(searchAt(searches, at), pass, left + tileLength);
      }
      for (let at = 0; at < count; at++) {
        if (!searchAt(searches, at).finished) finishPass(searchAt(searches, at), pass);
      }
    }
  }
}

// @inline
function searchAt(searches: usize, at: i32): RowSearch {
  return changetype<RowSearch>(intAt(searches, at));
}

function continueThrough(search: RowSearch, pass: i32, columnEnd: i32): void {
  if (search.finished) return;
  const last = search.last;
  let end = search.cursor;
  while (end + 8 <= last && intAt(columns, end + 7) < columnEnd) end += 8;
  // Whole eights suit the kernels; the few entries left over go with the next tile.
  continuePass(search, pass, columnEnd < columnCount ? end : last);
}
