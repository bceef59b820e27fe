export const ROLE_NAMES = ['user', 'item', 'rating', 'time', 'event'] as const;

/** The position, from 0, of the column that plays each part in a table of ratings. */
export interface Roles {
  user: number;
  item: number;
  rating: number | null;
  time: number | null;
  event: number | null;
}

/** Undefined where a role is still open; null where it is settled that no column has it. */
export type PartialRoles = Partial<Roles>;
