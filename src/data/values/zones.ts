/** Hours ahead of UTC. Of those with several meanings, CST is American, IST Indian and BST British. */
const ABBREVIATIONS = new Map(
  Object.entries({
    ...{ UTC: 0, UT: 0, GMT: 0, WET: 0, WEST: 1, BST: 1, CET: 1, CEST: 2, MEZ: 1, MESZ: 2 },
    ...{ EET: 2, EEST: 3, MSK: 3, TRT: 3, WAT: 1, SAST: 2, CAT: 2, EAT: 3, GST: 4, PKT: 5 },
    ...{ IST: 5.5, ICT: 7, WIB: 7, SGT: 8, HKT: 8, PHT: 8, JST: 9, KST: 9 },
    ...{ AWST: 8, ACST: 9.5, ACDT: 10.5, AEST: 10, AEDT: 11, NZST: 12, NZDT: 13 },
    ...{ BRT: -3, ART: -3, NST: -3.5, NDT: -2.5, AST: -4, ADT: -3, EST: -5, EDT: -4 },
    ...{ CST: -6, CDT: -5, MST: -7, MDT: -6, PST: -8, PDT: -7, AKST: -9, AKDT: -8, HST: -10 },
  }),
);
const DAY = 86_400;
const MOST_ZONES = 1000;
const MOST_DAYS = 50_000;

/** A place's offsets from UTC. Asking the system is slow, so each day's is remembered. */
class Place {
  private readonly days = new Map<number, number>();

  constructor(private readonly format: Intl.DateTimeFormat) {}

  offsetFor(local: number): number {
    const day = Math.floor(local / DAY);
    const before = this.onDay(day - 1);
    return before === this.onDay(day + 2) ? before : this.at(local - this.at(local - before));
  }

  private onDay(day: number): number {
    if (this.days.size > MOST_DAYS) this.days.clear();
    let offset = this.days.get(day);
    if (offset === undefined) this.days.set(day, (offset = this.at(day * DAY)));
    return offset;
  }

  private at(time: number): number {
    const [, sign, hours = 0, minutes = 0] =
      /GMT([+-])(\d\d):(\d\d)/.exec(this.format.format(time * 1000)) ?? [];
    return (sign === '-' ? -60 : 60) * (Number(hours) * 60 + Number(minutes));
  }
}

const places = new Map<string, Place | null>();

function openPlace(timeZone: string): Place | null {
  try {
    return new Place(new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' }));
  } catch {
    // The system knows no such zone.
    return null;
  }
}

/** How many seconds "PST" or "Europe/Paris" is ahead of UTC at a local time. NaN if unknown. */
export function zoneOffset(name: string, local: number): number {
  if (!name.includes('/')) return 3600 * (ABBREVIATIONS.get(name.toUpperCase()) ?? NaN);
  if (!places.has(name)) {
    if (places.size >= MOST_ZONES) places.clear();
    places.set(name, openPlace(name));
  }
  return Number.isNaN(local) ? NaN : (places.get(name)?.offsetFor(local) ?? NaN);
}
