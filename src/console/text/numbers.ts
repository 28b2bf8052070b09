export const NONE = "–";

const formats = new Map<string, Intl.NumberFormat>();

function format(value: number | null | undefined, options: Intl.NumberFormatOptions): string {
  if (value == null) return NONE;
  const key = JSON.stringify(options);
  if (!formats.has(key))
    formats.set(key, new Intl.NumberFormat("en", { signDisplay: "negative", ...options }));
  return formats.get(key)!.format(value).replace("-", "−");
}

export function fixed(value: number | null | undefined, decimals = 0): string {
  return format(value, { minimumFractionDigits: decimals, maximumFractionDigits: decimals });
}

/** Four significant digits, but never fewer than the whole part has. */
export function figure(value: number | null | undefined): string {
  const size = Math.abs(value ?? 0);
  if (size >= 1000) return fixed(value);
  const notation = size > 0 && size < 1e-3 ? "scientific" : "standard";
  return format(value, { maximumSignificantDigits: 4, notation }).replace("E", "e");
}

/** With all the digits that tell one axis tick from the next. */
export function exact(value: number): string {
  return format(value, { maximumSignificantDigits: 14 });
}

export function signed(value: number | null | undefined, decimals = 0): string {
  return format(value, {
    minimumFractionDigits: decimals,
    maximumFractionDigits: decimals,
    signDisplay: "exceptZero",
  });
}

export function percent(share: number | null | undefined, decimals = 4): string {
  return share == null ? NONE : `${fixed(share * 100, decimals)} %`;
}

/** A typed percentage as a share. It moves the decimal point, where dividing would turn 0.07 into 0.0007000000000000001. */
export const share = (percent: string): number => Number((Number(percent) / 100).toPrecision(12));

export function duration(seconds: number | null | undefined): string {
  if (seconds == null) return NONE;
  if (seconds < 59.95) return `${fixed(seconds, 1)} s`;
  const whole = Math.round(seconds);
  if (whole < 3600) return `${Math.floor(whole / 60)} min ${whole % 60} s`.replace(" 0 s", "");
  return `${Math.floor(whole / 3600)} h ${Math.floor((whole % 3600) / 60)} min`.replace(" 0 min", "");
}

export function counted(count: number, noun: string): string {
  return `${fixed(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** As "1–3, 7" for rising numbers. */
export function ranges(numbers: readonly number[]): string {
  const firsts = numbers.filter((number, i) => numbers[i - 1] !== number - 1);
  const lasts = numbers.filter((number, i) => numbers[i + 1] !== number + 1);
  return firsts.map((first, i) => (first === lasts[i] ? first : `${first}–${lasts[i]}`)).join(", ");
}
