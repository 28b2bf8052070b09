import { fold } from "../../model/wording.ts";

export const HOUR_MS = 3_600_000;

/** A fixed offset from UTC in minutes, or the name of a zone whose clocks may change. */
export type Zone = number | string;

/** Only abbreviations with one meaning: CST and IST, for two, stand for several zones. */
const ZONES: [RegExp, Zone][] = [
  [/\b(cet ?\/ ?cest)\b/, "Europe/Brussels"],
  [/\b(eet ?\/ ?eest)\b/, "Europe/Athens"],
  [/\b(wet ?\/ ?west|lisboa|lisbon)\b/, "Europe/Lisbon"],
  [/\b(brasilia|sao paulo)\b/, "America/Sao_Paulo"],
  [/\bmanaus\b/, "America/Manaus"],
  [/\b(ept|eastern)\b/, "America/New_York"],
  [/\b(ppt|pacific)\b/, "America/Los_Angeles"],
  [/\bbrt\b/, -180],
  [/\bbrst\b/, -120],
  [/\bcet\b/, 60],
  [/\b(cest|eet)\b/, 120],
  [/\best\b/, -300],
  [/\bedt\b/, -240],
  [/\bpst\b/, -480],
  [/\bpdt\b/, -420],
];
const UNIVERSAL = /(?:\b(?:utc|gmt|tmg|zulu|universal)|^z)(?![a-z])(?: ?([+−–-]) ?(\d\d?)(?:[:h]?(\d\d))?)?/;
const BARE_OFFSET = /^([+−–-])(\d\d?):?(\d\d)?$/;

/** The zone that a heading or its remark names, and the text without it, folded. */
export function zoneIn(text: string): { zone: Zone; rest: string } | undefined {
  const folded = fold(text).replaceAll("_", " ");
  const named = /\b[a-z]+\/[a-z_/-]+/i.exec(text)?.[0];
  if (
    named &&
    /^(africa|america|asia|atlantic|australia|brazil|europe|pacific|us)\//i.test(named) &&
    isZone(named)
  )
    return { zone: named, rest: fold(text.replace(named, "")) };
  const offset = UNIVERSAL.exec(folded) ?? BARE_OFFSET.exec(folded);
  if (offset) {
    const [whole, sign, hours = "0", minutes = "0"] = offset;
    const size = Number(hours) * 60 + Number(minutes);
    return { zone: sign === undefined || sign === "+" ? size : -size, rest: folded.replace(whole, "") };
  }
  const [pattern, zone] = ZONES.find(([each]) => each.test(folded)) ?? [];
  return pattern && { zone: zone!, rest: folded.replace(pattern, "") };
}

/** For a remark in which `zoneIn` finds none, such as "CST" or "horário do Acre". */
export function looksLikeZone(remark: string): boolean {
  const folded = fold(remark);
  if (/\blocal\b/.test(folded)) return false;
  return (
    /\b([A-Z]{1,3}T|MSK|MES?Z|WIB)\b/.test(remark) ||
    /\b(zone|fuso|hora(rio)? d[aeo] (?!dia|inicio|fim|termino)|\w{4,} time)/.test(folded)
  );
}

function isZone(name: string): boolean {
  try {
    offsetMinutesIn(name, 0);
    return true;
  } catch {
    return false;
  }
}

export function offsetMinutesIn(zone: Zone, utcMs: number): number {
  return typeof zone === "number" ? zone : offsetReader(zone)(utcMs);
}

const offsetReaders = new Map<string, (utcMs: number) => number>();

function offsetReader(zone: string): (utcMs: number) => number {
  const key = zone.toLowerCase();
  if (!offsetReaders.has(key)) {
    const format = new Intl.DateTimeFormat("en", { timeZone: zone, timeZoneName: "longOffset" });
    offsetReaders.set(key, (utcMs) => {
      const [, sign, hours = "0", minutes = "0"] = /GMT([+−-])(\d\d):(\d\d)/.exec(format.format(utcMs)) ?? [];
      return (sign === undefined || sign === "+" ? 1 : -1) * (Number(hours) * 60 + Number(minutes));
    });
  }
  return offsetReaders.get(key)!;
}

/**
 * Whether some zone's clocks moved by `shiftMinutes` within an hour or so of showing `wallMs`. It tells a change of
 * the clocks from a mistyped row. `offsetMinutes`, where known, is the zone's offset before the change.
 */
export function clocksChanged(wallMs: number, shiftMinutes: number, offsetMinutes?: number): boolean {
  return Intl.supportedValuesOf("timeZone").some((zone) => {
    const offsetAt = offsetReader(zone);
    const before = offsetAt(wallMs - 24 * HOUR_MS);
    if (offsetMinutes !== undefined && before !== offsetMinutes) return false;
    const utcMs = wallMs - before * 60_000;
    return (
      offsetAt(utcMs - 1.5 * HOUR_MS) === before && offsetAt(utcMs + 1.5 * HOUR_MS) === before + shiftMinutes
    );
  });
}
