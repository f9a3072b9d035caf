import type { Contact } from "./relaxation.ts";

const ROUND_PLACES = 6;

/** The contacts with their points and multipliers rounded to short decimals, and joined where they then coincide. */
export function rounded(contacts: readonly Contact[]): Contact[] {
  const short = (value: number): number => Number(value.toFixed(ROUND_PLACES));
  const joined = new Map<string, Contact>();
  for (const { constraint, node, point: exact, multiplier } of contacts) {
    const point = Array.from(exact, short);
    const key = `${constraint} ${node} ${point}`;
    joined.set(key, { constraint, node, point, multiplier: multiplier + (joined.get(key)?.multiplier ?? 0) });
  }
  return [...joined.values()].map((contact) => ({ ...contact, multiplier: short(contact.multiplier) }));
}
